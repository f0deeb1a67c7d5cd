import type { ListedBlock } from '@bad-ips/core/protocol/listing';
import type { State } from '../store/state.ts';

/** What hunters would have blocked, but for a dry run or a rule that only observes. */
export function listObserved({ observedBlocks }: Pick<State, 'observedBlocks'>): ListedBlock[] {
  return observedBlocks.list();
}

/** Every block in force: the fleet's, then those that stayed on their hunters. */
export function listBlocks(parts: Pick<State, 'allowList' | 'entries' | 'localBlocks' | 'members'>): ListedBlock[] {
  const { entries, localBlocks, members } = parts;
  const local = localBlocks.list();
  const blocks = new Map(local.filter(({ scope }) => scope === 'all').map((block) => [block.target, block]));
  for (const { hunter, prefixes } of members.ownLists()) {
    for (const { target, reason, until } of prefixes) {
      const hunters = [...(blocks.get(target)?.hunters ?? []), hunter];
      blocks.set(target, { target, origin: 'local', service: 'manual', scope: 'all', reason, until, hunters });
    }
  }
  for (const { key: target, origin, service, reason, until, confidence, flagged } of entries.list('block')) {
    const hunters = blocks.get(target)?.hunters ?? [];
    blocks.set(target, { target, origin, service, scope: 'all', reason, until, confidence, flagged, hunters });
  }
  for (const { key: target, reason, until } of entries.list('network')) {
    if (!blocks.has(target))
      blocks.set(target, { target, origin: 'network', service: 'network', scope: 'all', reason, until });
  }
  const narrow = local.filter(({ target, scope }) => scope === 'service' && !entries.get('block', target));
  const allowList = parts.allowList();
  return [...blocks.values(), ...narrow].filter(({ target }) => !allowList.why(target));
}
