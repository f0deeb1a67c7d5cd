import { createReadStream } from 'node:fs';
import { buffer } from 'node:stream/consumers';
import { parseConfig } from '@bad-ips/core/config/load';
import { MAX_POLICY_BYTES, parsePolicy } from '@bad-ips/core/config/policy';
import { createLog } from '@bad-ips/core/platform/log';
import { EVERY_HUNTER, namesHunter, type PolicyEntry, policiesFor, policyId } from '@bad-ips/core/protocol/policy';
import { DAY } from '@bad-ips/core/text/duration';
import { describeError, UserError } from '@bad-ips/core/text/user-error';
import type { PolicyResult } from '@bad-ips/gatherer/api/policy';
import { checkPolicies } from '@bad-ips/hunter/api/policy';
import type { Command } from 'commander';
import { actorName } from '../operator/session.ts';
import { roleHere } from '../roles.ts';
import { configOf, isDryRun } from '../terminal/options.ts';
import { type Format, notice, print, printJson } from '../terminal/print.ts';
import { printTrial, showFleetPolicy, showHostPolicy } from './show.ts';
import { tryPolicies } from './trial.ts';

interface Options {
  format: Format;
  last?: number;
  local?: boolean;
}

async function readPolicy(file: string): Promise<ReturnType<typeof parsePolicy>> {
  const bytes = await buffer(createReadStream(file, { end: MAX_POLICY_BYTES })).catch((error) => {
    throw new UserError(`cannot read ${file}: ${describeError(error).replace(`${file}: `, '')}`);
  });
  return parsePolicy(bytes.toString(), file);
}

/** Checks each mix that a hunter has, and each group, which may gain its first member later. */
function checkMixes(policies: readonly PolicyEntry[], hunters: readonly string[]): void {
  const mixes = [
    ...policies.map((policy) => policies.filter((each) => each === policy || each.key === EVERY_HUNTER)),
    ...hunters.map((name) => policiesFor(name, policies)),
  ];
  for (const mix of new Map(mixes.map((each) => [policyId(each), each])).values()) checkPolicies(parseConfig(), mix);
}

function printResult(result: PolicyResult, format: Format, dryRun: boolean): void {
  const { group, before, after } = result;
  if (format === 'json') printJson({ ...result, dryRun });
  else if (before === after) print(`The policy of the group ${group} is ${after} already.`);
  else if (dryRun) print(`The policy of the group ${group} would go from ${before} to ${after}. Nothing was changed.`);
  else print(`The policy of the group ${group} went from ${before} to ${after}. See who runs it: bad_ips policy show`);
}

export async function runPolicy(
  action: 'show' | 'try' | 'apply' | 'undo',
  path: string | undefined,
  { format, last = 7 * DAY, local }: Options,
  command: Command,
): Promise<void> {
  const takesFile = action === 'try' || action === 'apply';
  if (takesFile !== (path !== undefined)) throw new UserError(`policy ${action} takes ${takesFile ? 'a' : 'no'} file`);
  const config = await configOf(command);
  const role = roleHere(config, local);
  if (action === 'show' && role === 'hunter') return showHostPolicy(config, format);
  if (role !== 'gatherer')
    throw new UserError(`policy is the fleet's; run policy ${action} on the gatherer's host, without --local`);

  const { openGatherer } = await import('@bad-ips/gatherer/api/state');
  const { gathererStatus } = await import('@bad-ips/gatherer/api/status');
  const { applyPolicy, proposedPolicies, undoPolicy } = await import('@bad-ips/gatherer/api/policy');
  const gatherer = openGatherer({ config, log: await createLog(config) });
  const { hunters } = gathererStatus(gatherer);
  if (action === 'show') return showFleetPolicy(gatherer.entries.list('policy'), hunters, format);
  const options = { actor: actorName(), dryRun: isDryRun(command) };
  if (path === undefined) return printResult(undoPolicy(gatherer, options), format, options.dryRun);

  const file = await readPolicy(path);
  const names = hunters.map(({ name }) => name);
  const check = (policies: PolicyEntry[]): void => checkMixes(policies, names);
  const unknown = file.policy.hunters.filter((member) => !names.some((name) => namesHunter(member, name)));
  if (unknown.length > 0) notice(`No enrolled hunter matches ${unknown.join(', ')}.`);
  if (action === 'apply')
    return printResult(applyPolicy(gatherer, file, { ...options, check }), format, options.dryRun);
  const proposed = proposedPolicies(gatherer, file);
  check(proposed);
  printTrial(tryPolicies(gatherer, hunters, proposed, last), format);
}
