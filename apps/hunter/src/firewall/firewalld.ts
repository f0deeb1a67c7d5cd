import { existsSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Port } from '@bad-ips/core/net/port';
import type { Log } from '@bad-ips/core/platform/log';
import { MINUTE } from '@bad-ips/core/text/duration';
import { describeError } from '@bad-ips/core/text/user-error';
import { hasPort } from '../blocking/entry.ts';
import { type BackEnd, type BackEndKind, type EndTimes, FAMILIES, familyOf, SENTINELS } from './back-end.ts';
import { cutConnections } from './conntrack.ts';
import { FirewalldBus, ROOT_PATH } from './firewalld-bus.ts';
import {
  install,
  isInForce,
  runRules,
  saveEntries,
  saveRules,
  uninstall,
  uninstallOffline,
} from './firewalld-config.ts';
import { portRule, setRules } from './firewalld-rules.ts';
import { succeeds } from './tool.ts';

/** Past this many changes, one call with the whole set is quicker than a call for each. */
const MOST_SINGLE_CALLS = 20;
/** firewalld takes a tenth of a second and more for each rule, and other blocks wait meanwhile. */
const MOST_PORT_RULES = 100;
/** The last entry of a fill. Like the sentinels, it is never a packet's source. */
const END_MARKS = { 4: '239.0.0.0', 6: 'ffff::' } as const;

async function probeFirewalld(): Promise<void> {
  if (!existsSync('/run/dbus/system_bus_socket')) throw new Error('firewalld is not running');
  const bus = new FirewalldBus();
  await bus.call(ROOT_PATH, 'authorizeAll').finally(() => bus.close());
}

/**
 * firewalld's own sets, for a host where nft does not work. Policies drop what is in them. Their entries are permanent
 * too, so that a reload or a restart of firewalld brings them back without our help.
 */
class Firewalld implements BackEnd {
  readonly name = 'firewalld';
  readonly needsDisjoint = true;
  readonly #bus = new FirewalldBus();
  readonly #log: Log;
  readonly #openPorts: readonly Port[];
  #held = new Set<string>();
  /** Entries with a port, the oldest first. */
  #atPorts = new Set<string>();
  #lacksConntrack = false;

  constructor(log: Log, openPorts: readonly Port[] = []) {
    this.#log = log;
    this.#openPorts = openPorts;
  }

  get notes(): string[] {
    const excess = this.#atPorts.size - MOST_PORT_RULES;
    return [
      ...(this.#lacksConntrack ? ['open connections outlive a block until conntrack is installed'] : []),
      ...(excess > 0
        ? [`${excess} ports of the oldest service blocks are open, as firewalld gets ${MOST_PORT_RULES} at most`]
        : []),
    ];
  }

  async reset(entries: EndTimes): Promise<void> {
    const all = [...entries.keys()];
    const fresh = all.filter((entry) => !this.#held.has(entry) && !this.#atPorts.has(entry));
    this.#held = new Set(all.filter((entry) => !hasPort(entry)));
    this.#atPorts = new Set(all.filter(hasPort).sort((a, b) => (entries.get(a) ?? 0) - (entries.get(b) ?? 0)));
    const needsReload = await install(this.#bus, this.#rules());
    await this.#save(FAMILIES);
    if (needsReload) {
      this.#log.warn(
        "reloading firewalld to bring in our policies; that drops its runtime-only settings and other tools' iptables rules",
      );
      await this.#bus.call(ROOT_PATH, 'reload');
    } else await this.#writeAll(FAMILIES);
    await this.#cutConnections(fresh);
  }

  /** What closes comes before what opens, as a port may pass from one kind of block to the other. */
  async update(add: EndTimes, remove: readonly string[]): Promise<void> {
    const closing = [...add.keys()].filter((entry) => hasPort(entry) && !this.#atPorts.has(entry));
    const opening = remove.filter(hasPort);
    for (const entry of closing) this.#atPorts.add(entry);
    if (closing.length > 0) await runRules(this.#bus, this.#rules());
    await this.#cutConnections(closing);
    await this.#updateSets(
      [...add.keys()].filter((entry) => !hasPort(entry) && !this.#held.has(entry)),
      remove.filter((entry) => !hasPort(entry)),
    );
    if (closing.length + opening.length === 0) return;
    for (const entry of opening) this.#atPorts.delete(entry);
    await saveRules(this.#bus, this.#rules());
    await runRules(this.#bus, this.#rules());
  }

  #rules(): string[] {
    // A hole cuts one /64 into 64 pieces, which must not crowd out the other blocks.
    const isWhole = (entry: string): number => Number(!/\/(?!64,)\d+,/.test(entry));
    const written = [...this.#atPorts].sort((a, b) => isWhole(a) - isWhole(b)).slice(-MOST_PORT_RULES);
    return [...setRules(this.#openPorts), ...written.flatMap(portRule)];
  }

  async #updateSets(fresh: readonly string[], remove: readonly string[]): Promise<void> {
    for (const target of remove) this.#held.delete(target);
    for (const target of fresh) this.#held.add(target);
    const changed = [...fresh, ...remove];
    const [first] = changed;
    if (!first) return;
    const families = new Set(changed.map(familyOf));
    // A prefix and an entry inside it cannot be in one set, so one by one there would be a moment with neither.
    const mayOverlap = fresh.length > 0 && remove.length > 0 && changed.some((target) => target.includes('/'));
    if (mayOverlap || changed.length > MOST_SINGLE_CALLS) await this.#writeAll(families);
    else {
      for (const target of remove) await this.#entry('removeEntry', target);
      for (const target of fresh) await this.#entry('addEntry', target);
    }
    await this.#cutConnections(fresh);
    // Saving is slow, so the block does not wait for it. A reload meanwhile has brought the old entries back.
    await this.#save(families);
    if (Boolean(await this.#entry('queryEntry', first)) !== this.#held.has(first)) await this.#writeAll(families);
  }

  async isIntact(sample: readonly string[]): Promise<boolean> {
    const lists = await Promise.all(FAMILIES.map((family) => this.#entriesOf(family))).catch(() => []);
    const present = new Set(lists.flat());
    const wanted = [...Object.values(SENTINELS), ...sample.filter((entry) => !hasPort(entry))];
    return wanted.every((target) => present.has(target)) && isInForce(this.#bus, this.#rules());
  }

  async remove(): Promise<boolean> {
    return (await succeeds(probeFirewalld())) ? uninstall(this.#bus) : uninstallOffline();
  }

  close(): void {
    this.#bus.close();
  }

  #entry(method: string, target: string, set = `bad_ips${familyOf(target)}`): Promise<boolean> {
    return this.#bus.call(ROOT_PATH, `ipset.${method}`, 'ss', set, target);
  }

  #entriesOf(family: 4 | 6): Promise<string[]> {
    return this.#bus.call(ROOT_PATH, 'ipset.getEntries', 's', `bad_ips${family}`);
  }

  #wanted(family: 4 | 6): string[] {
    return [SENTINELS[family], ...[...this.#held].filter((target) => familyOf(target) === family)];
  }

  async #save(families: Iterable<4 | 6>): Promise<void> {
    for (const family of families) await saveEntries(this.#bus, `bad_ips${family}`, this.#wanted(family));
  }

  /** firewalld empties a set before it refills it, so the spare set holds the blocks meanwhile. */
  async #writeAll(families: Iterable<4 | 6>): Promise<void> {
    for (const family of families) {
      await this.#fill(`bad_ips${family}_spare`, family);
      await this.#fill(`bad_ips${family}`, family);
      await this.#bus.call(ROOT_PATH, 'ipset.setEntries', 'sas', `bad_ips${family}_spare`, []);
    }
  }

  /**
   * From 2.3.2 on, firewalld answers before the kernel has the entries, and lists them all the same. The kernel
   * refuses to delete what it lacks, so the set is full once its last entry can be deleted.
   */
  async #fill(set: string, family: 4 | 6): Promise<void> {
    await this.#bus.call(ROOT_PATH, 'ipset.setEntries', 'sas', set, [...this.#wanted(family), END_MARKS[family]]);
    for (const deadline = performance.now() + MINUTE; ; await sleep(50)) {
      try {
        await this.#entry('removeEntry', END_MARKS[family], set);
        return;
      } catch (error) {
        if (!describeError(error).includes('COMMAND_FAILED') || performance.now() > deadline) throw error;
      }
    }
  }

  /** firewalld accepts established connections before it looks at any policy. */
  async #cutConnections(entries: readonly string[]): Promise<void> {
    if (!(await succeeds(cutConnections(entries, this.#openPorts)))) this.#lacksConntrack = true;
  }
}

export const firewalld: BackEndKind = {
  name: 'firewalld',
  probe: probeFirewalld,
  make: (log, openPorts) => new Firewalld(log, openPorts),
};
