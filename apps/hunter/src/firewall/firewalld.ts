import { existsSync } from 'node:fs';
import { type BackEnd, type Entries, FAMILIES, familyOf, SENTINELS } from './back-end.ts';
import { cutConnections } from './conntrack.ts';
import { FirewalldBus, ROOT_PATH } from './firewalld-bus.ts';
import { install, isInstalled, uninstall, uninstallOffline } from './firewalld-config.ts';
import { succeeds } from './tool.ts';

/** Past this many changes, one call with the whole set is quicker than a call for each. */
const MOST_SINGLE_CALLS = 20;

export async function probeFirewalld(): Promise<void> {
  if (!existsSync('/run/dbus/system_bus_socket')) throw new Error('firewalld is not running');
  const bus = new FirewalldBus();
  await bus.call(ROOT_PATH, 'authorizeAll').finally(() => bus.close());
}

/** Permanent, empty sets that are bound to a zone of our own. Their entries are runtime only. */
export class Firewalld implements BackEnd {
  readonly name = 'firewalld';
  readonly needsDisjoint = true;
  readonly notes = [
    "firewalld accepts traffic to containers' published ports first; use firewall = nftables to cover them",
  ];
  readonly #bus = new FirewalldBus();
  #held = new Set<string>();

  async reset(entries: Entries): Promise<void> {
    await install(this.#bus);
    const fresh = [...entries.keys()].filter((target) => !this.#held.has(target));
    this.#held = new Set(entries.keys());
    await this.#writeAll(FAMILIES);
    await this.#cutConnections(fresh);
  }

  async update(add: Entries, remove: readonly string[]): Promise<void> {
    const fresh = [...add.keys()].filter((target) => !this.#held.has(target));
    for (const target of remove) this.#held.delete(target);
    for (const target of fresh) this.#held.add(target);
    const changed = [...fresh, ...remove];
    if (changed.length > MOST_SINGLE_CALLS) await this.#writeAll(new Set(changed.map(familyOf)));
    else {
      for (const target of remove) await this.#entry('removeEntry', target);
      for (const target of fresh) await this.#entry('addEntry', target);
    }
    await this.#cutConnections(fresh);
  }

  async isIntact(sample: readonly string[]): Promise<boolean> {
    const lists = await Promise.all(FAMILIES.map((family) => this.#entriesOf(family))).catch(() => []);
    const present = new Set(lists.flat());
    return [...Object.values(SENTINELS), ...sample].every((target) => present.has(target)) && isInstalled(this.#bus);
  }

  async remove(): Promise<boolean> {
    return (await succeeds(probeFirewalld())) ? uninstall(this.#bus) : uninstallOffline();
  }

  close(): void {
    this.#bus.close();
  }

  #entry(method: string, target: string): Promise<boolean> {
    return this.#bus.call(ROOT_PATH, `ipset.${method}`, 'ss', `bad_ips${familyOf(target)}`, target);
  }

  #entriesOf(family: 4 | 6): Promise<string[]> {
    return this.#bus.call(ROOT_PATH, 'ipset.getEntries', 's', `bad_ips${family}`);
  }

  /** firewalld empties a set before it refills it, so the spare set holds the blocks meanwhile. */
  async #writeAll(families: Iterable<4 | 6>): Promise<void> {
    const fill = (set: string, entries: string[]) => this.#bus.call(ROOT_PATH, 'ipset.setEntries', 'sas', set, entries);
    for (const family of families) {
      const set = `bad_ips${family}`;
      const staying = (await this.#entriesOf(family)).filter((target) => this.#held.has(target));
      if (staying.length > 0) await fill(`${set}_spare`, staying);
      await fill(set, [SENTINELS[family], ...[...this.#held].filter((target) => familyOf(target) === family)]);
      await fill(`${set}_spare`, []);
    }
  }

  /** firewalld accepts established connections before it looks at any zone. */
  async #cutConnections(targets: readonly string[]): Promise<void> {
    if (await succeeds(cutConnections(targets))) return;
    this.notes[1] = 'open connections outlive a block until conntrack is installed';
  }
}
