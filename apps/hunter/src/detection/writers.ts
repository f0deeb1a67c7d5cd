import type { Config } from '@bad-ips/core/config/schema';
import { UserError } from '@bad-ips/core/text/user-error';
import { type Container, containerOfFile, isImage } from '../sources/containers.ts';
import { JOURNAL } from '../sources/source.ts';
import { syslogListeners } from '../sources/syslog/settings.ts';
import { Sessions } from './attempts.ts';
import type { ActiveDetector } from './compile.ts';
import { LineReader, type ReaderSetup } from './reader.ts';
import { DETECTORS } from './registry.ts';
import { JournalReader, SyslogReader } from './shared-log.ts';

const OFF = 'off';

/** Throws if `[containers]` or `[syslog]` cannot work. */
export function checkWriters(config: Config): void {
  syslogListeners(config);
  const choices = [...DETECTORS.map(({ service }) => service), ...config.detector.keys(), OFF];
  const odd = config.containers.services.find(({ service }) => !choices.includes(service));
  if (odd)
    throw new UserError(`[containers] services: unknown service "${odd.service}"; choose from ${choices.join(', ')}`);
}

/** Process ids mean nothing outside their own host or container. */
function withOwnProcesses(setup: ReaderSetup): ReaderSetup {
  const sessions = new Sessions();
  return { ...setup, detectors: setup.detectors.map((each) => (each.byProcess ? each.withSessions(sessions) : each)) };
}

function serviceOf({ containers }: Config, { name, image }: Container): string | undefined {
  const tied = containers.services.findLast((each) => each.name === name)?.service;
  if (tied || !image) return tied;
  // Only the operator can let a container speak as a service of the host's own accounts.
  return DETECTORS.find(({ images, privileged }) => !privileged && images?.some((each) => isImage(image, each)))
    ?.service;
}

function setupOfContainer(config: Config, host: ReaderSetup, container: Container): ReaderSetup {
  const service = serviceOf(config, container);
  if (service === OFF) return { ...host, detectors: [], assumed: undefined, users: [] };
  // Many applications' images hold a web server, which logs to the same stream.
  const isWeb = (each: ActiveDetector): boolean => each.service === 'web';
  const mayRun = (each: ActiveDetector): boolean =>
    service ? each.service === service || isWeb(each) : !each.definition.privileged;
  const { detectors } = withOwnProcesses({ ...host, detectors: host.detectors.filter(mayRun) });
  return {
    ...host,
    detectors,
    assumed: detectors.find((each) => each.service === service),
    beside: detectors.filter((each) => isWeb(each) && each.service !== service),
    users: host.users.map((each) => (each.detector.service === service ? { ...each, first: true } : each)),
  };
}

/** The reader of a followed source, whose lines may be those of containers or of other hosts. */
export function readerOfSource(config: Config, source: string, host: ReaderSetup): LineReader {
  if (source === JOURNAL) return new JournalReader(host, (container) => setupOfContainer(config, host, container));
  const listener = syslogListeners(config).find((each) => each.source === source);
  if (listener) return new SyslogReader(() => withOwnProcesses(host), listener.isForgeable);
  const container = containerOfFile(source);
  return new LineReader(container ? setupOfContainer(config, host, container) : host);
}
