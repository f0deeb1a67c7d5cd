import type { Config } from '@bad-ips/core/config/schema';
import { MOST_PORTS, type Port, PROTOCOLS, partsOf, sortPorts } from '@bad-ips/core/net/port';
import type { Detector } from '../detection/detector.ts';
import { DETECTORS, detectorsFor } from '../detection/registry.ts';
import type { Listening } from '../store/meta.ts';

/** A socket that other hosts can reach. Its owner is known by its processes or, where those are hidden, its units. */
export interface Listener {
  port: Port;
  byRoot: boolean;
  processes: string[];
  units: string[];
}

function usualPorts({ ports }: Detector): Port[] {
  return PROTOCOLS.flatMap((protocol) => (ports?.[protocol] ?? []).map((number): Port => `${number}/${protocol}`));
}

const ON_THE_WEB = DETECTORS.filter(({ access, traits }) => access || traits?.includes('web'));
const WEB_SERVERS = ON_THE_WEB.filter(({ access, application }) => access || !application);
const NOT_THE_WEBS = new Set(
  DETECTORS.filter((each) => !ON_THE_WEB.includes(each) && !each.application).flatMap(usualPorts),
);

function owns(detector: Detector, { port, byRoot, processes, units }: Listener): boolean {
  const { ports, programs, privileged } = detector;
  // A resolver's UDP socket, or a port that a user forwards through sshd, is not the service's door.
  if (!ports?.[partsOf(port).protocol] || (privileged && !byRoot)) return false;
  if (processes.length > 0) return processes.some((name) => programs.includes(name) || ports.heldBy?.includes(name));
  return units.some((unit) => detector.units.some((each) => unit === each || unit.startsWith(`${each}@`)));
}

export function byService(listeners: readonly Listener[]): Listening {
  const found = DETECTORS.map((detector): [string, Port[]] => [
    detector.service,
    sortPorts(listeners.filter((each) => owns(detector, each)).map(({ port }) => port)).slice(0, MOST_PORTS),
  ]);
  return Object.fromEntries(found.filter(([, ports]) => ports.length > 0));
}

export function isWebService(config: Config, service: string): boolean {
  return config.detector.get(service)?.traits.includes('web') || ON_THE_WEB.some((each) => each.service === service);
}

/** One server may log what reached it through another, so they share their ports. A proxy may relay mail or ssh too. */
function webPorts(listening: Listening): Port[] {
  const found = WEB_SERVERS.flatMap(({ service }) => listening[service] ?? []);
  return sortPorts([...WEB_SERVERS.flatMap(usualPorts), ...found.filter((port) => !NOT_THE_WEBS.has(port))]);
}

function portsOf(config: Config, listening: Listening, service: string): readonly Port[] {
  const named = config.rule.get(service)?.ports ?? config.detector.get(service)?.ports;
  if (named) return named;
  const detector = detectorsFor(config).find((each) => each.service === service);
  const own = detector ? (listening[service] ?? sortPorts(usualPorts(detector))) : [];
  if (!isWebService(config, service)) return own;
  const web = config.rule.get('web')?.ports ?? webPorts(listening);
  // A web application is reached directly, or through a proxy.
  return detector && !WEB_SERVERS.includes(detector) ? sortPorts([...own, ...web]) : web;
}

/** What a block of this service closes. */
export function closedPorts(config: Config, listening: Listening, service: string): Port[] {
  return portsOf(config, listening, service).filter((port) => !config.hunter.never_block_ports.includes(port));
}
