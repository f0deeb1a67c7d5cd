import { OutsideClient, OutsideError, statusError } from '@bad-ips/core/platform/outside-client';
import { every, type Service, ServiceGroup } from '@bad-ips/core/platform/service';
import type { Evidence } from '@bad-ips/core/protocol/finding';
import { TRAIT } from '@bad-ips/core/protocol/traits';
import { DAY, HOUR, MINUTE } from '@bad-ips/core/text/duration';
import { describeError } from '@bad-ips/core/text/user-error';
import { admit } from '@bad-ips/scoring/lists/admission';
import { caseOf } from '@bad-ips/scoring/review/case';
import { reportable } from '@bad-ips/scoring/review/reportable';
import { dossierOf } from '../blocks/cases.ts';
import { endpoint } from '../outside/source.ts';
import type { State } from '../store/state.ts';

const BUDGET = 'abuseipdb reports';
/** Time for a later review to retract the block. */
const SETTLING = 5 * MINUTE;
const MOST_A_ROUND = 50;

type Parts = Pick<
  State,
  'allowList' | 'audit' | 'budgets' | 'config' | 'entries' | 'evidence' | 'fleetBlocks' | 'localBlocks' | 'meta' | 'now'
>;

/** AbuseIPDB's categories, for services that are known to need a handshake. It takes nothing seen over UDP. */
function kindOf({ service, traits, kind }: Evidence): { what: string; categories: number[] } | undefined {
  if (traits & TRAIT.refusal) return undefined;
  if (service === 'ssh') return { what: 'SSH login attempts or probes', categories: [18, 22] };
  if (traits & TRAIT.mail) return { what: 'mail login attempts or probes', categories: [18] };
  if (!(traits & TRAIT.web)) return undefined;
  return kind === 'probe'
    ? { what: 'probes of a web site', categories: [21] }
    : { what: 'web login attempts', categories: [18, 21] };
}

/** Comments are public, so this one holds no text from a log. */
function formOf(parts: Parts, target: string): Record<string, string> | undefined {
  const attempts = reportable(caseOf(dossierOf(parts, target), parts.now()), (each) => kindOf(each) !== undefined);
  const [first, last] = [attempts[0], attempts.at(-1)];
  if (!first || !last || !admit(last.ip) || parts.allowList().why(last.ip)) return undefined;
  const kinds = attempts.flatMap((each) => kindOf(each) ?? []);
  const [from, timestamp] = [new Date(first.at).toISOString(), new Date(last.at).toISOString()];
  return {
    ip: last.ip,
    categories: [...new Set(kinds.flatMap(({ categories }) => categories))].join(','),
    comment: `${[...new Set(kinds.map(({ what }) => what))].join(', ')}: ${attempts.length} from ${from} to ${timestamp}`,
    timestamp,
  };
}

async function send({ config }: Parts, client: OutsideClient, form: Record<string, string>): Promise<void> {
  const { abuseipdb_url, abuseipdb_key } = config.ai_analysis;
  const headers = { key: abuseipdb_key, accept: 'application/json' };
  const response = await client.text({ url: endpoint(abuseipdb_url, '/report'), headers, form });
  const { status } = response;
  // A repeat of one address also gets 429, but leaves quota.
  const remaining = response.headers['x-ratelimit-remaining'];
  const isRepeat = status === 429 && (remaining ? Number(remaining) > 0 : !response.headers['retry-after']);
  if (status !== 200 && status !== 422 && !isRepeat) throw statusError(response);
}

/** Reports the fleet's blocks in order. One that fails is tried again later. */
export async function reportAbuse(parts: Parts, client: OutsideClient): Promise<void> {
  const { budgets, config, fleetBlocks, meta, now } = parts;
  const after = meta.get('abuse_reported') ?? 0;
  for (const { id, target } of fleetBlocks.reviewedAfter(after, now() - DAY, now() - SETTLING, MOST_A_ROUND)) {
    const budget = budgets.today(BUDGET);
    if (budget.next_at > now() || budget.spent >= config.ai_analysis.abuseipdb_reports_per_day) return;
    const form = formOf(parts, target);
    if (form) {
      // An address may be reported once in 15 minutes, and a request that got no answer may have arrived.
      const spent = { ...budget, spent: budget.spent + 1, next_at: now() + 16 * MINUTE };
      budgets.put(BUDGET, spent);
      const failure = await send(parts, client, form).catch((error: unknown) => error);
      if (client.signal.aborted) return;
      if (failure) {
        const asked = Math.min(DAY + HOUR, (failure instanceof OutsideError && failure.retryAfter) || 0);
        budgets.put(BUDGET, {
          ...spent,
          next_at: Math.max(spent.next_at, now() + asked),
          error: describeError(failure),
        });
        return;
      }
      budgets.put(BUDGET, { ...spent, next_at: 0, error: null });
    }
    meta.set('abuse_reported', id);
  }
}

function whyOff({ config }: Pick<State, 'config'>): string | undefined {
  if (config.global.offline) return 'offline = 1';
  return config.ai_analysis.abuseipdb_key ? undefined : 'needs abuseipdb_key';
}

/** A row of `status`, once the operator has opted in. */
export function abuseReportStatus(parts: Pick<State, 'budgets' | 'config'>) {
  const { abuseipdb_report, abuseipdb_reports_per_day } = parts.config.ai_analysis;
  if (!abuseipdb_report) return [];
  const off = whyOff(parts);
  const { spent, error } = parts.budgets.today(BUDGET);
  const use = `${spent} of ${abuseipdb_reports_per_day} today${error ? `; ${error}` : ''}`;
  return [{ name: BUDGET, on: !off, detail: off ?? use }];
}

export function startAbuseReports(parts: Parts & Pick<State, 'log'>): Service {
  const group = new ServiceGroup();
  if (!parts.config.ai_analysis.abuseipdb_report || whyOff(parts)) return group;
  const client = group.add(new OutsideClient(parts.config));
  group.add(every(MINUTE, 'reporting to AbuseIPDB', parts.log, () => reportAbuse(parts, client))).runNow();
  return group;
}
