import { existsSync } from 'node:fs';
import { isDeepStrictEqual } from 'node:util';
import { type Port, partsOf } from '@bad-ips/core/net/port';
import { splitEntry } from '../blocking/entry.ts';
import { type BackEnd, type BackEndKind, type EndTimes, FAMILIES, familyOf, SENTINELS } from './back-end.ts';
import { runTool } from './tool.ts';

/** ipset refuses more. A longer block gets no timeout, and the hunter ends it. */
const LONGEST_TIMEOUT = 2_147_483;
const MAXELEM = 16_777_216;

const CHAIN = 'bad_ips';
const JUMP = `PREROUTING -j ${CHAIN}`;
const SETS = FAMILIES.flatMap((family) => [
  { family, name: `bad_ips${family}`, type: 'hash:net', match: 'src', sentinel: SENTINELS[family] },
  {
    family,
    name: `bad_ips${family}_ports`,
    type: 'hash:net,port',
    match: 'src,dst',
    sentinel: `${SENTINELS[family]},tcp:1`,
  },
]);

/** ip6tables fails on a kernel that has IPv6 turned off. */
function usableFamilies(): (4 | 6)[] {
  return FAMILIES.filter((family) => family === 4 || existsSync('/proc/net/if_inet6'));
}

function toolOf(family: 4 | 6): string {
  return family === 6 ? 'ip6tables' : 'iptables';
}

/** Our lines in the raw table, with the one that an earlier release put straight into PREROUTING. */
async function listRules(family: 4 | 6): Promise<string[]> {
  const lines = (await runTool(toolOf(family), ['-w', '-t', 'raw', '-S'])).split('\n');
  const released = `-A PREROUTING -m set --match-set bad_ips${family} src -j DROP`;
  return lines.filter((line) => line === released || line === `-A ${JUMP}` || line.split(' ')[1] === CHAIN);
}

/** One transaction, which starts with our chain empty. */
function writeRules(family: 4 | 6, lines: readonly string[]): Promise<string> {
  return runTool(`${toolOf(family)}-restore`, ['-w', '--noflush'], ['*raw', `:${CHAIN} - [0:0]`, ...lines, 'COMMIT']);
}

function unhook(rules: readonly string[]): string[] {
  return rules.filter((line) => line.startsWith('-A PREROUTING')).map((line) => line.replace('-A', '-D'));
}

/** The set and the element. */
function placeOf(entry: string, suffix = ''): string {
  const { target, port } = splitEntry(entry);
  if (!port) return `bad_ips${familyOf(target)}${suffix} ${target}`;
  const { protocol, number } = partsOf(port);
  return `bad_ips${familyOf(target)}_ports${suffix} ${target},${protocol}:${number}`;
}

function* additions(entries: EndTimes, suffix = ''): Iterable<string> {
  for (const [entry, until] of entries) {
    const seconds = Math.max(1, Math.ceil((until - Date.now()) / 1000));
    yield `add ${placeOf(entry, suffix)} timeout ${seconds > LONGEST_TIMEOUT ? 0 : seconds}`;
  }
}

function restore(...parts: Iterable<string>[]): Promise<string> {
  function* script(): Iterable<string> {
    for (const part of parts) yield* part;
  }
  return runTool('ipset', ['-exist', 'restore'], script());
}

async function probeIpset(): Promise<void> {
  await runTool('ipset', ['list', '-name']);
  await runTool('iptables', ['--version']);
}

/** Sets that are matched in the raw table: before established connections and before containers' ports. */
class Ipset implements BackEnd {
  readonly name = 'ipset';
  readonly #openPorts: readonly Port[];

  constructor(openPorts: readonly Port[] = []) {
    this.#openPorts = openPorts;
  }

  /** Fills spare sets and swaps them in. */
  async reset(entries: EndTimes): Promise<void> {
    const prepare = SETS.flatMap(({ family, name, type, sentinel }) => {
      const kind = `${type} family ${family === 6 ? 'inet6' : 'inet'} timeout 0 maxelem ${MAXELEM}`;
      return [
        `create ${name} ${kind}`,
        `create ${name}_new ${kind}`,
        `flush ${name}_new`,
        `add ${name}_new ${sentinel}`,
      ];
    });
    const swap = SETS.flatMap(({ name }) => [`swap ${name}_new ${name}`, `destroy ${name}_new`]);
    await restore(prepare, additions(entries, '_new'), swap);
    for (const family of usableFamilies()) {
      const rules = await listRules(family);
      if (!this.#areRight(family, rules))
        await writeRules(family, [...this.#chain(family), ...unhook(rules), `-I ${JUMP}`]);
    }
  }

  async update(add: EndTimes, remove: readonly string[]): Promise<void> {
    await restore(
      additions(add),
      remove.map((entry) => `del ${placeOf(entry)}`),
    );
  }

  /** Counts the entries, since ipset takes a process for each one that it looks up. */
  async isIntact(_sample: readonly string[], count: number): Promise<boolean> {
    for (const family of usableFamilies()) {
      if (!this.#areRight(family, await listRules(family).catch(() => []))) return false;
    }
    const list = ({ name }: { name: string }) => runTool('ipset', ['list', '-terse', name]).catch(() => '');
    const headers = (await Promise.all(SETS.map(list))).join('');
    const sizes = Array.from(headers.matchAll(/^Number of entries: (\d+)/gm), ([, size]) => Number(size));
    return sizes.reduce((sum, size) => sum + size, 0) >= count + SETS.length;
  }

  async remove(): Promise<boolean> {
    const all = await runTool('ipset', ['list', '-name']).catch(() => '');
    const names = all.match(/^bad_ips[46](_ports)?(_new)?$/gm) ?? [];
    if (names.length === 0) return false;
    for (const family of usableFamilies()) {
      const rules = await listRules(family).catch(() => []);
      if (rules.length > 0) await writeRules(family, [...unhook(rules), `-X ${CHAIN}`]);
    }
    await restore(names.map((name) => `destroy ${name}`));
    return true;
  }

  /** Spelt as `iptables -S` prints them. */
  #chain(family: 4 | 6): string[] {
    return [
      ...this.#openPorts
        .map(partsOf)
        .map(({ protocol, number }) => `-p ${protocol} -m ${protocol} --dport ${number} -j RETURN`),
      ...SETS.filter((set) => set.family === family).map(
        ({ name, match }) => `-m set --match-set ${name} ${match} -j DROP`,
      ),
    ].map((rule) => `-A ${CHAIN} ${rule}`);
  }

  #areRight(family: 4 | 6, rules: readonly string[]): boolean {
    return isDeepStrictEqual(rules, [`-N ${CHAIN}`, `-A ${JUMP}`, ...this.#chain(family)]);
  }
}

export const ipset: BackEndKind = { name: 'ipset', probe: probeIpset, make: (_log, openPorts) => new Ipset(openPorts) };
