import type { Config } from '@bad-ips/core/config/schema';
import type { Log } from '@bad-ips/core/process/log';
import { describeError, UserError } from '@bad-ips/core/process/user-error';
import type { BackEnd } from './back-end.ts';
import type { Enforcer, FirewallHealth } from './enforcer.ts';
import { Firewalld, probeFirewalld } from './firewalld.ts';
import { Ipset, probeIpset } from './ipset.ts';
import { Nftables, probeNftables } from './nftables.ts';
import { Reconciler } from './reconciler.ts';

/** In the order in which `auto` tries them. */
const BACK_ENDS = [
  { name: 'firewalld', probe: probeFirewalld, make: (): BackEnd => new Firewalld() },
  { name: 'nftables', probe: probeNftables, make: (): BackEnd => new Nftables() },
  { name: 'ipset', probe: probeIpset, make: (): BackEnd => new Ipset() },
] as const;

function watchOnly(notes: string[]): BackEnd {
  const nothing = async (): Promise<void> => {};
  return {
    name: 'none',
    notes,
    reset: nothing,
    update: nothing,
    isIntact: async () => true,
    remove: async () => false,
  };
}

/** Which back end would be used. It changes nothing. */
export async function probeFirewall({
  hunter,
}: Config): Promise<{ backEnd: FirewallHealth['backEnd']; problem?: string }> {
  const problems: string[] = [];
  for (const { name, probe } of BACK_ENDS.filter(
    (each) => hunter.firewall === 'auto' || hunter.firewall === each.name,
  )) {
    try {
      await probe();
      return { backEnd: name };
    } catch (error) {
      problems.push(describeError(error));
    }
  }
  if (problems.length === 0) return { backEnd: 'none' };
  const denied = problems.some((problem) => /not permitted|denied|NOT_AUTHORIZED|Not Authorized/i.test(problem));
  return { backEnd: 'none', problem: denied ? 'no right to change the firewall; run as root' : problems.join('; ') };
}

/** Takes our rules and sets out of each back end but `except`, and names those that had any. */
export async function removeFirewallRules(log: Log, except?: string): Promise<string[]> {
  const removed: string[] = [];
  for (const { name, make } of BACK_ENDS.filter((each) => each.name !== except)) {
    const backEnd = make();
    try {
      if (await backEnd.remove()) removed.push(name);
    } catch (error) {
      log.warn(`cannot remove our rules from ${name}: ${describeError(error)}`);
    }
    backEnd.close?.();
  }
  return removed;
}

export async function openEnforcer({
  config,
  log,
  dryRun,
}: {
  config: Config;
  log: Log;
  dryRun: boolean;
}): Promise<Enforcer> {
  const most = config.hunter.max_firewall_entries;
  if (dryRun) return new Reconciler(watchOnly(['this is a dry run']), { most, log });
  const { backEnd: name, problem } = await probeFirewall(config);
  if (problem && config.hunter.firewall !== 'auto')
    throw new UserError(`firewall = ${config.hunter.firewall}: ${problem}`);
  const backEnd =
    BACK_ENDS.find((each) => each.name === name)?.make() ?? watchOnly(problem ? [`only watching: ${problem}`] : []);
  for (const note of backEnd.notes) log.warn(note);
  // What an earlier run left in another back end would outlive an unblock. It goes once this one holds the blocks.
  const tookOver = name === 'none' ? undefined : () => removeFirewallRules(log, name);
  return new Reconciler(backEnd, { most, log, tookOver });
}
