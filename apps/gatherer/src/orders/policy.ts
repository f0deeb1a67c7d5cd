import { MOST_POLICIES, type parsePolicy } from '@bad-ips/core/config/policy';
import { inOrder, NO_POLICY, type PolicyEntry, policyId } from '@bad-ips/core/protocol/policy';
import { UserError } from '@bad-ips/core/text/user-error';
import { type DecisionParts, decide } from './decisions.ts';
import type { PolicyChange } from './policy-change.ts';

type PolicyFile = ReturnType<typeof parsePolicy>;

/** The ids of a group's policy before and after an order. */
export interface PolicyResult {
  group: string;
  before: string;
  after: string;
}

interface PolicyOptions {
  actor: string;
  dryRun: boolean;
}

/** The fleet's policies as they would be with this file applied. */
export function proposedPolicies({ entries }: Pick<DecisionParts, 'entries'>, file: PolicyFile): PolicyEntry[] {
  const others = entries.list('policy').filter(({ key }) => key !== file.policy.key);
  if (file.isEmpty) return inOrder(others);
  if (others.length >= MOST_POLICIES) throw new UserError(`a fleet has at most ${MOST_POLICIES} policies`);
  return inOrder([...others, file.policy]);
}

function order(parts: DecisionParts, change: PolicyChange, { actor, dryRun }: PolicyOptions): PolicyResult {
  const { action, group, policy } = change;
  const idOf = (each: PolicyEntry | undefined): string => (each ? policyId([each]) : NO_POLICY);
  const [before, after] = [idOf(parts.entries.get('policy', group)), idOf(policy)];
  // Applying the same file again must not use up a step of `undo`.
  if (!dryRun && (before !== after || action === 'undo-policy'))
    decide(parts, actor, { ...change, target: `policy:${group}`, reason: `from ${before} to ${after}` });
  return { group, before, after };
}

/** `check` throws if hunters could not run the policies that would result. */
export function applyPolicy(
  parts: DecisionParts,
  file: PolicyFile,
  options: PolicyOptions & { check(policies: PolicyEntry[]): void },
): PolicyResult {
  options.check(proposedPolicies(parts, file));
  const policy = file.isEmpty ? undefined : file.policy;
  return parts.feed.transact(() => order(parts, { action: 'apply-policy', group: file.policy.key, policy }, options));
}

export function undoPolicy(parts: DecisionParts, options: PolicyOptions): PolicyResult {
  return parts.feed.transact(() => {
    const last = parts.meta.get('past_policies')?.at(-1);
    if (!last) throw new UserError('there is no change of policy to undo');
    return order(parts, { action: 'undo-policy', ...last }, options);
  });
}
