import { parseConfig } from '@bad-ips/core/config/load';
import { MOST_RECIDIVE_BLOCKS } from '@bad-ips/core/config/sections/fleet';
import { hostNameOf } from '@bad-ips/core/net/host-name';
import { canonicalPrefix } from '@bad-ips/core/net/prefix';
import { UserError } from '@bad-ips/core/text/user-error';
import { createDetection } from '@bad-ips/hunter/api/detection';
import { isSyslogFile } from '@bad-ips/hunter/api/sources';
import {
  detectorOf,
  filesOf,
  hasStockLimits,
  limitsOf,
  onlyReports,
  otherDefences,
  portsOf,
  reportingActions,
  unitsOf,
} from './jail.ts';
import { alertSections, mailActions } from './mail.ts';
import type { Fail2ban, Jail } from './read.ts';
import { type Settings, sectionText, timeText } from './spelling.ts';

const SERVICE_OF_JAIL = new Map(Object.entries({ sshd: 'ssh', postfix: 'postfix', dovecot: 'dovecot', exim: 'exim' }));

export interface Translation {
  config: string;
  /** What fail2ban protects and this config does not. */
  unprotected: string[];
  /** What is left behind with no loss of protection. */
  lost: string[];
  /** What works in another way. */
  changed: string[];
}

type Remarks = Omit<Translation, 'config'>;

const namesOf = (jails: readonly Jail[]): string => jails.map(({ name }) => name).join(', ');

function allowedBy(jails: readonly Jail[], { unprotected, changed }: Remarks): string[] {
  const entries = [...new Set(jails.flatMap(({ ignoreIp }) => ignoreIp))].filter((text) => text !== 'localhost');
  return entries.flatMap((text) => {
    const target = canonicalPrefix(text) ?? hostNameOf(text);
    const others = jails.filter(({ ignoreIp }) => !ignoreIp.includes(text));
    if (!target)
      unprotected.push(`ignoreip ${text} can be blocked. Add its address or its full name to never_block_cidrs.`);
    else if (others.length > 0)
      changed.push(`ignoreip ${text} now holds for every service, also for ${namesOf(others)}.`);
    return target ?? [];
  });
}

/** The hunter counts its own blocks, so this jail needs no log. */
function recidiveOf({ name, maxRetry, findTime, banTime, repeatTimes }: Jail, { lost }: Remarks): Settings {
  if (repeatTimes.length > 0)
    lost.push(`${name}: bantime.increment. Each of its blocks lasts ${timeText(banTime)} or more.`);
  return {
    recidive_blocks: Math.min(maxRetry, MOST_RECIDIVE_BLOCKS),
    recidive_find_time: timeText(findTime),
    recidive_block_time: timeText(banTime),
  };
}

/** What a hunter would refuse the section for. */
function problemIn(section: string): string | undefined {
  try {
    createDetection(parseConfig(section));
    return undefined;
  } catch (error) {
    if (error instanceof UserError) return error.message.replace(/^config:\d+: /, '');
    throw error;
  }
}

function remarkOnLogs(jail: Jail, earlier: readonly Jail[], { unprotected, lost }: Remarks): void {
  const { name, logs, journalMatch } = jail;
  const sourcesOf = (each: Jail): string[] =>
    each.filter && each.journalMatch ? [each.journalMatch] : [...filesOf(each), ...unitsOf(each)];
  const sources = sourcesOf(jail);
  for (const { path } of logs.filter(({ exists }) => !exists))
    (sources.length > 0 ? lost : unprotected).push(
      `${name}: ${path} matches no file. Add it to file_sources once it does.`,
    );
  if (journalMatch !== null && sources.length === 0)
    unprotected.push(
      `${name}: it reads the whole journal, and a hunter does not. Add the service's unit to journal_units in its section.`,
    );
  const rivals = earlier.filter(
    (each) => each.filter?.path === jail.filter?.path && sourcesOf(each).some((one) => sources.includes(one)),
  );
  if (rivals.length > 0) unprotected.push(`${name}: a line that ${namesOf(rivals)} also matches counts only there.`);
}

function remarkOnActions(jail: Jail, { unprotected, lost, changed }: Remarks): void {
  const { name, ignoreCommand, isRandom } = jail;
  for (const action of otherDefences(jail))
    unprotected.push(`${name}: the action ${action} no longer runs. Only this host's firewall blocks.`);
  if (ignoreCommand) unprotected.push(`${name}: the addresses that its ignorecommand spares can be blocked.`);
  const mailing = mailActions(jail).map((action) => action.name);
  for (const action of reportingActions(jail).filter((each) => !mailing.includes(each)))
    lost.push(`${name}: the action ${action}.`);
  if (isRandom) lost.push(`${name}: bantime.rndtime.`);
  if (onlyReports(jail)) changed.push(`${name}: none of its actions blocks, so it has mode = observe.`);
}

function remarkOnLimits(strict: readonly Jail[], stock: readonly Jail[], { changed }: Remarks): void {
  if (strict.length > 0)
    changed.push(
      `${namesOf(strict)}: the limits are obeyed as written. A block closes every port, also to an address that has logged in, and what these jails match is never blocked earlier. Delete max_failures and find_time from a section to have bad_ips judge.`,
    );
  if (stock.length > 0)
    changed.push(
      `${namesOf(stock)}: the limits are fail2ban's defaults, so bad_ips judges. A stranger loses the jail's ports at the same count, and an attacker every port. An address that has logged in is blocked only for an attack.`,
    );
}

function detectorName({ name }: Jail, taken: Set<string>): string {
  const plain = `f2b-${name.replace(/[^\w-]/g, '-')}`;
  const free = plain.length > 32 || taken.has(plain) ? `${plain.slice(0, 27)}-${taken.size}` : plain;
  taken.add(free);
  return free;
}

/** `allowed` is the present `never_block_cidrs`, which a later file would replace. */
export function translate({ jails, broken }: Fail2ban, allowed: readonly string[]): Translation {
  const remarks: Remarks = {
    unprotected: broken.map(({ name, problem }) => `${name}: fail2ban cannot load this jail: ${problem}`),
    lost: [],
    changed: [],
  };
  const [recidive, ...further] = jails.filter(({ filter }) => filter?.name === 'recidive');
  for (const { name } of further) remarks.unprotected.push(`${name}: only one recidive jail carries over.`);
  const countsRepeats = recidive !== undefined && !onlyReports(recidive);
  const sections = [
    sectionText('global', { never_block_cidrs: [...new Set([...allowed, ...allowedBy(jails, remarks)])].join(' ') }),
    sectionText('hunter', { discover: 1, ...(countsRepeats && recidiveOf(recidive, remarks)) }),
  ];
  for (const jail of jails) remarkOnActions(jail, remarks);

  // Recidive counts only blocks of every port. A syslog file may repeat the journal, and needs a count of its own.
  const isStrict = (jail: Jail): boolean => countsRepeats || !hasStockLimits(jail) || filesOf(jail).some(isSyslogFile);
  const carried: Jail[] = [];
  const taken = new Set<string>();
  for (const jail of jails.filter(({ filter }) => filter?.name !== 'recidive')) {
    const limits = isStrict(jail) ? limitsOf(jail) : {};
    const section = sectionText(`detector:${detectorName(jail, taken)}`, { ...detectorOf(jail), ...limits });
    const problem = problemIn(section);
    if (problem) remarks.unprotected.push(`${jail.name}: the whole jail. ${problem}`);
    else {
      remarkOnLogs(jail, carried, remarks);
      sections.push(section);
      carried.push(jail);
    }
    // For the lines of this service that the built-in rules get.
    const service = SERVICE_OF_JAIL.get(jail.name);
    if (service && !hasStockLimits(jail) && !onlyReports(jail))
      sections.push(sectionText(`rule:${service}`, { ports: portsOf(jail), ...limits }));
  }
  sections.push(...alertSections(jails, remarks.changed));
  const blocking = carried.filter((jail) => !onlyReports(jail));
  remarkOnLimits(
    blocking.filter(isStrict),
    blocking.filter((jail) => !isStrict(jail)),
    remarks,
  );
  if (carried.some(({ filter }) => filter))
    remarks.changed.push(
      "The filters are read from fail2ban's folder at each start. Keep it: purging fail2ban deletes them.",
    );
  return { config: sections.join('\n\n'), ...remarks };
}
