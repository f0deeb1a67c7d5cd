import { resolve } from 'node:path';
import type { Config } from '@bad-ips/core/config/schema';
import { UserError } from '@bad-ips/core/text/user-error';
import { proxyTest, trustedProxies } from '@bad-ips/core/trust/proxies';
import { namesLog } from '../sources/glob.ts';
import { Sessions } from './attempts.ts';
import { ActiveDetector } from './compile.ts';
import { journalIsReadable } from './discover.ts';
import { LineReader } from './reader.ts';
import { DETECTORS, detectorsFor } from './registry.ts';
import { UserDetector, usesFilter } from './user-detector.ts';
import { WebJudge } from './web/judge.ts';
import { alsoReading } from './web/known-formats.ts';
import { pastedFormats } from './web/pasted/directives.ts';
import { WEB_RULES } from './web/rules.ts';
import { checkWriters, readerOfSource } from './writers.ts';

export type { LineReader };

export interface DetectionOptions {
  /** Unset: as on a hunter that has never heard from a gatherer. */
  isTrustedProxy?(ip: string): boolean;
  /** Failures and probes of rules with weight 0 may be left out, which saves much of the work. */
  countedOnly?: boolean;
  /** Files that repeat another source. Only the detectors that name them read them, or each failure would count twice. */
  repeats?: readonly string[];
}

export interface ReaderOptions {
  /** The service of lines that do not say. */
  service?: string;
  /** The log may be a copy, so users' detectors apply whatever sources they name. */
  replay?: boolean;
}

export interface Detection {
  /** `source` is a path, `journal`, or the name of a syslog listener. */
  reader(source: string, options?: ReaderOptions): LineReader;
  /** The groups of journal terms that fail2ban filters ask for. */
  journalGroups(): string[][];
}

/** Every rule that a `[rule:NAME]` section can name. */
export function ruleNames(config: Config): string[] {
  const names = [
    ...detectorsFor(config).flatMap(({ service, rules }) =>
      rules.filter(({ kind }) => kind !== 'context').map(({ name }) => `${service}/${name}`),
    ),
    ...Object.keys(WEB_RULES).map((name) => `web/${name}`),
    ...[...config.detector.keys()].flatMap((name) => [`${name}/failure`, `${name}/success`]),
  ];
  return [...new Set(names)];
}

function checkNames(config: Config): void {
  for (const [name, section] of config.detector) {
    const { where } = section;
    if (!usesFilter(section) && DETECTORS.some(({ service, application }) => service === name && !application)) {
      throw new UserError(`${where}: "${name}" is a built-in service; give [detector:${name}] another name`);
    }
  }
  const rules = ruleNames(config);
  const services = [...new Set(rules.map((rule) => rule.slice(0, rule.indexOf('/'))))];
  for (const [name, { where, ports }] of config.rule) {
    if (ports && rules.includes(name))
      throw new UserError(`${where}: ports belong to a whole service; set them in [rule:${name.split('/')[0]}]`);
    if (rules.includes(name) || services.includes(name)) continue;
    const siblings = rules.filter((rule) => rule.startsWith(`${name.split('/')[0]}/`));
    const choices = siblings.length > 0 ? siblings : services;
    throw new UserError(`${where}: unknown rule "${name}"; choose from ${choices.join(', ')}`);
  }
}

export function createDetection(config: Config, options: DetectionOptions = {}): Detection {
  checkNames(config);
  checkWriters(config);
  const users = [...config.detector].map(([name, section]) => new UserDetector(config, name, section));
  const tables = new Map<string, Sessions>();
  const sessionsOf = (name: string): Sessions => {
    const sessions = tables.get(name) ?? new Sessions();
    tables.set(name, sessions);
    return sessions;
  };
  const pasted = pastedFormats(config.hunter.access_log_formats);
  const detectors = alsoReading(pasted, detectorsFor(config)).map((each) => {
    // An application's numbers for its connections must not meet those of sshd's processes.
    const table = each.application && !each.access ? each.service : (each.attempts ?? 'other');
    return new ActiveDetector(each, config, sessionsOf(table), options.countedOnly ?? false);
  });
  const isTrustedProxy = options.isTrustedProxy ?? proxyTest(trustedProxies(config));
  const web = new WebJudge(config, sessionsOf('web'), isTrustedProxy);

  function named(name: string): ActiveDetector | undefined {
    const lower = name.toLowerCase();
    const found = detectors.find(
      ({ definition: { service, programs, units } }) =>
        service === lower || programs.includes(lower) || units.includes(lower),
    );
    if (found || config.detector.has(name)) return found;
    const known = [...detectors, ...users].map(({ service }) => service);
    throw new UserError(`unknown service "${name}"; choose from ${known.join(', ')}`);
  }

  function readerOfOnly(chosen: readonly UserDetector[]): LineReader {
    const only = chosen.map((detector) => ({ detector, first: true, last: false }));
    return new LineReader({ detectors: [], assumed: undefined, users: only, web, isTrustedProxy });
  }

  return {
    journalGroups: () =>
      users.flatMap(({ filter }) =>
        filter?.journalMatch.length && (filter.needsJournal || journalIsReadable()) ? filter.journalMatch : [],
      ),
    reader(source, { service, replay = false } = {}) {
      // A filter that is asked for by name reads alone, so that what it misses shows.
      const alone = users.find((user) => user.filter && user.service === service);
      if (alone) return readerOfOnly([alone]);
      const path = resolve(source);
      const covers = (globs: readonly string[]): boolean => globs.some((glob) => namesLog(glob, path));
      const owner = service ? undefined : detectors.find(({ definition }) => covers(definition.files));
      const claiming = users.filter((user) => user.service === service || covers(user.files));
      if (options.repeats?.includes(path)) return readerOfOnly(claiming);
      const setup = {
        // A service's own file holds no other's lines, whatever a client managed to write into it.
        detectors: owner ? [owner] : detectors,
        assumed: service ? named(service) : owner,
        users: users.map((detector) => ({
          detector,
          first: claiming.includes(detector),
          last: replay || detector.files.length + detector.units.length === 0,
        })),
        web,
        isTrustedProxy,
        isPasted: pasted && ((text: string) => pasted(text, 0) !== undefined),
      };
      return replay ? new LineReader(setup) : readerOfSource(config, source, setup);
    },
  };
}
