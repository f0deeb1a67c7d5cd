import { setImmediate as yieldToOthers } from 'node:timers/promises';
import { sql } from '@bad-ips/core/platform/database';
import { NOTICE_SPAN } from '@bad-ips/core/protocol/notice';
import type { State } from './state.ts';

/** Rows for each transaction, so that ingest never waits long. */
const STEP = 2000;

/** Hunters within this many messages are known to be behind, rather than to have diverged. */
const FEED_KEPT = 20_000;

type RetentionParts = Pick<State, 'config' | 'db' | 'entries' | 'feedLog' | 'now'>;

async function deleteAll(
  { db }: Pick<State, 'db'>,
  table: string,
  key: string,
  rows: string,
  ...values: unknown[]
): Promise<void> {
  const step = sql(db, `DELETE FROM ${table} WHERE ${key} IN (SELECT ${key} FROM ${rows} LIMIT ${STEP})`);
  while (db.open && step.run(...values).changes > 0) await yieldToOthers();
}

/** Keeps the database bounded. SQLite reuses the freed pages. */
export async function prune(parts: RetentionParts): Promise<void> {
  const { config, db, feedLog } = parts;
  const { evidence_retention, max_evidence_rows, history_retention, feed_length } = config.gatherer;
  const now = parts.now();
  parts.entries.forgetEnded(now);
  const lastEvidence = sql<{ id: number }>(db, 'SELECT max(id) AS id FROM evidence').get()?.id ?? 0;
  const oldestFeed = feedLog.head().seq - Math.max(FEED_KEPT, feed_length);
  const old = now - history_retention;
  // Evidence arrives nearly in time order, so looking at the first rows saves an index.
  const firstEvidence = `(SELECT id, at FROM evidence ORDER BY id LIMIT ${STEP})`;
  const rules: [table: string, key: string, rows: string, value: number][] = [
    ['evidence', 'id', 'evidence WHERE id <= ?', lastEvidence - max_evidence_rows],
    ['evidence', 'id', `${firstEvidence} WHERE at < ?`, now - evidence_retention],
    ['local_blocks', 'id', 'local_blocks WHERE until < ?', old],
    ['fleet_blocks', 'id', 'fleet_blocks WHERE until < ?', old],
    ['observed_blocks', 'rowid', 'observed_blocks WHERE until < ?', now - evidence_retention],
    ['notices', 'rowid', 'notices WHERE at < ?', now - NOTICE_SPAN],
    ['false_positives', 'target', 'false_positives WHERE at < ?', old],
    ['decisions', 'id', 'decisions WHERE at < ?', old],
    ['whois_cache', 'cidr', 'whois_cache WHERE expires_at <= ?', now],
    ['feed', 'seq', 'feed WHERE seq <= ?', oldestFeed],
  ];
  for (const [table, key, rows, value] of rules) if (db.open) await deleteAll(parts, table, key, rows, value);
}
