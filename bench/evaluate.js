// Replays stories as log lines through detection, counting, ingest and review, with no outside service.
// Usage: node bench/evaluate.js [SEEDS]. Exits 1 if the tuning set misses a goal.
import { scratchGatherer } from '../apps/gatherer/dist/gatherer.js';
import { storeEvents } from '../apps/gatherer/dist/ingest/events.js';
import { createDetection } from '../apps/hunter/dist/detection/detection.js';
import { parseConfig } from '../packages/core/dist/config/load.js';
import { createLog } from '../packages/core/dist/platform/log.js';
import { Counter } from '../packages/scoring/dist/counting/counter.js';
import * as heldOut from './evaluation/held-out.js';
import * as tuning from './evaluation/stories.js';
import { Story } from './evaluation/story.js';

const seeds = Number(process.argv[2] ?? 10);
if (!Number.isInteger(seeds) || seeds < 1) throw new Error('SEEDS is a whole number of at least 1');
const config = parseConfig('[global]\noffline = 1\nlog_level = error\nstate_dir = /nonexistent\n');
let now = 0;
const gatherer = scratchGatherer({ config, log: await createLog(config), now: () => now });
let told = 0;

function replay(tell) {
  told++;
  const story = new Story(`198.18.${told >> 8}.${told & 255}`, told);
  tell(story);
  const hosts = [];
  const outcome = { blocked: false, propagated: false };
  for (const { at, host, source, text } of story.lines) {
    now = at;
    hosts[host] ??= {
      detection: createDetection(config),
      counter: new Counter(config, () => 0),
      readers: {},
      until: 0,
    };
    const hunter = hosts[host];
    hunter.readers[source] ??= hunter.detection.reader(source, { replay: true });
    const finding = hunter.readers[source].read(text);
    if (!finding) throw new Error(`not recognised: ${text}`);
    const { request: _, ...facts } = finding;
    const events = finding.kind === 'request' ? [] : [{ type: 'finding', at, ...facts }];
    const block = at >= hunter.until && hunter.counter.count(finding, story.ip, at);
    if (block) {
      hunter.until = block.until;
      outcome.blocked = true;
      events.push({ type: 'block', ...block });
    }
    storeEvents(gatherer, `host${host}`, events);
    outcome.propagated ||= gatherer.entries.get('block', story.ip) !== undefined;
  }
  const refused = gatherer.db.prepare('SELECT excerpt FROM set_aside').get();
  if (refused) throw new Error(`ingest refused ${refused.excerpt}`);
  return outcome;
}

function tally(kinds, label) {
  const total = { stories: 0, blocked: 0, propagated: 0 };
  for (const [name, tell] of Object.entries(kinds)) {
    const outcomes = Array.from({ length: seeds }, () => replay(tell));
    const blocked = outcomes.filter((each) => each.blocked).length;
    const propagated = outcomes.filter((each) => each.propagated).length;
    console.log(`  ${label.padEnd(8)}${name.padEnd(56)}blocked ${blocked}\tpropagated ${propagated} of ${seeds}`);
    total.stories += seeds;
    total.blocked += blocked;
    total.propagated += propagated;
  }
  return total;
}

function evaluate(title, set) {
  const honest = tally(set.honest, 'honest');
  const hostile = tally(set.hostile, 'hostile');
  const fall = 1 - honest.propagated / honest.blocked;
  const caught = hostile.propagated / hostile.stories;
  const percent = (share) => `${(100 * share).toFixed(1)}%`;
  console.log(
    `${title}: false positives fall from ${honest.blocked} to ${honest.propagated} (${percent(fall)}); ` +
      `${hostile.propagated} of ${hostile.stories} attacks propagate (${percent(caught)})\n`,
  );
  return fall >= 0.9 && caught >= 0.98;
}

process.exitCode = evaluate('Tuning set', tuning) ? 0 : 1;
evaluate('Held-out set', heldOut);
