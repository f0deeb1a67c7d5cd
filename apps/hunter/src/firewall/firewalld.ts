import { existsSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Log } from '@bad-ips/core/platform/log';
import { MINUTE } from '@bad-ips/core/text/duration';
import { describeError } from '@bad-ips/core/text/user-error';
import { type BackEnd, type BackEndKind, type EndTimes, FAMILIES, familyOf, SENTINELS } from './back-end.ts';
import { cutConnections } from './conntrack.ts';
import { FirewalldBus, ROOT_PATH } from './firewalld-bus.ts';
import { install, isInForce, saveEntries, uninstall, uninstallOffline } from './firewalld-config.ts';
import { succeeds } from './tool.ts';

/** Past this many changes, one call with the whole set is quicker than a call for each. */
const MOST_SINGLE_CALLS = 20;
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
  readonly notes: string[] = [];
  readonly #bus = new FirewalldBus();
  readonly #log: Log;
  #held = new Set<string>();

  constructor(log: Log) {
    this.#log = log;
  }

  async reset(entries: EndTimes): Promise<void> {
    const needsReload = await install(this.#bus);
    const fresh = [...entries.keys()].filter((target) => !this.#held.has(target));
    this.#held = new Set(entries.keys());
    await this.#save(FAMILIES);
    if (needsReload) {
      this.#log.warn(
        "reloading firewalld to bring in our policies; that drops its runtime-only settings and other tools' iptables rules",
      );
      await this.#bus.call(ROOT_PATH, 'reload');
    } else await this.#writeAll(FAMILIES);
    await this.#cutConnections(fresh);
  }

  async update(add: EndTimes, remove: readonly string[]): Promise<void> {
    const fresh = [...add.keys()].filter((target) => !this.#held.has(target));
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
    return [...Object.values(SENTINELS), ...sample].every((target) => present.has(target)) && isInForce(this.#bus);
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
  async #cutConnections(targets: readonly string[]): Promise<void> {
    if (await succeeds(cutConnections(targets))) return;
    this.notes[0] = 'open connections outlive a block until conntrack is installed';
  }
}

export const firewalld: BackEndKind = { name: 'firewalld', probe: probeFirewalld, make: (log) => new Firewalld(log) };
