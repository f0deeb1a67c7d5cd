import type { Config } from '@bad-ips/core/config/schema';
import { inOrder, NO_POLICY, type PolicyEntry, policyId } from '@bad-ips/core/protocol/policy';
import { counted } from '@bad-ips/core/text/counted';
import { formatDuration } from '@bad-ips/core/text/duration';
import { printable } from '@bad-ips/core/text/printable';
import type { GathererStatus } from '@bad-ips/gatherer/api/status';
import { hanging } from '../terminal/fit.ts';
import { type Format, print, printJson, printTable, someOf } from '../terminal/print.ts';
import type { Outcome, Trial } from './trial.ts';

type Hunters = GathererStatus['hunters'];

const MOST_ROWS = 50;

function listed(policies: readonly PolicyEntry[]) {
  return inOrder(policies).map((each) => ({
    id: policyId([each]),
    group: each.key,
    hunters: each.hunters,
    text: each.text,
  }));
}

function printPolicies(policies: readonly PolicyEntry[]): void {
  if (policies.length === 0) print('No policy is set.\n');
  for (const { id, text } of listed(policies))
    print(`${`# ${id}\n${text.trim()}`.split(/\r?\n/).map(printable).join('\n')}\n`);
}

export function showFleetPolicy(policies: readonly PolicyEntry[], all: Hunters, format: Format): void {
  const hunters = all.map(({ name, status, wantedPolicy, policyState, differs }) => ({
    name,
    version: status?.version ?? null,
    policy: status?.policy?.id ?? NO_POLICY,
    wantedPolicy,
    policyState,
    error: status?.policy?.error,
    overridden: status?.policy?.overridden ?? [],
    sources: status?.sources?.map(({ source }) => source) ?? null,
    differs,
  }));
  if (format === 'json') {
    printJson({ policies: listed(policies), hunters });
    return;
  }
  printPolicies(policies);
  printTable([
    ['HUNTER', 'VERSION', 'POLICY', 'STATE', 'SOURCES', 'DIFFERS IN'],
    ...hunters.map(({ name, version, policy, policyState, sources, differs }) => [
      name,
      version ?? '-',
      policy,
      policyState,
      sources?.length ?? '-',
      differs.join(', '),
    ]),
  ]);
  for (const { name, error, overridden, sources, differs } of hunters) {
    if (error) print(printable(`${name} cannot use the latest policy: ${error}`));
    if (overridden.length > 0) print(printable(`${name} keeps its own ${overridden.join(', ')}`));
    if (differs.includes('sources')) print(printable(`${name} reads ${someOf(sources ?? []) || 'nothing'}`));
  }
}

export async function showHostPolicy(config: Config, format: Format): Promise<void> {
  const { openState, readMeta } = await import('@bad-ips/hunter/api/state');
  const kept = readMeta(openState(config).db, 'policy');
  const { id = NO_POLICY, error, overridden = [] } = kept?.status ?? {};
  const policies = kept && id !== NO_POLICY ? kept.policies : [];
  if (format === 'json') return printJson({ policies: listed(policies), policy: id, error, overridden });
  printPolicies(policies);
  if (error) print(`This host cannot use the latest policy: ${error}`);
  if (overridden.length > 0) print(`This host keeps its own ${overridden.join(', ')}`);
}

function printOutcomes(title: string, outcomes: readonly Outcome[]): void {
  const words = { none: 'no block', service: 'one service', all: 'every port' };
  print(`\n${title}: ${new Set(outcomes.map(({ target }) => target)).size}`);
  if (outcomes.length === 0) return;
  printTable([
    ['TARGET', 'WHO', 'HUNTER', 'SERVICE', 'NOW', 'WITH THE FILE'],
    ...outcomes
      .slice(0, MOST_ROWS)
      .map(({ target, known, hunter, service, before, after }) => [
        target,
        known ? 'KNOWN' : 'stranger',
        hunter,
        service,
        words[before],
        words[after],
      ]),
  ]);
  if (outcomes.length > MOST_ROWS) print(`and ${outcomes.length - MOST_ROWS} more rows; --format json has all`);
}

export function printTrial(trial: Trial, format: Format): void {
  if (format === 'json') {
    printJson(trial);
    return;
  }
  const { findings, hunters, span } = trial;
  print(
    `Replayed ${findings} findings of the last ${formatDuration(span)}, from ${counted(hunters.length, 'hunter')}. Nothing was changed.`,
  );
  printOutcomes('Newly blocked, or more widely', trial.blocked);
  printOutcomes('Spared, or blocked more narrowly', trial.spared);
  print('\nWhat stored evidence cannot tell:');
  for (const each of trial.cannotTell) print(hanging('- ', each));
}
