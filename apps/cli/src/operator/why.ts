import type { Config } from '@bad-ips/core/config/schema';
import { stateDir } from '@bad-ips/core/config/state-dir';
import { parseTarget } from '@bad-ips/core/net/target';
import { createLog } from '@bad-ips/core/platform/log';
import { headlineOf, sentencesOf, type Why } from '@bad-ips/core/protocol/why';
import { hasRole, roleHere } from '../roles.ts';
import { labelled } from '../terminal/fit.ts';
import { type Format, notice, print, printJson } from '../terminal/print.ts';

export async function readWhy(config: Config, text: string, local = false): Promise<Why> {
  const address = parseTarget(text);
  const role = roleHere(config, local);
  if (role === 'gatherer') {
    const { openGatherer } = await import('@bad-ips/gatherer/api/state');
    const { whyOnFleet } = await import('@bad-ips/gatherer/api/orders');
    return whyOnFleet(openGatherer({ config, log: await createLog(config) }), address);
  }
  if (!role) {
    notice(`Nothing has run with the state folder ${stateDir(config)}, so bad_ips blocks nobody here.`);
    return {
      blocked: false,
      dropped: false,
      watching: [],
      address,
      paused: false,
      by: [],
      allowedBy: [],
      observed: [],
      notices: [],
      crawlers: [],
      accounts: [],
      lines: [],
    };
  }
  const { openState, whyOnHost } = await import('@bad-ips/hunter/api/state');
  return whyOnHost({ config, state: openState(config) }, address);
}

/** The notes say why it only watches, and whether an earlier run's drops are still in the kernel. */
async function noteWatchingHunter(config: Config): Promise<void> {
  if (!hasRole(config, 'hunter')) return;
  const { openState, lastDaemonState } = await import('@bad-ips/hunter/api/state');
  const firewall = lastDaemonState(openState(config))?.firewall;
  if (firewall?.backEnd !== 'none') return;
  for (const note of firewall.notes) notice(`This host's hunter says: ${note}.`);
}

function rowsOf(why: Why): [label: string, text: string][] {
  const rows: [string, string][] = sentencesOf(why, Date.now()).map(({ label, text }) => [label, text]);
  for (const { hunter, line } of why.lines.toReversed()) rows.push([`Log of ${hunter}`, line]);
  if (why.lines.length === 0 && why.by.some(({ origin }) => origin === 'review'))
    rows.push(['Log', "the lines behind a fleet block are kept on the gatherer's host"]);
  return rows;
}

export function formatWhy(why: Why): string {
  return [`${why.address} is ${headlineOf(why)}.`, ...labelled(rowsOf(why))].join('\n');
}

export async function showWhy(config: Config, text: string, flags: { format: Format; local?: boolean }): Promise<void> {
  const why = await readWhy(config, text, flags.local);
  if (flags.format === 'json') printJson(why);
  else print(formatWhy(why));
  await noteWatchingHunter(config);
}
