import { hostNameOf, MOST_HOST_NAMES } from '@bad-ips/core/net/host-name';
import { parsePrefix } from '@bad-ips/core/net/prefix';
import { PrefixTable } from '@bad-ips/core/net/prefix-table';
import type { OrderResult } from '@bad-ips/core/protocol/orders';
import { describeError, UserError } from '@bad-ips/core/text/user-error';
import { type Resolved, resolveNow } from '@bad-ips/core/trust/named-hosts';
import type { Command } from 'commander';
import { notice, print, printJson } from '../terminal/print.ts';
import type { Action } from './early.ts';
import { readListing } from './list.ts';
import { carryOut, type Flags, type Request, requestOf } from './orders.ts';
import { readTargets } from './target-file.ts';

/** A file's orders. Unlike those of the command line, a bad one does not hold up the others. */

/** Above the longest host name. */
const LONGEST_TARGET = 300;
/** Waiting orders are one JSON file, which each order searches. */
const MOST_BEFORE_START = 1000;
const MOST_SHOWN = 100;

type Refuse = (text: string, why: string) => void;

async function resolveNames(targets: string[], refuse: Refuse): Promise<Resolved> {
  const resolved: Resolved = {};
  for (const [i, text] of targets.filter(hostNameOf).entries()) {
    try {
      if (i >= MOST_HOST_NAMES) throw new UserError(`the allow list holds at most ${MOST_HOST_NAMES} host names`);
      Object.assign(resolved, await resolveNow([hostNameOf(text) ?? text]));
    } catch (error) {
      refuse(text, describeError(error));
    }
  }
  return resolved;
}

/** One pass over the blocks that are left is far quicker than a search for each target. */
async function noteCovers({ config, local }: Request, results: OrderResult[]): Promise<void> {
  const left = new PrefixTable<string>();
  for (const { target } of (await readListing(config, local)).blocks) {
    const prefix = parsePrefix(target);
    if (prefix) left.set(prefix, target);
  }
  for (const result of results) {
    const cover = parsePrefix(result.target) && left.lookup(result.target);
    result.coveredBy = cover ? [cover] : [];
  }
}

function summary({ action, role }: Request, results: OrderResult[]): string {
  const place = role === 'gatherer' ? 'the fleet' : 'this host';
  const count = `${results.length} ${results.length === 1 ? 'target' : 'targets'}`;
  const lifted = `Blocks lifted: ${results.reduce((sum, each) => sum + each.lifted.length, 0)}.`;
  if (action === 'block') return `Blocked ${count} on ${place}.`;
  if (action === 'disallow') return `Took ${count} off the allow list of ${place}.`;
  return `${action === 'allow' ? 'Allowed' : 'Unblocked'} ${count} on ${place}. ${lifted}`;
}

export async function giveOrdersFromFile(action: Action, file: string, flags: Flags, command: Command): Promise<void> {
  const request = await requestOf(action, [], flags, command);
  const lines = await readTargets(file);
  if (!request.role && lines.length > MOST_BEFORE_START)
    throw new UserError(
      `start a hunter or a gatherer first; until then a file holds at most ${MOST_BEFORE_START} targets`,
    );
  const refused = new Map<string, string>();
  const refuse: Refuse = (text, why) => void refused.set(text, why);
  const texts = [...new Set(lines.map(({ text }) => text))];
  for (const text of texts) if (text.length > LONGEST_TARGET) refuse(text, 'too long for a target');
  const resolved = action === 'allow' ? await resolveNames(texts, refuse) : undefined;
  const results = await carryOut({
    ...request,
    targets: texts.filter((text) => !refused.has(text)),
    options: { ...request.options, resolved, bulk: true },
    refuse,
  });
  const { dryRun, local } = request;
  if (action === 'unblock' && !dryRun) await noteCovers(request, results);

  const errors = lines.flatMap(({ line, text }) => (refused.has(text) ? { line, error: refused.get(text) } : []));
  if (flags.format === 'json') printJson({ scope: local ? 'host' : 'fleet', dryRun, results, errors });
  else print(`${dryRun ? 'Dry run: ' : ''}${summary(request, results)}`);
  const covered = results.filter(({ coveredBy }) => coveredBy?.length);
  if (covered[0])
    notice(`Still inside a wider block: ${covered.length}. \`bad_ips why ${covered[0].target}\` shows the first.`);
  for (const { line, error } of errors.slice(0, MOST_SHOWN)) notice(`line ${line}: ${error}`);
  if (errors.length === 0) return;
  notice(`Lines left out: ${errors.length}${errors.length > MOST_SHOWN ? '; --format json lists them all' : ''}.`);
  process.exitCode = 1;
}
