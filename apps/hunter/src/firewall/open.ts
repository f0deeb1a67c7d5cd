import type { Config } from '@bad-ips/core/config/schema';
import type { Database } from '@bad-ips/core/platform/database';
import type { Log } from '@bad-ips/core/platform/log';
import { describeError, UserError } from '@bad-ips/core/text/user-error';
import type { FirewallHealth } from '../store/daemon-state.ts';
import type { BackEnd } from './back-end.ts';
import type { Enforcer } from './enforcer.ts';
import { Reconciler } from './reconciler.ts';
import { BACK_ENDS } from './registry.ts';
import { rememberBackEnd, usedBackEnd } from './used-back-end.ts';

type Choice = Config['hunter']['firewall'];
type Probed = { backEnd: FirewallHealth['backEnd']; problem?: string };

const WATCH_ONLY: BackEnd = {
  name: 'none',
  reset: async () => {},
  update: async () => {},
  isIntact: async () => true,
  remove: async () => false,
};

/** Which back end would be used. It changes nothing. */
export function probeFirewall({ hunter }: Config): Promise<Probed> {
  return choose(hunter.firewall);
}

async function choose(choice: Choice): Promise<Probed> {
  const problems: string[] = [];
  for (const { name, probe } of BACK_ENDS.filter((each) => choice === 'auto' || choice === each.name)) {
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

/** Takes our rules and sets out of each back end but `except`. Names those that had any, and says what failed. */
export async function removeFirewallRules(
  log: Log,
  except?: string,
): Promise<{ removed: string[]; failures: string[] }> {
  const removed: string[] = [];
  const failures: string[] = [];
  for (const { name, make } of BACK_ENDS.filter((each) => each.name !== except)) {
    const backEnd = make(log);
    try {
      if (await backEnd.remove()) removed.push(name);
    } catch (error) {
      failures.push(`cannot remove our rules from ${name}: ${describeError(error)}`);
    }
    backEnd.close?.();
  }
  return { removed, failures };
}

/** What an earlier run left in another back end would outlive an unblock. */
async function removeLeftovers(log: Log, except?: string): Promise<string[]> {
  const { removed, failures } = await removeFirewallRules(log, except);
  if (removed.length > 0) log.info(`removed what an earlier run left in ${removed.join(' and ')}`);
  return failures;
}

/**
 * Beside firewalld the blocks go in our own table, if nft works. No reload or restart of firewalld touches that table,
 * and it comes before the established and container traffic that firewalld accepts first.
 */
async function holderFor(name: Probed['backEnd'], log: Log): Promise<{ holder: string; notes: string[] }> {
  if (name !== 'firewalld') return { holder: name, notes: [] };
  const { problem } = await choose('nftables');
  if (!problem) {
    const note = "the blocks are in the nftables table inet bad_ips, which firewalld's reloads leave alone";
    log.info(note);
    return { holder: 'nftables', notes: [note] };
  }
  const note = `the blocks are in firewalld's sets, which miss containers' ports and end when it stops: ${problem}`;
  log.warn(note);
  return { holder: name, notes: [note] };
}

interface EnforcerOptions {
  config: Config;
  log: Log;
  dryRun: boolean;
  /** The hunter's database, which remembers the back end from one run to the next. */
  db?: Database;
}

/** Only a hunter that has itself used a back end may clear one: the rules could be another hunter's. */
async function watchOnly({ config, log, dryRun, db }: EnforcerOptions, notes: string[]): Promise<Enforcer> {
  const options = { most: config.hunter.max_firewall_entries, log, notes };
  const used = db && usedBackEnd(db);
  if (!db || !used) return new Reconciler(WATCH_ONLY, options);
  // An earlier release noted it only in the daemon's state, which this run overwrites.
  rememberBackEnd(db, used);
  const inForce = `any drops that an earlier run left in ${used} are still in force`;
  const clear = async (): Promise<string | undefined> => {
    if (dryRun || config.hunter.firewall !== 'none') return inForce;
    const problem = (await choose('auto')).problem ?? (await removeLeftovers(log)).join('; ');
    return problem ? `${inForce}: ${problem}` : undefined;
  };
  const left = await clear();
  if (left) log.warn(left);
  else rememberBackEnd(db, 'none');
  return new Reconciler(WATCH_ONLY, { ...options, notes: left ? [...notes, left] : notes });
}

export async function openEnforcer(options: EnforcerOptions): Promise<Enforcer> {
  const { config, log, dryRun, db } = options;
  if (dryRun)
    return watchOnly(options, [
      'this is a dry run, but a web server or a bouncer that asks for the blocks still gets them',
    ]);
  const { backEnd: name, problem } = await probeFirewall(config);
  if (problem && config.hunter.firewall !== 'auto')
    throw new UserError(`firewall = ${config.hunter.firewall}: ${problem}`);
  if (problem) log.warn(`only watching: ${problem}`);
  const { holder, notes } = await holderFor(name, log);
  const backEnd = BACK_ENDS.find((each) => each.name === holder)?.make(log, config.hunter.never_block_ports);
  if (!backEnd) return watchOnly(options, problem ? [`only watching: ${problem}`] : []);
  if (db) rememberBackEnd(db, name);
  const tidy = () => removeLeftovers(log, holder);
  return new Reconciler(backEnd, { most: config.hunter.max_firewall_entries, log, name, notes, tidy });
}
