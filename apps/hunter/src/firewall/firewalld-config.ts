import { existsSync } from 'node:fs';
import { FAMILIES } from './back-end.ts';
import { type FirewalldBus, ROOT_PATH } from './firewalld-bus.ts';
import { runTool, succeeds } from './tool.ts';

const CONFIG_PATH = `${ROOT_PATH}/config`;
/** firewalld tries the zones that have sources in the order of their names, and the first match decides. */
const ZONE = '0-bad_ips';
const DESCRIPTION = 'Addresses that bad_ips blocks';
const SETS = FAMILIES.flatMap((family) => [`bad_ips${family}`, `bad_ips${family}_spare`]);
const SOURCES = SETS.map((name) => `ipset:${name}`);

/** Whether the running firewall sends each of our sets to our zone. */
export async function isInstalled(bus: FirewalldBus): Promise<boolean> {
  const bound = await bus.call<string[]>(ROOT_PATH, 'zone.getSources', 's', ZONE).catch((): string[] => []);
  return SOURCES.every((source) => bound.includes(source));
}

/** Takes our sets out of whichever zones hold them, and removes our zone. */
async function unbind(bus: FirewalldBus): Promise<void> {
  for (const name of await bus.call<string[]>(CONFIG_PATH, 'config.getZoneNames')) {
    const zone = await bus.call<string>(CONFIG_PATH, 'config.getZoneByName', 's', name);
    if (name === ZONE) await bus.call(zone, 'config.zone.remove');
    else {
      for (const source of await bus.call<string[]>(zone, 'config.zone.getSources')) {
        if (SOURCES.includes(source)) await bus.call(zone, 'config.zone.removeSource', 's', source);
      }
    }
  }
}

/** Adds our empty sets and our zone to the permanent config. That takes a reload, so it happens once. */
export async function install(bus: FirewalldBus): Promise<void> {
  if (await isInstalled(bus)) return;
  const present = await bus.call<string[]>(CONFIG_PATH, 'config.getIPSetNames');
  for (const name of SETS.filter((each) => !present.includes(each))) {
    const options = Object.entries({ family: name.includes('6') ? 'inet6' : 'inet', maxelem: '16777216' });
    await bus.call(CONFIG_PATH, 'config.addIPSet', 's(ssssa{ss}as)', name, [
      '',
      name,
      DESCRIPTION,
      'hash:net',
      options,
      [],
    ]);
  }
  await unbind(bus);
  const zone = { description: ['s', DESCRIPTION], target: ['s', 'DROP'], sources: ['as', SOURCES] };
  await bus.call(CONFIG_PATH, 'config.addZone2', 'sa{sv}', ZONE, Object.entries(zone));
  await bus.call(ROOT_PATH, 'reload');
}

/**
 * Says whether there was anything to remove. A reload would drop other tools' rules and runtime-only settings, so the
 * running firewall keeps our sets, empty and unbound, until its next one.
 */
export async function uninstall(bus: FirewalldBus): Promise<boolean> {
  const ours = (await bus.call<string[]>(CONFIG_PATH, 'config.getIPSetNames')).filter((name) => SETS.includes(name));
  if (ours.length === 0) return false;
  await unbind(bus);
  for (const name of ours) {
    await bus.call(await bus.call(CONFIG_PATH, 'config.getIPSetByName', 's', name), 'config.ipset.remove');
    const zone = await bus.call<string>(ROOT_PATH, 'zone.getZoneOfSource', 's', `ipset:${name}`).catch(() => '');
    if (zone) await bus.call(ROOT_PATH, 'zone.removeSource', 'ss', zone, `ipset:${name}`);
    // The running firewall lacks a set that no reload has brought in.
    await succeeds(bus.call(ROOT_PATH, 'ipset.setEntries', 'sas', name, []));
  }
  return true;
}

/** The same, while firewalld is stopped. */
export async function uninstallOffline(): Promise<boolean> {
  const ours = SETS.filter((name) => existsSync(`/etc/firewalld/ipsets/${name}.xml`));
  if (ours.length === 0) return false;
  const offline = (...args: string[]) => runTool('firewall-offline-cmd', args);
  await succeeds(offline(`--delete-zone=${ZONE}`));
  // The first release bound the sets to this zone.
  await succeeds(offline('--zone=drop', ...SOURCES.map((source) => `--remove-source=${source}`)));
  for (const name of ours) await offline(`--delete-ipset=${name}`);
  return true;
}
