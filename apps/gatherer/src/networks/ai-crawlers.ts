import type { OutsideClient } from '@bad-ips/core/platform/outside-client';
import { AI_CRAWLERS } from '@bad-ips/core/protocol/ai-crawlers';
import { DAY } from '@bad-ips/core/text/duration';
import type { WithFeed } from '../feed/feed.ts';
import { downloadState, refreshDownload } from '../outside/download.ts';
import type { State } from '../store/state.ts';
import { rangesDownload, rangesFile, readRanges } from './ranges.ts';

const MOST_RANGES = 5000;
/** The ranges lie in clouds, which rent an address to someone else once its owner lets it go. */
const TRUSTED_FOR = 7 * DAY;

type Parts = Pick<State, 'config'> & WithFeed;

function readFewRanges(file: string): string[] {
  const ranges = readRanges(file);
  if (ranges.length > MOST_RANGES) throw new Error(`it lists more than ${MOST_RANGES} ranges`);
  return ranges;
}

/** A damaged copy verifies nobody, and must not hold back the other rules. */
function trustedRanges(file: string): string[] {
  try {
    return Date.now() - (downloadState(file).fetchedAt ?? 0) < TRUSTED_FOR ? readFewRanges(file) : [];
  } catch {
    return [];
  }
}

function feedRules({ config, feed }: Parts): void {
  feed.transact(() => {
    for (const { name, purpose, ranges } of AI_CRAWLERS) {
      const action = config.ai_crawlers[purpose];
      const prefixes = action === 'allow' && ranges ? trustedRanges(rangesFile(config, ranges)) : [];
      if (action) feed.put({ kind: 'ai', key: name, action, prefixes });
      else feed.remove('ai', name);
    }
  });
}

/** Feeds the rules, and the ranges that `allow` needs. Throws if the latest attempt at any of those failed. */
export async function refreshAiCrawlers(parts: Parts, client: OutsideClient): Promise<void> {
  const { config } = parts;
  // The rules do not wait for a slow download.
  feedRules(parts);
  const allowed = AI_CRAWLERS.filter(({ purpose }) => config.ai_crawlers[purpose] === 'allow');
  const failures: string[] = [];
  for (const setting of new Set(allowed.flatMap(({ ranges }) => ranges ?? []))) {
    const download = rangesDownload(config.ai_crawlers[setting], rangesFile(config, setting));
    const { error, changed } = await refreshDownload(client, { ...download, validate: readFewRanges });
    if (client.signal.aborted) return;
    if (error) failures.push(`${setting}: ${error}`);
    if (changed) feedRules(parts);
  }
  if (failures.length > 0) throw new Error(failures.join('; '));
}
