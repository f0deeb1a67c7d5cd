import { existsSync } from 'node:fs';
import { type BackEnd, type BackEndKind, type EndTimes, FAMILIES, familyOf, SENTINELS } from './back-end.ts';
import { runTool, succeeds } from './tool.ts';

/** ipset refuses more. A longer block gets no timeout, and the hunter ends it. */
const LONGEST_TIMEOUT = 2_147_483;
const MAXELEM = 16_777_216;

async function rule(family: 4 | 6, verb: '-C' | '-I' | '-D'): Promise<unknown> {
  // ip6tables fails on a kernel that has IPv6 turned off.
  if (family === 6 && !existsSync('/proc/net/if_inet6')) return;
  const match = ['-m', 'set', '--match-set', `bad_ips${family}`, 'src', '-j', 'DROP'];
  return runTool(family === 6 ? 'ip6tables' : 'iptables', ['-w', '-t', 'raw', verb, 'PREROUTING', ...match]);
}

function* additions(entries: EndTimes, suffix = ''): Iterable<string> {
  for (const [target, until] of entries) {
    const seconds = Math.max(1, Math.ceil((until - Date.now()) / 1000));
    yield `add bad_ips${familyOf(target)}${suffix} ${target} timeout ${seconds > LONGEST_TIMEOUT ? 0 : seconds}`;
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

/** Two sets, matched in the raw table: before established connections and before containers' ports. */
class Ipset implements BackEnd {
  readonly name = 'ipset';

  /** Fills spare sets and swaps them in. */
  async reset(entries: EndTimes): Promise<void> {
    const prepare = FAMILIES.flatMap((family) => {
      const kind = `hash:net family ${family === 6 ? 'inet6' : 'inet'} timeout 0 maxelem ${MAXELEM}`;
      const spare = `bad_ips${family}_new`;
      return [
        `create bad_ips${family} ${kind}`,
        `create ${spare} ${kind}`,
        `flush ${spare}`,
        `add ${spare} ${SENTINELS[family]}`,
      ];
    });
    const swap = FAMILIES.flatMap((family) => [
      `swap bad_ips${family}_new bad_ips${family}`,
      `destroy bad_ips${family}_new`,
    ]);
    await restore(prepare, additions(entries, '_new'), swap);
    for (const family of FAMILIES) await rule(family, '-C').catch(() => rule(family, '-I'));
  }

  async update(add: EndTimes, remove: readonly string[]): Promise<void> {
    await restore(
      additions(add),
      remove.map((target) => `del bad_ips${familyOf(target)} ${target}`),
    );
  }

  /** Counts the entries, since ipset takes a process for each one that it looks up. */
  async isIntact(_sample: readonly string[], count: number): Promise<boolean> {
    const sizeOf = async (family: 4 | 6): Promise<number> => {
      await rule(family, '-C');
      const header = await runTool('ipset', ['list', '-terse', `bad_ips${family}`]);
      return Number(/^Number of entries: (\d+)/m.exec(header)?.[1]);
    };
    const [four = 0, six = 0] = await Promise.all(FAMILIES.map(sizeOf)).catch(() => []);
    return four + six >= count + FAMILIES.length;
  }

  async remove(): Promise<boolean> {
    const names = (await runTool('ipset', ['list', '-name']).catch(() => '')).match(/^bad_ips[46](_new)?$/gm) ?? [];
    if (names.length === 0) return false;
    for (const family of FAMILIES) await succeeds(rule(family, '-D'));
    await restore(names.map((name) => `destroy ${name}`));
    return true;
  }
}

export const ipset: BackEndKind = { name: 'ipset', probe: probeIpset, make: () => new Ipset() };
