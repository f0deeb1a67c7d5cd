import { existsSync, realpathSync } from 'node:fs';
import { basename } from 'node:path';
import type { Config } from '@bad-ips/core/config/schema';
import type { Detector } from '@bad-ips/hunter/api/detection';
import { createDetection, DETECTORS } from '@bad-ips/hunter/api/detection';
import { discovers, expandExisting } from '@bad-ips/hunter/api/sources';
import { lacksHunter } from '../../roles.ts';
import { type Check, Fault } from './check.ts';
import { type Followed, followedBy, lastLinesOf, MOST_SAMPLED } from './followed.ts';
import { NO_HUNTER } from './hunter.ts';
import { type Listener, listeners } from './listeners.ts';

const LOG_FILE = /[._]log$|^\/var\/log\//;
const AUTH_FILES = ['auth.log', 'secure'];
const GENERAL_FILES = ['syslog', 'messages'];

function runs({ programs, units }: Detector, { command, executable }: Listener): boolean {
  // Postfix listens through its `master`.
  const names = command === 'master' ? executable.split('/') : [command];
  return units.length > 0 && names.some((name) => programs.includes(name));
}

/** The names of the files into which syslog sorts a service's lines. */
function syslogFilesOf({ attempts, privileged }: Detector): string[] {
  if (privileged) return AUTH_FILES;
  return attempts === 'mail' ? ['mail.log', 'maillog', ...GENERAL_FILES] : GENERAL_FILES;
}

/** The services that wrote the last lines of these files. */
function servicesIn(config: Config, files: readonly string[]): Set<string | undefined> {
  const detection = createDetection(config);
  const services = new Set<string | undefined>();
  for (const file of files.slice(0, MOST_SAMPLED)) {
    const reader = detection.reader(file);
    for (const line of lastLinesOf(file)) {
      reader.read(line);
      services.add(reader.trace.detector?.service);
    }
  }
  return services;
}

function isFollowed(detector: Detector, openLogs: string[], followed: Followed, seen: Set<unknown>): boolean {
  const files = followed.files.filter((file) => existsSync(file));
  const real = new Set(files.map((file) => realpathSync(file)));
  if (openLogs.some((file) => real.has(file))) return true;
  // A web server that has logs open writes its requests nowhere else.
  if (detector.access && openLogs.length > 0) return false;
  return (
    followed.journal ||
    seen.has(detector.service) ||
    (detector.access !== undefined && seen.has('web')) ||
    followed.units.some((unit) => detector.units.includes(unit.replace(/(?:@.*|\.service)$/, ''))) ||
    files.some((file) => syslogFilesOf(detector).includes(basename(file))) ||
    expandExisting(detector.files).some((file) => files.includes(file))
  );
}

export const unfollowed: Check = {
  name: 'services',
  cure: 'Run as root.',
  async run(host) {
    if (lacksHunter(host)) return NO_HUNTER;
    const { config } = host;
    const processes = listeners();
    const isOff = ({ service, access }: Detector): boolean =>
      config.rule.get(service)?.mode === 'off' || (access !== undefined && config.rule.get('web')?.mode === 'off');
    const running = DETECTORS.filter((detector) => !isOff(detector) && processes.some((each) => runs(detector, each)));
    if (running.length === 0) {
      return process.getuid?.() === 0 ? 'no known service listens beyond loopback' : 'not checked: it needs root';
    }
    const followed = await followedBy(config);
    const seen = servicesIn(config, followed.files);
    const missed = running.flatMap((detector) => {
      const open = processes.flatMap((each) => (runs(detector, each) ? each.files : []));
      const logs = [...new Set(open.filter((file) => LOG_FILE.test(file)))];
      if (isFollowed(detector, logs, followed, seen)) return [];
      const files = logs.length > 0 ? logs : expandExisting(detector.files);
      const cure =
        files.length > 0
          ? `Add ${files.slice(0, 5).join(', ')} to file_sources.`
          : `Add ${detector.units[0]} to journal_units, or its log to file_sources.`;
      return { service: detector.service, cure };
    });
    const names = (list: readonly { service: string }[]): string => list.map(({ service }) => service).join(', ');
    if (missed.length === 0) return `the logs of ${names(running)} are followed`;
    throw new Fault(
      `running, but no log of it is followed: ${names(missed)}`,
      [
        ...missed.map(({ cure }) => cure),
        ...(discovers(config) ? [] : ['`discover = 1` in [hunter] also finds the usual logs.']),
      ].join(' '),
    );
  },
};
