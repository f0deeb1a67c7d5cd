import { targetOf } from '@bad-ips/core/net/address';
import { OutsideClient } from '@bad-ips/core/platform/outside-client';
import type { WithFeed } from '../feed/feed.ts';
import { refreshLists } from '../intel/lists/lists.ts';
import { SOURCES, whyOff } from '../intel/reputation/registry.ts';
import type { State } from '../store/state.ts';
import { networkVerdicts } from './analysis.ts';
import type { AssessParts } from './assess.ts';
import { assess } from './assess.ts';
import { investigate } from './jobs/investigate.ts';
import { planJob, recordAnswers, sourcesToAsk } from './jobs/plan.ts';
import type { WithReviewer } from './reviewer.ts';
import { listStatus } from './status.ts';

type AnalyzeParts = Pick<State, 'allowList' | 'budgets' | 'log'> & WithFeed & WithReviewer & AssessParts;

/** Asks every source that is on about an address, and stores the answers. */
export async function askSources(parts: AnalyzeParts, ip: string): Promise<void> {
  const { config, log, feed, reviewer } = parts;
  const client = new OutsideClient(config);
  try {
    await Promise.all([refreshLists(config, client, log), parts.listScores.load(parts, client)]);
    const assessment = assess(parts, targetOf(ip), ip);
    // The operator asked, so each source is worth its quota, and one that failed gets another try.
    const sources = reviewer.sources
      .filter(({ kind }) => kind !== 'ai' || assessment.facts.evidence.length > 0)
      .map((source) => ({ ...source, worthAsking: undefined }));
    const answers = assessment.answers.filter(({ status }) => status !== 'failed');
    const job = feed.transact(() => planJob(parts, assessment, sourcesToAsk(sources, { ...assessment, answers })));
    const found = await investigate(job, config, client);
    feed.transact(() => recordAnswers(parts, job, found));
  } finally {
    await client.stop();
  }
}

export function describeAddress(parts: AnalyzeParts, ip: string) {
  const { target, asn, facts, answers, review } = assess(parts, targetOf(ip), ip);
  const origin = parts.routing.originOf(ip);
  const sources = SOURCES.map((source) => {
    const off = whyOff(source, parts.config);
    const unasked = { status: off ? 'off' : 'not_asked', detail: off ?? 'not needed', score: undefined };
    const { status, detail, score } = answers.find((answer) => answer.source === source.name) ?? unasked;
    return { name: source.name, status, detail, score };
  });
  return {
    ip,
    target,
    confidence: review.confidence,
    verdict: review.verdict,
    false_positive_score: review.falsePositiveScore,
    allowed: parts.allowList().why(target) ?? null,
    findings: facts.evidence.length,
    factors: review.factors,
    ...networkVerdicts(parts, asn ?? null),
    as_name: origin.asName ?? null,
    country_code: origin.countryCode ?? null,
    lists: listStatus(parts),
    sources,
  };
}
