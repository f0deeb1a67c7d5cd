import { mkdtempSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { roleDir } from '@bad-ips/core/config/state-dir';
import { canonicalAddress, targetOf } from '@bad-ips/core/net/address';
import { hasRole } from '@bad-ips/core/platform/roles';
import { printable } from '@bad-ips/core/text/printable';
import { errorCode, UserError } from '@bad-ips/core/text/user-error';
import { createGatherer, type Gatherer, type GathererOptions } from '../gatherer.ts';
import { OutsideClient } from '../outside/client.ts';
import { networkVerdicts } from './analysis.ts';
import { refreshLists } from '../intel/lists/lists.ts';
import { assess } from './assess.ts';
import { investigate } from './jobs/investigate.ts';
import { planJob, recordAnswers, sourcesToAsk } from './jobs/plan.ts';
import { SOURCES, whyOff } from '../intel/reputation/registry.ts';
import { listStatus } from './status.ts';

async function askSources(gatherer: Gatherer, ip: string): Promise<void> {
  const { config, log, feed, reviewer } = gatherer;
  const client = new OutsideClient(config);
  try {
    await refreshLists(config, client, log);
    const assessment = assess(gatherer, targetOf(ip), ip);
    // The operator asked, so each source is worth its quota, and one that failed gets another try.
    const sources = reviewer.sources
      .filter(({ kind }) => kind !== 'ai' || assessment.facts.evidence.length > 0)
      .map((source) => ({ ...source, worthAsking: undefined }));
    const answers = assessment.answers.filter(({ status }) => status !== 'failed');
    const job = feed.transact(() => planJob(gatherer, assessment, sourcesToAsk(sources, { ...assessment, answers })));
    const found = await investigate(job, config, client);
    feed.transact(() => recordAnswers(gatherer, job, found));
  } finally {
    await client.stop();
  }
}

function describe(gatherer: Gatherer, ip: string) {
  const { target, asn, facts, answers, review } = assess(gatherer, targetOf(ip), ip);
  const origin = gatherer.routing.originOf(ip);
  const sources = SOURCES.map((source) => {
    const off = whyOff(source, gatherer.config);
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
    allowed: gatherer.allowList().why(target) ?? null,
    findings: facts.evidence.length,
    factors: review.factors,
    ...networkVerdicts(gatherer, asn ?? null),
    as_name: origin.asName ?? null,
    country_code: origin.countryCode ?? null,
    lists: listStatus(gatherer),
    sources,
  };
}

export type AddressAnalysis = ReturnType<typeof describe> & { onGatherer: boolean };

/** Lists that root downloaded would be closed to a gatherer that runs as another user. */
function becomeOwner({ config }: GathererOptions): void {
  if (process.getuid?.() !== 0) return;
  const folder = statSync(roleDir(config, 'gatherer'), { throwIfNoEntry: false });
  if (!folder?.uid) return;
  process.setgid?.(folder.gid);
  process.setuid?.(folder.uid);
}

/** A user who may not open the state folder still gets what the lists and sources say. */
function openState(options: GathererOptions): { gatherer: Gatherer; temporary?: string } {
  try {
    // Elsewhere it keeps the answers and budgets in a file of its own, so that it sets up no gatherer.
    const file = hasRole(options.config, 'gatherer') ? 'gatherer.db' : 'analysis.db';
    return { gatherer: createGatherer(options, join(roleDir(options.config, 'gatherer'), file)) };
  } catch (error) {
    if (!/EACCES|EROFS|EPERM|CANTOPEN/.test(errorCode(error) ?? '')) throw error;
    const { config, log } = options;
    log.warn("the state folder cannot be opened, so the fleet's evidence is left out");
    const temporary = mkdtempSync(join(tmpdir(), 'bad_ips-'));
    const global = { ...config.global, state_dir: temporary };
    return { gatherer: createGatherer({ log, config: { ...config, global } }), temporary };
  }
}

/** Reviews one address now, with or without a running gatherer. It blocks nothing. */
export async function analyzeAddress(text: string, options: GathererOptions): Promise<AddressAnalysis> {
  const ip = canonicalAddress(text);
  if (!ip) throw new UserError(`"${printable(text)}" is not an IP address`);
  becomeOwner(options);
  const { gatherer, temporary } = openState(options);
  try {
    await askSources(gatherer, ip);
    return { ...describe(gatherer, ip), onGatherer: !temporary && hasRole(options.config, 'gatherer') };
  } finally {
    gatherer.close();
    if (temporary) rmSync(temporary, { recursive: true });
  }
}
