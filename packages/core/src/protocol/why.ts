import { isWithin } from '../net/target.ts';
import { formatLasting, isForEver } from '../text/duration.ts';
import type { AgentEntry, BlockEntry, NetworkEntry } from './feed.ts';
import type { Allowed, ListedBlock } from './listing.ts';
import { describeNotice, type ListedNotice } from './notice.ts';

export const MOST_LINES = 20;

/** One block that covers an address. */
export interface Cover extends Pick<ListedBlock, 'target' | 'service' | 'scope' | 'ports' | 'reason' | 'until'> {
  origin: ListedBlock['origin'] | 'list';
  /** The name of the subscribed list. */
  list?: string;
  /** What `never_block_ports` keeps open on the host that was asked. */
  openPorts?: readonly string[];
  /** `all` for the whole fleet. */
  hosts: string[] | 'all';
  /** `guard`: web requests get the 403 page, and no packet is dropped. */
  enforcedBy: 'firewall' | 'guard';
  /** The command that lifts it. The fleet's blocks need it run on the gatherer's host. */
  lift: string;
}

/** A crawler that is refused by its name in the prefix `target`. Other visitors from there pass. */
export interface RefusedName extends Pick<Cover, 'target' | 'reason' | 'lift'> {
  name: string;
  until: number;
}

export interface Exemption extends Allowed {
  hosts: Cover['hosts'];
}

export interface LoggedLine {
  at: number;
  hunter: string;
  rule: string;
  kind: string;
  line: string;
}

export interface AccountUse {
  name: string;
  failures: number;
  logins: number;
}

/** Whether an address is blocked, by what and where. `why`, `report ADDRESS` and the dashboard all show this. */
export interface Why {
  address: string;
  /** A block holds for it on some host, even if that host only watches. */
  blocked: boolean;
  /** Some host's firewall drops it. A hunter answers for its own host alone. */
  dropped: boolean;
  /** The hosts that only watch: they keep blocks, but write none to a firewall. */
  watching: string[];
  paused: boolean;
  by: Cover[];
  crawlers: RefusedName[];
  allowedBy: Exemption[];
  /** Blocks that were only observed. */
  observed: Omit<Cover, 'enforcedBy' | 'lift'>[];
  notices: ListedNotice[];
  accounts: AccountUse[];
  /** The latest first. */
  lines: LoggedLine[];
}

export function ownCover(
  block: Pick<Cover, 'target' | 'service' | 'reason' | 'until'> & Partial<Pick<Cover, 'scope' | 'ports'>>,
  hosts: string[],
): Cover {
  const { target, service, scope = 'all', ports, reason, until } = block;
  const lift = `bad_ips unblock ${target}`;
  return { target, origin: 'local', service, scope, ports, reason, until, hosts, enforcedBy: 'firewall', lift };
}

export function fleetCover(entry: BlockEntry | NetworkEntry): Cover {
  const { key: target, reason, until } = entry;
  const common = { target, reason, until, scope: 'all', hosts: 'all', lift: `bad_ips unblock ${target}` } as const;
  return entry.kind === 'block'
    ? { ...common, origin: entry.origin, service: entry.service, enforcedBy: 'firewall' }
    : { ...common, origin: 'network', service: 'network', enforcedBy: entry.drop ? 'firewall' : 'guard' };
}

export function namesRefusedAt(address: string, entries: readonly AgentEntry[], clockOffset = 0): RefusedName[] {
  return entries.flatMap(({ name, prefixes, reason, until }) =>
    prefixes
      .filter((target) => isWithin(target, address))
      .map((target) => ({ name, target, reason, until: until - clockOffset, lift: `bad_ips unblock ${target}` })),
  );
}

export function exemptionsOf(address: string, allowed: readonly Allowed[], hosts: Cover['hosts']): Exemption[] {
  return allowed.filter(({ target }) => isWithin(target, address)).map((each) => ({ ...each, hosts }));
}

/** A hunter, and its firewall's back end once it has reported one. */
export interface HostFirewall {
  name: string;
  firewall?: string;
}

export function watchersOf(hosts: readonly HostFirewall[]): string[] {
  return hosts.filter(({ firewall }) => firewall === 'none').map(({ name }) => name);
}

export function droppersOf(hosts: readonly HostFirewall[]): string[] {
  return hosts.filter(({ firewall }) => firewall && firewall !== 'none').map(({ name }) => name);
}

/** Adds what the covers come to on `hosts`, which are all that there are. */
export function concluded(facts: Omit<Why, 'blocked' | 'dropped' | 'watching'>, hosts: readonly HostFirewall[]): Why {
  const { by, allowedBy, paused } = facts;
  const holds = !paused && !allowedBy.some((each) => each.hosts === 'all');
  const spared = new Set(allowedBy.flatMap((each) => each.hosts));
  const droppers = new Set(droppersOf(hosts).filter((host) => !spared.has(host)));
  const named = (cover: Cover): string[] => (cover.hosts === 'all' ? hosts.map(({ name }) => name) : cover.hosts);
  const bites = (cover: Cover): boolean => named(cover).length === 0 || named(cover).some((host) => !spared.has(host));
  const drops = (cover: Cover): boolean =>
    cover.enforcedBy === 'firewall' && named(cover).some((host) => droppers.has(host));
  return { blocked: holds && by.some(bites), dropped: holds && by.some(drops), watching: watchersOf(hosts), ...facts };
}

function placeOf(hosts: Cover['hosts']): string {
  return hosts === 'all' ? 'every host' : hosts.join(', ');
}

/** Whether a cover is meant for a firewall, and none holds it. */
function isIdle({ enforcedBy, hosts }: Cover, { dropped, watching }: Why): boolean {
  return enforcedBy === 'firewall' && (!dropped || (hosts !== 'all' && hosts.every((host) => watching.includes(host))));
}

export function headlineOf(why: Why): string {
  const { blocked, by, allowedBy } = why;
  if (blocked) {
    const active = by.filter((cover) => !isIdle(cover, why));
    if (active.length === 0) return 'blocked, but nothing is dropped';
    const drops = active.filter(({ enforcedBy }) => enforcedBy === 'firewall');
    if (drops.some(({ scope }) => scope === 'all')) return 'blocked';
    if (drops.length === 0) return 'blocked on the web';
    const places = new Set(active.map(({ enforcedBy, service }) => (enforcedBy === 'guard' ? 'the web' : service)));
    return `blocked at ${[...places].join(' and ')} only`;
  }
  if (by.length === 0) return 'not blocked';
  return `not blocked, since ${allowedBy.length > 0 ? 'it is allowed' : 'the fleet is paused'}`;
}

function effectOf(cover: Cover, why: Why): string {
  const { enforcedBy, scope, service, ports, openPorts, hosts } = cover;
  const place = `on ${placeOf(hosts)}`;
  if (enforcedBy === 'guard') return `gets the 403 page ${place}`;
  const idle = isIdle(cover, why);
  const verb = idle ? 'would be dropped' : 'is dropped';
  const where = !idle && hosts === 'all' && why.watching.length > 0 ? `${place} that does not only watch` : place;
  if (scope === 'service') return `${verb} at the ports of ${service}${ports ? ` (${ports.join(', ')})` : ''} ${where}`;
  return openPorts ? `${verb} at every port but ${openPorts.join(', ')} ${where}` : `${verb} ${where}`;
}

const MOST_NAMED = 5;

export function describeWatchers(hosts: readonly string[]): string {
  const more = hosts.length > MOST_NAMED ? ` and ${hosts.length - MOST_NAMED} more` : '';
  const deed = hosts.length === 1 ? 'only watches, and writes' : 'only watch, and write';
  return `${hosts.slice(0, MOST_NAMED).join(', ')}${more} ${deed} no block to the firewall`;
}

/** The answer in sentences, each under a label. They may hold hostile text. */
export function sentencesOf(why: Why, now: number): { label: string; text: string }[] {
  const left = (until?: number): string =>
    until ? ` ${formatLasting(until - now)}${isForEver(until - now) ? '' : ' more'}` : '';
  const covers = why.by.flatMap((cover) => {
    const { target, hosts, until, reason, lift } = cover;
    const where = hosts === 'all' ? ", on the gatherer's host" : '';
    const alone = target === why.address ? '' : `; or for this address alone: bad_ips allow ${why.address}`;
    return [
      { label: 'Block', text: `${target} ${effectOf(cover, why)}${left(until)}: ${reason}` },
      { label: 'To lift it', text: `${lift}${where}${alone}` },
    ];
  });
  const concerned = [...why.by, ...why.observed];
  const watchers = why.watching.filter((host) =>
    concerned.some(({ hosts }) => hosts === 'all' || hosts.includes(host)),
  );
  return [
    ...(watchers.length > 0 ? [{ label: 'Watching', text: describeWatchers(watchers) }] : []),
    ...covers,
    ...why.crawlers.flatMap(({ name, target, until, reason, lift }) => [
      { label: 'Crawler', text: `only ${name} gets the 403 page in ${target}${left(until)}: ${reason}` },
      { label: 'To lift it', text: `${lift}, on the gatherer's host` },
    ]),
    ...why.allowedBy.map(({ target, hosts, until, why: reason }) => ({
      label: 'Allowed',
      text: `${target} on ${placeOf(hosts)}${left(until)}: ${reason}`,
    })),
    ...why.observed.map(({ target, hosts, reason }) => ({
      label: 'Observed',
      text: `${target} would have been blocked on ${placeOf(hosts)}: ${reason}`,
    })),
    ...why.notices.map((notice) => ({ label: 'Notice', text: describeNotice(notice) })),
    ...why.accounts.map(({ name, failures, logins }) => ({
      label: 'Account',
      text: `${name}: ${failures} failed, ${logins} logged in`,
    })),
  ];
}
