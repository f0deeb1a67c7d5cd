import type { Config } from '@bad-ips/core/config/schema';
import { roleDir } from '@bad-ips/core/config/state-dir';
import { isLocked } from '@bad-ips/core/platform/lock';
import type { ListedAllow, ListedBlock } from '@bad-ips/core/protocol/listing';
import { AllowList } from '@bad-ips/core/trust/allow-list';
import { allowedOnHost } from '../blocking/desired-set.ts';
import { closedPorts, isWebService } from '../blocking/service-ports.ts';
import { configInForce } from '../policy/host-policy.ts';
import type { DaemonState } from '../store/daemon-state.ts';
import { readMeta, updateMeta } from '../store/meta.ts';
import type { HunterStore } from '../store/state.ts';
import { siegesOnHost } from '../traffic/sieges.ts';
import { listsOnHost } from './lists.ts';

export function saveDaemonState({ db }: HunterStore, state: DaemonState): void {
  updateMeta(db, 'daemon', state);
}

export function lastDaemonState({ db }: HunterStore): DaemonState | undefined {
  return readMeta(db, 'daemon');
}

export function listServiceBlocks(own: Config, { db, serviceBlocks }: HunterStore): ListedBlock[] {
  const config = configInForce(own, { db });
  const listening = readMeta(db, 'listening') ?? {};
  return serviceBlocks.inForce().flatMap(({ target, service, reason, until }): ListedBlock[] => {
    const ports = closedPorts(config, listening, service);
    // With all its ports in never_block_ports, only the guard could enforce it.
    if (ports.length === 0 && !(config.guard.listen && isWebService(config, service))) return [];
    return [{ target, origin: 'local', service, scope: 'service', ports, reason, until }];
  });
}

export function listBlocks(config: Config, state: HunterStore): ListedBlock[] {
  const { entries, clockOffset } = state.mirror;
  const blocks = new Map<string, ListedBlock>();
  for (const { target, service, reason, until } of state.own.inForce()) {
    blocks.set(target, { target, origin: 'local', service, scope: 'all', reason, until });
  }
  for (const { key: target, origin, service, reason, until, confidence, flagged } of entries.each('block')) {
    const latest = Math.max(until - clockOffset, blocks.get(target)?.until ?? 0);
    blocks.set(target, { target, origin, service, scope: 'all', reason, until: latest, confidence, flagged });
  }
  for (const { key: target, reason, until } of entries.each('network')) {
    if (!blocks.has(target))
      blocks.set(target, {
        target,
        origin: 'network',
        service: 'network',
        scope: 'all',
        reason,
        until: until - clockOffset,
      });
  }
  const allowList = new AllowList(allowedOnHost(config, state));
  const listed = [...blocks.values(), ...listServiceBlocks(config, state)].filter(
    ({ target }) => !allowList.why(target),
  );
  return lastDaemonState(state)?.dryRun ? listed.map((block) => ({ ...block, dryRun: true })) : listed;
}

export function listObserved({ own }: HunterStore): ListedBlock[] {
  return own
    .observed()
    .map(({ target, service, scope, reason, until }) => ({ target, origin: 'local', service, scope, reason, until }));
}

export function listAllowed({ own, mirror }: HunterStore): ListedAllow[] {
  return [...own.allowed(), ...mirror.entries.listAllowed()];
}

export function hunterStatus(config: Config, state: HunterStore) {
  const { outbox, mirror } = state;
  const running = isLocked(roleDir(config, 'hunter'));
  const last = lastDaemonState(state);
  const pauseEnd = mirror.entries.get('pause', '')?.until;
  return {
    running,
    name: last?.name,
    paused: mirror.entries.isPaused(),
    pausedUntil: pauseEnd && pauseEnd - mirror.clockOffset,
    problems: (running && last?.problems) || [],
    firewall: last?.firewall,
    dryRun: last?.dryRun ?? false,
    sources: last?.sources ?? [],
    policy: readMeta(state.db, 'policy')?.status,
    blocks: listBlocks(config, state).length,
    ...listsOnHost(config, state),
    sieges: siegesOnHost(config, state),
    notices: state.notices.list(),
    outboxDepth: last?.name ? outbox.depth() : 0,
    feedPosition: mirror.position.seq,
    clockOffset: mirror.clockOffset,
  };
}

export type HunterStatusReport = ReturnType<typeof hunterStatus>;
