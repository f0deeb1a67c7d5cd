import type { HunterStatus } from './batch.ts';

export interface HostFault {
  kind: 'firewall failing' | 'cannot block' | 'reads nothing' | 'source failing' | 'policy refused';
  detail: string;
}

/** Why a host is less protected than its operator believes. Health checks, `status` and reports all ask here. */
export function faultsOf(
  status: Pick<HunterStatus, 'firewallError' | 'cannotBlock' | 'sources' | 'policy'>,
): HostFault[] {
  const { firewallError, cannotBlock, sources, policy } = status;
  const faults: HostFault[] = [];
  if (firewallError) faults.push({ kind: 'firewall failing', detail: firewallError });
  if (cannotBlock) faults.push({ kind: 'cannot block', detail: cannotBlock });
  if (policy?.error)
    faults.push({ kind: 'policy refused', detail: `it keeps the policy ${policy.id}: ${policy.error}` });
  if (!sources) return faults;
  const failing = sources.filter(({ error }) => error);
  const [first] = failing;
  const more = failing.length > 1 ? `, and ${failing.length - 1} more` : '';
  const detail = first ? `cannot read ${first.source}: ${first.error}${more}` : 'it has found no log to follow';
  if (failing.length === sources.length) faults.push({ kind: 'reads nothing', detail });
  else if (first) faults.push({ kind: 'source failing', detail });
  return faults;
}
