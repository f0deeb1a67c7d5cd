import { canonicalPrefix } from '@bad-ips/core/net/prefix';
import { asNumberOf, parseBlockTarget, parseTarget } from '@bad-ips/core/net/target';
import { createLog } from '@bad-ips/core/platform/log';
import { MINUTE } from '@bad-ips/core/text/duration';
import { UserError } from '@bad-ips/core/text/user-error';
import type { Command } from 'commander';
import { hasRole } from '../roles.ts';
import { printFitted } from '../terminal/fit.ts';
import { configOf, limitOf } from '../terminal/options.ts';
import { type Format, notice, printJson } from '../terminal/print.ts';

interface Flags {
  format: Format;
  actor?: string;
  action?: string;
  since?: number;
  limit?: number;
}

function localTime(at: number): string {
  return new Date(at - new Date(at).getTimezoneOffset() * MINUTE).toISOString().slice(0, 16).replace('T', ' ');
}

/** An IPv6 address is allowed as itself, and blocked as its /64. Any other text names a host or a hunter. */
function spellingsOf(text: string | undefined): (string | undefined)[] {
  const isTarget = text && (asNumberOf(text) || canonicalPrefix(text));
  return isTarget ? [...new Set([parseTarget(text), parseBlockTarget(text)])] : [text];
}

export async function showAudit(text: string | undefined, flags: Flags, command: Command): Promise<void> {
  const config = await configOf(command);
  if (!hasRole(config, 'gatherer')) throw new UserError('the gatherer keeps the audit trail; run audit on its host');
  const { openGatherer } = await import('@bad-ips/gatherer/api/state');
  const { audit } = openGatherer({ config, log: await createLog(config) });
  const limit = limitOf(flags);
  const found = spellingsOf(text).flatMap((target) => audit.trail({ ...flags, target, limit: limit + 1 }));
  const decisions = found.sort((a, b) => b.at - a.at).slice(0, limit);
  if (flags.format === 'json')
    printJson({ decisions: decisions.map((each) => ({ ...each, at: new Date(each.at).toISOString() })) });
  else if (decisions.length === 0) notice('No such order is on record.');
  else
    printFitted([
      ['WHEN', 'WHO', 'ACTION', 'TARGET', 'REASON'],
      ...decisions.map(({ at, actor, action, target, reason }) => [
        localTime(at),
        actor,
        action,
        target || '-',
        reason ?? '',
      ]),
    ]);
  if (found.length > limit) notice('There are older ones; narrow the list, or add --limit all.');
}
