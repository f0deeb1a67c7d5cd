import { existsSync } from 'node:fs';
import { type FirewalldBus, ROOT_PATH } from './firewalld-bus.ts';
import { SETS } from './firewalld-rules.ts';
import { runTool, succeeds } from './tool.ts';

const CONFIG_PATH = `${ROOT_PATH}/config`;
const DESCRIPTION = 'Addresses that bad_ips blocks';
/** Policies, each with its egress zone. A zone would be "active", and firewall-cmd would advise opening ports in it. */
const POLICIES = { bad_ips_input: 'HOST', bad_ips_forward: 'ANY' };
/** Before every zone and every other policy. */
const PRIORITY = -32_768;
/** Earlier releases bound the sets to this zone, and before that to `drop`. */
const OLD_ZONE = '0-bad_ips';
const OLD_SOURCES = SETS.map((name) => `ipset:${name}`);

type Settings = [key: string, variant: [signature: unknown, value: unknown[]]][];

function names(bus: FirewalldBus, kind: 'IPSet' | 'Policy' | 'Zone'): Promise<string[]> {
  return bus.call(CONFIG_PATH, `config.get${kind}Names`);
}

function pathOf(bus: FirewalldBus, kind: 'IPSet' | 'Policy' | 'Zone', name: string): Promise<string> {
  return bus.call(CONFIG_PATH, `config.get${kind}ByName`, 's', name);
}

/** Undefined if the running firewall lacks the policy. */
async function runningRules(bus: FirewalldBus, policy: string): Promise<string[] | undefined> {
  const settings = await bus.call<Settings>(ROOT_PATH, 'policy.getPolicySettings', 's', policy).catch(() => undefined);
  return settings && ((new Map(settings).get('rich_rules')?.[1].flat() ?? []) as string[]);
}

/** Whether each of our running policies has these rules. */
export async function isInForce(bus: FirewalldBus, rules: readonly string[]): Promise<boolean> {
  for (const name of Object.keys(POLICIES)) {
    const running = await runningRules(bus, name);
    if (!running || !rules.every((rule) => running.includes(rule))) return false;
  }
  return true;
}

/** firewalld removes rules before it adds any, so the new ones go in first. */
export async function runRules(bus: FirewalldBus, rules: readonly string[]): Promise<void> {
  for (const name of Object.keys(POLICIES)) {
    const running = await runningRules(bus, name);
    if (!running) continue;
    const write = (list: readonly string[]) =>
      bus.call(ROOT_PATH, 'policy.setPolicySettings', 'sa{sv}', name, [['rich_rules', ['as', list]]]);
    const both = [...new Set([...running, ...rules])];
    if (both.length > running.length) await write(both);
    if (both.length > rules.length) await write(rules);
  }
}

/** Sets the rules that firewalld itself brings in when it reloads or starts. */
export async function saveRules(bus: FirewalldBus, rules: readonly string[]): Promise<void> {
  for (const name of Object.keys(POLICIES))
    await bus.call(await pathOf(bus, 'Policy', name), 'config.policy.update', 'a{sv}', [['rich_rules', ['as', rules]]]);
}

/** Takes our sets out of whichever zones hold them, now and for good, and removes the zone that was ours. */
async function unbind(bus: FirewalldBus): Promise<void> {
  for (const source of OLD_SOURCES) {
    const zone = await bus.call<string>(ROOT_PATH, 'zone.getZoneOfSource', 's', source).catch(() => '');
    if (zone) await bus.call(ROOT_PATH, 'zone.removeSource', 'ss', zone, source);
  }
  await unbindSaved(bus);
}

async function unbindSaved(bus: FirewalldBus): Promise<void> {
  for (const name of await names(bus, 'Zone')) {
    const zone = await pathOf(bus, 'Zone', name);
    if (name === OLD_ZONE) await bus.call(zone, 'config.zone.remove');
    else {
      for (const source of await bus.call<string[]>(zone, 'config.zone.getSources')) {
        if (OLD_SOURCES.includes(source)) await bus.call(zone, 'config.zone.removeSource', 's', source);
      }
    }
  }
}

async function removePolicies(bus: FirewalldBus): Promise<void> {
  for (const name of await names(bus, 'Policy')) {
    if (name in POLICIES) await bus.call(await pathOf(bus, 'Policy', name), 'config.policy.remove');
  }
}

/** Puts our sets and policies in the permanent config. Says whether it takes a reload to bring them into force. */
export async function install(bus: FirewalldBus, rules: readonly string[]): Promise<boolean> {
  const sets = await names(bus, 'IPSet');
  for (const name of SETS.filter((each) => !sets.includes(each))) {
    const options = Object.entries({ family: name.includes('6') ? 'inet6' : 'inet', maxelem: '16777216' });
    const settings = ['', name, DESCRIPTION, 'hash:net', options, []];
    await bus.call(CONFIG_PATH, 'config.addIPSet', 's(ssssa{ss}as)', name, settings);
  }
  const runningSets = await bus.call<string[]>(ROOT_PATH, 'ipset.getIPSets');
  const inForce = SETS.every((name) => runningSets.includes(name)) && (await isInForce(bus, []));
  // Someone may have changed the saved ones too.
  if (!inForce) await removePolicies(bus);
  const policies = await names(bus, 'Policy');
  for (const [name, egress] of Object.entries(POLICIES).filter(([each]) => !policies.includes(each))) {
    const settings = {
      description: ['s', DESCRIPTION],
      priority: ['i', PRIORITY],
      ingress_zones: ['as', ['ANY']],
      egress_zones: ['as', [egress]],
      rich_rules: ['as', rules],
    };
    await bus.call(CONFIG_PATH, 'config.addPolicy', 'sa{sv}', name, Object.entries(settings));
  }
  if (inForce) {
    await runRules(bus, rules);
    await saveRules(bus, rules);
  }
  // Until the reload, the running zone is all that blocks.
  await (inForce ? unbind(bus) : unbindSaved(bus));
  return !inForce;
}

/** Sets the entries that firewalld itself puts in a set when it reloads or starts. */
export async function saveEntries(bus: FirewalldBus, set: string, entries: string[]): Promise<void> {
  await bus.call(await pathOf(bus, 'IPSet', set), 'config.ipset.setEntries', 'as', entries);
}

/**
 * Says whether there was anything to remove. A reload would drop other tools' rules and runtime-only settings, so the
 * running firewall keeps our policies and our sets, empty, until its next one.
 */
export async function uninstall(bus: FirewalldBus): Promise<boolean> {
  const ours = (await names(bus, 'IPSet')).filter((name) => SETS.includes(name));
  if (ours.length === 0) return false;
  for (const name of await bus.call<string[]>(ROOT_PATH, 'ipset.getIPSets')) {
    if (SETS.includes(name)) await bus.call(ROOT_PATH, 'ipset.setEntries', 'sas', name, []);
  }
  await runRules(bus, []);
  await unbind(bus);
  await removePolicies(bus);
  // These go last, since they are how the next try knows that something is left.
  for (const name of ours) await bus.call(await pathOf(bus, 'IPSet', name), 'config.ipset.remove');
  return true;
}

/** The same, while firewalld is stopped. */
export async function uninstallOffline(): Promise<boolean> {
  const ours = SETS.filter((name) => existsSync(`/etc/firewalld/ipsets/${name}.xml`));
  if (ours.length === 0) return false;
  const offline = (...args: string[]) => runTool('firewall-offline-cmd', args);
  for (const name of Object.keys(POLICIES)) {
    if (existsSync(`/etc/firewalld/policies/${name}.xml`)) await offline(`--delete-policy=${name}`);
  }
  if (existsSync(`/etc/firewalld/zones/${OLD_ZONE}.xml`)) await offline(`--delete-zone=${OLD_ZONE}`);
  await succeeds(offline('--zone=drop', ...OLD_SOURCES.map((source) => `--remove-source=${source}`)));
  for (const name of ours) await offline(`--delete-ipset=${name}`);
  return true;
}
