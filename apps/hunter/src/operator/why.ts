import { hostname } from 'node:os';
import { enclosing, parseBlockTarget } from '@bad-ips/core/net/target';
import {
  type AccountUse,
  type Cover,
  concluded,
  exemptionsOf,
  fleetCover,
  MOST_LINES,
  namesRefusedAt,
  ownCover,
  type Why,
} from '@bad-ips/core/protocol/why';
import { allowedOnHost } from '../blocking/desired-set.ts';
import { listCoversOnHost } from './lists.ts';
import type { Host } from './orders.ts';
import { lastDaemonState, listServiceBlocks } from './status.ts';

const MOST_FINDINGS = 1000;

/** What this host knows. The lines behind another host's block are with the gatherer. */
export function whyOnHost({ config, state }: Host, address: string): Why {
  const { own, mirror, outbox } = state;
  const daemon = lastDaemonState(state);
  const hunter = daemon?.name ?? hostname();
  const around = new Set(enclosing(address));
  const covers = ({ target }: { target: string }): boolean => around.has(target);
  const findings = outbox.findingsOf(parseBlockTarget(address), MOST_FINDINGS);
  const accounts = new Map<string, AccountUse>();
  for (const { user: name, kind } of findings) {
    if (!name) continue;
    const account = accounts.get(name) ?? { name, failures: 0, logins: 0 };
    account[kind === 'success' ? 'logins' : 'failures']++;
    accounts.set(name, account);
  }
  const openPorts = config.hunter.never_block_ports;
  const listed = listCoversOnHost(config, state, address);
  const ofEveryPort = [
    ...[...own.inForce()].filter(covers).map((block) => ownCover(block, [hunter])),
    ...mirror.entries.covering(address).map((each) => fleetCover({ ...each, until: each.until - mirror.clockOffset })),
    ...listed.filter(({ scope }) => scope === 'all'),
  ];
  const ofOneService = listServiceBlocks(config, state)
    .filter(covers)
    .map((block): Cover => ({ ...ownCover(block, [hunter]), enforcedBy: block.ports?.length ? 'firewall' : 'guard' }));
  const blocks = [
    ...ofEveryPort.map((cover) => (openPorts.length > 0 ? { ...cover, openPorts } : cover)),
    ...ofOneService,
    ...listed.filter(({ scope }) => scope !== 'all'),
  ];
  const observed = own
    .observed()
    .filter(covers)
    .map((block) => ownCover(block, [hunter]));
  const why = {
    address,
    paused: mirror.entries.isPaused(),
    by: daemon?.dryRun ? [] : blocks,
    crawlers: namesRefusedAt(address, mirror.entries.list('agent'), mirror.clockOffset),
    allowedBy: exemptionsOf(address, allowedOnHost(config, state), [hunter]),
    observed: [...observed, ...(daemon?.dryRun ? blocks : [])].map(({ enforcedBy: _, lift: __, ...rest }) => rest),
    notices: state.notices.list(parseBlockTarget(address)),
    accounts: [...accounts.values()].sort((a, b) => b.failures - a.failures).slice(0, MOST_LINES),
    lines: findings.slice(0, MOST_LINES).map(({ at, rule, kind, line }) => ({ at, hunter, rule, kind, line })),
  };
  return concluded(why, [{ name: hunter, firewall: daemon?.firewall.backEnd }]);
}
