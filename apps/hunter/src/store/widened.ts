import { isWidened } from '@bad-ips/core/net/shared';
import { sql, writeTransaction } from '@bad-ips/core/platform/database';
import type { Entry } from '@bad-ips/core/protocol/feed';
import { narrowed } from '@bad-ips/core/protocol/narrowed';
import type { HunterStore } from './state.ts';

/** Ends the blocks that an earlier version put on NAT64's or Teredo's clients wholesale. Operators' blocks stand. */
export function endWidenedBlocks({ db, mirror }: HunterStore): void {
  const own = sql<{ target: string }>(db, "SELECT target FROM blocks WHERE target GLOB '*/64' AND service != 'manual'");
  const fed = sql<{ entry: string }>(
    db,
    "SELECT entry FROM entries WHERE kind = 'network' OR (kind = 'block' AND key GLOB '*/64')",
  );
  writeTransaction(db, () => {
    for (const { target } of own.all())
      if (isWidened(target)) sql(db, 'DELETE FROM blocks WHERE target = ?').run(target);
    for (const row of fed.all()) {
      const stored: Entry = JSON.parse(row.entry);
      const entry = narrowed(stored);
      if (!entry) mirror.entries.apply({ op: 'remove', kind: stored.kind, key: stored.key });
      else if (JSON.stringify(entry) !== row.entry) mirror.entries.apply({ op: 'put', entry });
    }
  });
}
