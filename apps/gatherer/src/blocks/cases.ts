import type { Dossier } from '@bad-ips/scoring/review/case';
import type { State } from '../store/state.ts';

/** A target's stored evidence. Hunters that are revoked or past their rate limit have no say in it. */
export function dossierOf(
  { audit, entries, evidence, localBlocks }: Pick<State, 'audit' | 'entries' | 'evidence' | 'localBlocks'>,
  target: string,
): Dossier {
  const falsePositiveAt = audit.falsePositiveAt(target);
  return {
    failures: (since, upTo, most) => evidence.failures(target, since, upTo, most),
    logins: (since, most) => evidence.logins(target, since, most),
    blocksEndedBy: (at) => localBlocks.countEndedBy(target, at),
    blockedAt: (at) => localBlocks.scopeAt(target, at),
    settledAt: Math.max(falsePositiveAt ?? 0, entries.liftedAt(target)),
    falsePositiveAt,
  };
}
