import type { Config } from '@bad-ips/core/config/schema';
import { writeTransaction } from '@bad-ips/core/platform/database';
import { resolveEach, stillListed } from '@bad-ips/core/trust/named-hosts';
import { readMeta, updateMeta } from '../store/meta.ts';
import type { HunterStore } from '../store/state.ts';

/** Resolves the host names that this host allows. Answers are stored, so they also serve a start without DNS. */
export function resolveAllowed(config: Config, { db, own }: HunterStore, answered: () => void): Promise<void> {
  const listed = (): string[] => [...config.global.never_block_cidrs, ...own.allowed().map(({ target }) => target)];
  return resolveEach(listed(), (name, addresses) => {
    if (!db.open || `${readMeta(db, 'resolved')?.[name]}` === `${addresses}`) return;
    writeTransaction(db, () =>
      updateMeta(db, 'resolved', stillListed({ ...readMeta(db, 'resolved'), [name]: addresses }, listed())),
    );
    answered();
  });
}
