import { VERSION } from '@bad-ips/core/platform/version';
import { NO_POLICY, policiesFor, policyId } from '@bad-ips/core/protocol/policy';
import type { State } from '../store/state.ts';
import type { HunterCondition } from './conditions.ts';

export interface Differences {
  /** The policies that it should run. Those that it does run are in its status. */
  wantedPolicy: string;
  policyState: 'current' | 'overridden' | 'pending' | 'refused' | 'unsupported';
  /** From the gatherer's version, from its wanted policy, or from the sources of most hunters in the same groups. */
  differs: ('version' | 'policy' | 'sources')[];
}

function policyStateOf({ status }: HunterCondition, wanted: string): Differences['policyState'] {
  const policy = status?.policy;
  if (policy?.error) return 'refused';
  if ((policy?.id ?? NO_POLICY) === wanted) return policy?.overridden.length ? 'overridden' : 'current';
  return status && !policy ? 'unsupported' : 'pending';
}

/** The value that more than half have, if there is one. */
function usualOf(values: readonly string[]): string | undefined {
  const middle = values.toSorted()[values.length >> 1];
  return values.filter((each) => each === middle).length > values.length / 2 ? middle : undefined;
}

export function withDifferences(
  { entries }: Pick<State, 'entries'>,
  hunters: readonly HunterCondition[],
): (HunterCondition & Differences)[] {
  const policies = entries.list('policy');
  const setups = hunters.map((hunter) => ({
    hunter,
    wantedPolicy: policyId(policiesFor(hunter.name, policies)),
    sources: hunter.status?.sources && JSON.stringify(hunter.status.sources.map(({ source }) => source).sort()),
  }));
  const usualSources = new Map(
    [...new Set(setups.map(({ wantedPolicy }) => wantedPolicy))].map((id) => [
      id,
      usualOf(setups.flatMap(({ wantedPolicy, sources }) => (wantedPolicy === id && sources) || [])),
    ]),
  );
  return setups.map(({ hunter, wantedPolicy, sources }) => {
    const policyState = policyStateOf(hunter, wantedPolicy);
    const usual = usualSources.get(wantedPolicy);
    const differs: Differences['differs'] = [];
    if (hunter.status && hunter.status.version !== VERSION) differs.push('version');
    if (policyState !== 'current') differs.push('policy');
    if (sources && usual && sources !== usual) differs.push('sources');
    return { ...hunter, wantedPolicy, policyState, differs };
  });
}
