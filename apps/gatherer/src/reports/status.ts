import { roleDir } from '@bad-ips/core/config/state-dir';
import { sql } from '@bad-ips/core/platform/database';
import { isLocked } from '@bad-ips/core/platform/lock';
import { readMeta, updateMeta } from '@bad-ips/core/platform/meta';
import { hunterConditions } from '../members/conditions.ts';
import type { Gatherer } from '../gatherer.ts';
import { setAsideCount } from '../store/set-aside.ts';
import { reviewStatus } from '../review/status.ts';

interface DaemonState {
  problems: string[];
  queueDepth: number;
}

/** What only the daemon knows reaches `status` through the database. */
export function saveDaemonState({ db }: Gatherer, state: DaemonState): void {
  updateMeta(db, 'daemon', state);
}

export function gathererStatus(gatherer: Gatherer) {
  const { db, config, now, entries, feed } = gatherer;
  const running = isLocked(roleDir(config, 'gatherer'));
  const daemon = running ? readMeta<DaemonState>(db, 'daemon') : undefined;
  const counts = sql<{ blocks: number; flagged: number }>(
    db,
    'SELECT count(*) AS blocks, total(flagged) AS flagged FROM fleet_blocks WHERE until > ?',
  ).get(now());
  return {
    running,
    paused: entries.isPaused(),
    problems: daemon?.problems ?? [],
    queueDepth: daemon?.queueDepth ?? 0,
    blocks: counts?.blocks ?? 0,
    flagged: counts?.flagged ?? 0,
    networks: entries.list('network').length,
    feedHead: feed.head().seq,
    setAside: setAsideCount(gatherer),
    hunters: hunterConditions(gatherer),
    review: reviewStatus(gatherer),
  };
}

export type GathererStatus = ReturnType<typeof gathererStatus>;
