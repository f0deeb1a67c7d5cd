import { existsSync } from 'node:fs';
import { type BackEnd, type Entries, FAMILIES, familyOf, SENTINELS } from './back-end.ts';
import { FirewalldBus, ROOT_PATH } from './firewalld-bus.ts';
import { runTool, succeeds } from './tool.ts';

const CONFIG_PATH = `${ROOT_PATH}/config`;
/** Past this many changes, one call with the whole set is quicker than a call for each. */
const MOST_SINGLE_CALLS = 20;

export async function probeFirewalld(): Promise<void> {
  if (!existsSync('/run/dbus/system_bus_socket')) throw new Error('firewalld is not running');
  const bus = new FirewalldBus();
  await bus.call(ROOT_PATH, 'authorizeAll').finally(() => bus.close());
}

/** Two permanent, empty sets that are bound to the zone `drop`. Their entries are runtime only. */
export class Firewalld implements BackEnd {
  readonly name = 'firewalld';
  readonly needsDisjoint = true;
  readonly notes = [
    "firewalld accepts traffic to containers' published ports first; use firewall = nftables to cover them",
  ];
  readonly #bus = new FirewalldBus();
  #held = new Set<string>();

  async reset(entries: Entries): Promise<void> {
    await this.#install();
    const fresh = [...entries.keys()].filter((target) => !this.#held.has(target));
    this.#held = new Set(entries.keys());
    await this.#writeAll();
    await this.#cutConnections(fresh);
  }

  async update(add: Entries, remove: readonly string[]): Promise<void> {
    const fresh = [...add.keys()].filter((target) => !this.#held.has(target));
    for (const target of remove) this.#held.delete(target);
    for (const target of fresh) this.#held.add(target);
    if (fresh.length + remove.length > MOST_SINGLE_CALLS) await this.#writeAll();
    else {
      for (const target of remove) await this.#entry('removeEntry', target);
      for (const target of fresh) await this.#entry('addEntry', target);
    }
    await this.#cutConnections(fresh);
  }

  async isIntact(): Promise<boolean> {
    const checks = FAMILIES.flatMap((family) => [this.#entry('queryEntry', SENTINELS[family]), this.#isBound(family)]);
    return (await Promise.all(checks).catch(() => [false])).every(Boolean);
  }

  async remove(): Promise<boolean> {
    if (!(await succeeds(probeFirewalld()))) return false;
    const names = await this.#bus.call<string[]>(CONFIG_PATH, 'config.getIPSetNames');
    const ours = names.filter((name) => /^bad_ips[46]$/.test(name));
    for (const name of ours) {
      await succeeds(this.#bus.call(await this.#dropZone(), 'config.zone.removeSource', 's', `ipset:${name}`));
      await this.#bus.call(
        await this.#bus.call(CONFIG_PATH, 'config.getIPSetByName', 's', name),
        'config.ipset.remove',
      );
    }
    if (ours.length > 0) await this.#bus.call(ROOT_PATH, 'reload');
    return ours.length > 0;
  }

  close(): void {
    this.#bus.close();
  }

  #entry(method: string, target: string): Promise<boolean> {
    return this.#bus.call(ROOT_PATH, `ipset.${method}`, 'ss', `bad_ips${familyOf(target)}`, target);
  }

  #isBound(family: 4 | 6): Promise<boolean> {
    return this.#bus.call(ROOT_PATH, 'zone.querySource', 'ss', 'drop', `ipset:bad_ips${family}`);
  }

  #dropZone(): Promise<string> {
    return this.#bus.call(CONFIG_PATH, 'config.getZoneByName', 's', 'drop');
  }

  /** A new set takes a reload, so that happens once, on the first start. */
  async #install(): Promise<void> {
    const names = await this.#bus.call<string[]>(CONFIG_PATH, 'config.getIPSetNames');
    const zone = await this.#dropZone();
    let reload = false;
    for (const family of FAMILIES) {
      const name = `bad_ips${family}`;
      const options = [
        ['family', family === 6 ? 'inet6' : 'inet'],
        ['maxelem', '16777216'],
      ];
      const settings = ['', name, 'Addresses that bad_ips blocks', 'hash:net', options, []];
      if (!names.includes(name)) await this.#bus.call(CONFIG_PATH, 'config.addIPSet', 's(ssssa{ss}as)', name, settings);
      if (!(await this.#bus.call(zone, 'config.zone.querySource', 's', `ipset:${name}`))) {
        await this.#bus.call(zone, 'config.zone.addSource', 's', `ipset:${name}`);
      }
      reload ||= !(await this.#isBound(family).catch(() => false));
    }
    if (reload) await this.#bus.call(ROOT_PATH, 'reload');
  }

  async #writeAll(): Promise<void> {
    for (const family of FAMILIES) {
      const entries = [SENTINELS[family], ...[...this.#held].filter((target) => familyOf(target) === family)];
      await this.#bus.call(ROOT_PATH, 'ipset.setEntries', 'sas', `bad_ips${family}`, entries);
    }
  }

  /** firewalld accepts established connections before it looks at any zone. */
  async #cutConnections(targets: readonly string[]): Promise<void> {
    for (const target of targets.slice(-1000)) {
      const family = familyOf(target) === 6 ? 'ipv6' : 'ipv4';
      // conntrack also fails when there was nothing to delete.
      const missing = await runTool('conntrack', ['-D', '-f', family, '-s', target]).then(
        () => false,
        (error: Error) => error.message.includes('not installed'),
      );
      if (!missing) continue;
      this.notes[1] = 'open connections outlive a block until conntrack is installed';
      return;
    }
  }
}
