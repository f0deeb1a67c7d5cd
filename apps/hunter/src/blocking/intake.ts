import type { Config } from '@bad-ips/core/config/schema';
import { tuned } from '@bad-ips/core/config/tuning';
import type { Finding } from '@bad-ips/core/protocol/finding';
import { MINUTE } from '@bad-ips/core/text/duration';
import type { LineReader } from '../detection/reader.ts';
import type { Backlog, SourceBatch } from '../sources/source.ts';

/** A stamp further ahead than this was misread. */
const MOST_AHEAD = 10 * MINUTE;

type Weigh = (finding: Finding, at: number) => void;

/** Undefined for a line that was read before, or that may be of any age. */
function timeOf({ shift = 0, since, readUntil = 0 }: Backlog, stamp: number | undefined, window: number) {
  const now = Date.now();
  if (stamp === undefined || stamp + shift > now + MOST_AHEAD)
    return since && since >= now - window ? since : undefined;
  return stamp + shift > readUntil ? Math.min(now, stamp + shift) : undefined;
}

function weighBacklog(config: Config, backlog: Backlog, finding: Finding, stamp: number | undefined, weigh: Weigh) {
  const window = tuned(config, finding.rule, 'find_time') ?? config.hunter.find_time;
  const blockTime = tuned(config, finding.rule, 'block_time') ?? config.hunter.block_time;
  const at = timeOf(backlog, stamp, window);
  if (at === undefined) return;
  if (at > Date.now() - Math.max(window, blockTime)) weigh(finding, at);
  // Traffic totals are dated when they are sent, so old requests stay out of them. History only speaks for a client.
  else if (backlog.since !== undefined || finding.kind === 'success') weigh({ ...finding, request: undefined }, at);
}

/** Hands over each finding of a batch with its time, and gives the number of lines that were over 64 KB. */
export function readBatch(config: Config, reader: LineReader, batch: SourceBatch, weigh: Weigh): number {
  const { lines, skipped, backlog, gap, leadIn = [] } = batch;
  // A skipped line is always the first of its batch.
  if (gap || skipped > 0) reader.pieces.missed();
  for (const line of leadIn) reader.pass(line);
  if (backlog?.first) reader.resetClock();
  const skippedBefore = reader.pieces.skipped;
  const now = Date.now();
  let stamp: number | undefined;
  for (const line of lines) {
    const finding = reader.read(line);
    // Samba stamps the line before its message.
    if (backlog) stamp = reader.time() ?? stamp;
    if (!finding) continue;
    // Log clocks often lack a zone or a year, so a live line is timed by its arrival.
    if (backlog) weighBacklog(config, backlog, finding, stamp, weigh);
    else weigh(finding, now);
  }
  return skipped + reader.pieces.skipped - skippedBefore;
}
