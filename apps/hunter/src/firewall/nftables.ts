import { type Port, partsOf } from '@bad-ips/core/net/port';
import { formatAddress, prefixAround } from '@bad-ips/core/net/prefix';
import { addressOf } from '@bad-ips/core/net/target';
import { splitEntry } from '../blocking/entry.ts';
import { type BackEnd, type BackEndKind, type EndTimes, SENTINELS } from './back-end.ts';
import { NftChannel } from './nft-channel.ts';
import { runTool, succeeds } from './tool.ts';

const TABLE = 'inet bad_ips';
const LEAST_VERSION = '1.0.2';
const ELEMENTS_PER_COMMAND = 2000;
/** nft's shell reads byte by byte, so past this many changes a new process is quicker. */
const MOST_BY_CHANNEL = 400;

/** One hash set for each prefix length and port: an interval set takes seconds for each change at 100,000 entries. */
function setOf(entry: string): string {
  const { target, port } = splitEntry(entry);
  const [, length] = target.split('/');
  const set = target.includes(':') ? `v6_${length ?? 128}` : `v4_${length ?? 32}`;
  return port ? `${set}_${port.replace('/', '_')}` : set;
}

function elementOf(entry: string): string {
  return addressOf(splitEntry(entry).target);
}

function sentinelOf(set: string): string {
  return SENTINELS[set.startsWith('v6') ? 6 : 4];
}

function declareSet(set: string): string[] {
  const family = set.startsWith('v6') ? 6 : 4;
  const all = (1n << (family === 6 ? 128n : 32n)) - 1n;
  const [, length, port, protocol] = set.split('_');
  const atPort = port ? `${protocol} dport ${port} ` : '';
  const mask = formatAddress(family, prefixAround(family, all, Number(length)).first);
  return [
    `add set ${TABLE} ${set} { type ipv${family}_addr; flags timeout; }`,
    `add element ${TABLE} ${set} { ${sentinelOf(set)} }`,
    `add rule ${TABLE} prerouting ${atPort}${family === 6 ? 'ip6' : 'ip'} saddr & ${mask} @${set} drop`,
  ];
}

/** The kernel's timeout ends a block even while the hunter is stopped. */
function withTimeout(target: string, until: number): string {
  const seconds = Math.max(1, Math.ceil((until - Date.now()) / 1000));
  return `${elementOf(target)} timeout ${Math.floor(seconds / 86_400)}d${seconds % 86_400}s`;
}

function* commands(verb: string, targets: Iterable<string>, element: (target: string) => string): Iterable<string> {
  const bySet = new Map<string, string[]>();
  const command = (set: string, elements: string[]): string =>
    `${verb} element ${TABLE} ${set} { ${elements.join(',')} }`;
  for (const target of targets) {
    const set = setOf(target);
    const elements = bySet.get(set) ?? [];
    bySet.set(set, elements);
    if (elements.push(element(target)) === ELEMENTS_PER_COMMAND) yield command(set, elements.splice(0));
  }
  for (const [set, elements] of bySet) if (elements.length > 0) yield command(set, elements);
}

async function probeNftables(): Promise<void> {
  try {
    await runTool('nft', ['--check', '-f', '-'], [`add table ${TABLE}`]);
  } catch (error) {
    // An older nft opens /dev/stdin, which fails on the socket that Node gives it. One that works is not asked its age.
    const version = /v(\d[\d.]*)/.exec(await runTool('nft', ['--version']).catch(() => ''))?.[1];
    if (!version || version.localeCompare(LEAST_VERSION, 'en', { numeric: true }) >= 0) throw error;
    throw new Error(`nft ${version} is too old (${LEAST_VERSION} or later is needed)`);
  }
}

/** A table of our own, at prerouting: before established connections and before containers' ports. */
class Nftables implements BackEnd {
  readonly name = 'nftables';
  readonly #exemptions: string[];
  readonly #channel = new NftChannel();
  #sets = new Set<string>();

  constructor(openPorts: readonly Port[] = []) {
    this.#exemptions = openPorts.map(partsOf).map(({ protocol, number }) => `${protocol} dport ${number} return`);
  }

  async reset(entries: EndTimes): Promise<void> {
    this.#sets = new Set();
    const chain = `add chain ${TABLE} prerouting { type filter hook prerouting priority -300; }`;
    const exemptions = this.#exemptions.map((rule) => `add rule ${TABLE} prerouting ${rule}`);
    const table = [`add table ${TABLE}`, `delete table ${TABLE}`, `add table ${TABLE}`];
    await this.#write([...table, chain, ...exemptions], entries, []);
    this.#channel.open();
  }

  /** An element keeps its old timeout unless it is deleted first. */
  update(add: EndTimes, remove: readonly string[], renewed: readonly string[]): Promise<void> {
    return this.#write([], add, [...remove, ...renewed]);
  }

  /**
   * `list chain` and `get element` fetch every element, which takes a second at 100,000. A terse listing and a
   * rehearsed deletion do not.
   */
  async isIntact(sample: readonly string[]): Promise<boolean> {
    this.#channel.open();
    const sets = [...this.#sets];
    const script = [
      'list ruleset inet',
      ...sets.map((set) => `delete element ${TABLE} ${set} { ${sentinelOf(set)} }`),
      ...commands('delete', sample, elementOf),
    ];
    const rules = await runTool('nft', ['--terse', '--check', '-f', '-'], script).catch(() => '');
    return [...this.#exemptions, ...sets.map((set) => `@${set} drop`)].every((rule) => rules.includes(rule));
  }

  remove(): Promise<boolean> {
    return succeeds(runTool('nft', ['-f', '-'], [`delete table ${TABLE}`]));
  }

  close(): void {
    this.#channel.close();
  }

  /**
   * One transaction. Deleting a missing element would fail it, so each is added before it is deleted. Changes to
   * elements alone can therefore run a second time, when the channel cannot say that they were written.
   */
  async #write(first: string[], add: EndTimes, remove: readonly string[]): Promise<void> {
    const sets = new Set(['v4_32', ...this.#sets]);
    for (const target of add.keys()) sets.add(setOf(target));
    const fresh = [...sets].filter((set) => !this.#sets.has(set));
    function* script(): Iterable<string> {
      yield* [...first, ...fresh.flatMap(declareSet)];
      yield* commands('add', remove, elementOf);
      yield* commands('delete', remove, elementOf);
      yield* commands('add', add.keys(), (target) => withTimeout(target, add.get(target) ?? 0));
    }
    const isSmall = first.length + fresh.length === 0 && add.size + 2 * remove.length <= MOST_BY_CHANNEL;
    if (!(isSmall && (await this.#channel.write([...script()])))) await runTool('nft', ['-f', '-'], script());
    this.#sets = sets;
  }
}

export const nftables: BackEndKind = {
  name: 'nftables',
  probe: probeNftables,
  make: (_log, openPorts) => new Nftables(openPorts),
};
