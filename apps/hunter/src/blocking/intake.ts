import type { Config } from '@bad-ips/core/config/schema';
import { tuned } from '@bad-ips/core/config/tuning';
import type { Finding } from '@bad-ips/core/protocol/finding';
import { TRAIT } from '@bad-ips/core/protocol/traits';
import { isForEver, MINUTE } from '@bad-ips/core/text/duration';
import type { LineReader } from '../detection/reader.ts';
import type { Backlog, SourceBatch } from '../sources/source.ts';

/** A stamp further ahead than this was misread. */
const MOST_AHEAD = 10 * MINUTE;

/** A log's buffer may hold lines back for this long. */
const LONGEST_BUFFERED = 10 * MINUTE;

type Weigh = (finding: Finding, at: number, line: string) => void;

interface Found {
  finding: Finding;
  stamp: number | undefined;
  line: string;
}

/** Undefined for a line that was read before, or that may be of any age. */
function timeOf({ shift = 0, since, readUntil = 0 }: Backlog, stamp: number | undefined, window: number) {
  const now = Date.now();
  if (stamp === undefined || stamp + shift > now + MOST_AHEAD)
    return since && since >= now - window ? since : undefined;
  return stamp + shift > readUntil ? Math.min(now, stamp + shift) : undefined;
}

function weighBacklog(config: Config, backlog: Backlog, { finding, stamp, line }: Found, weigh: Weigh) {
  const window = tuned(config, finding.rule, 'find_time') ?? config.hunter.find_time;
  const blockTime = tuned(config, finding.rule, 'block_time') ?? config.hunter.block_time;
  const at = timeOf(backlog, stamp, window);
  if (at === undefined) return;
  // Or an old log that turns up would have every address in it blocked for ever.
  const reach = Math.max(window, isForEver(blockTime) ? 0 : blockTime);
  if (at > Date.now() - reach) weigh(finding, at, line);
  // Traffic totals are dated when they are sent, so old requests stay out of them. History only speaks for a client.
  else if (backlog.since !== undefined || finding.kind === 'success' || finding.traits & TRAIT.reader) {
    weigh({ ...finding, request: undefined }, at, line);
  }
}

/**
 * Log clocks often lack a zone or a year, so live lines are timed by their arrival. Those that arrive together keep the
 * pauses between their stamps, or a person behind a buffered log would seem as fast as a script.
 */
function weighLive(found: readonly Found[], weigh: Weigh): void {
  const now = Date.now();
  const last = found.at(-1)?.stamp;
  for (const { finding, stamp, line } of found) {
    const age = last === undefined || stamp === undefined ? 0 : last - stamp;
    weigh(finding, age > 0 && age <= LONGEST_BUFFERED ? now - age : now, line);
  }
}

/** Hands over each finding of a batch with its time, and gives the number of lines that were over 64 KB. */
export function readBatch(config: Config, reader: LineReader, batch: SourceBatch, weigh: Weigh): number {
  const { lines, skipped, backlog, gap, leadIn = [] } = batch;
  // A skipped line is always the first of its batch.
  if (gap || skipped > 0) reader.pieces.missed();
  for (const line of leadIn) reader.pass(line);
  if (backlog?.first) reader.resetClock();
  const skippedBefore = reader.pieces.skipped;
  const found: Found[] = [];
  let stamp: number | undefined;
  for (const line of lines) {
    const finding = reader.read(line);
    // Samba stamps the line before its message.
    if (backlog) stamp = reader.time() ?? stamp;
    if (finding) found.push({ finding, stamp: backlog ? stamp : reader.time(), line: reader.line() });
  }
  if (!backlog) weighLive(found, weigh);
  else for (const each of found) weighBacklog(config, backlog, each, weigh);
  return skipped + reader.pieces.skipped - skippedBefore;
}
