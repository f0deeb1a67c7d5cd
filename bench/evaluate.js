// Replays stories as log lines through detection, counting, ingest and review, with no outside service.
// Usage: node bench/evaluate.js [SEEDS]. Exits 1 if the tuning set misses a goal.
import { ClockedFleet } from '../test/support/clocked-fleet.js';
import * as heldOut from './evaluation/held-out.js';
import * as tuning from './evaluation/stories.js';
import { Story } from './evaluation/story.js';

const seeds = Number(process.argv[2] ?? 10);
if (!Number.isInteger(seeds) || seeds < 1) throw new Error('SEEDS is a whole number of at least 1');
let told = 0;

async function replay(tell) {
  told++;
  const story = new Story(`198.18.${told >> 8}.${told & 255}`, told);
  tell(story);
  const fleet = await ClockedFleet.open();
  await fleet.play(story.lines);
  await fleet.close();
  const events = [...fleet.hunters.values()].flatMap(({ sent }) => sent);
  return {
    blocked: events.some(({ type }) => type === 'block'),
    propagated: fleet.published.some(({ kind }) => kind === 'block'),
  };
}

async function tally(kinds, label) {
  const total = { stories: 0, blocked: 0, propagated: 0 };
  for (const [name, tell] of Object.entries(kinds)) {
    const outcomes = [];
    while (outcomes.length < seeds) outcomes.push(await replay(tell));
    const blocked = outcomes.filter((each) => each.blocked).length;
    const propagated = outcomes.filter((each) => each.propagated).length;
    console.log(`  ${label.padEnd(8)}${name.padEnd(56)}blocked ${blocked}\tpropagated ${propagated} of ${seeds}`);
    total.stories += seeds;
    total.blocked += blocked;
    total.propagated += propagated;
  }
  return total;
}

async function evaluate(title, set) {
  const honest = await tally(set.honest, 'honest');
  const hostile = await tally(set.hostile, 'hostile');
  const fall = 1 - honest.propagated / honest.blocked;
  const caught = hostile.propagated / hostile.stories;
  const percent = (share) => `${(100 * share).toFixed(1)}%`;
  console.log(
    `${title}: false positives fall from ${honest.blocked} to ${honest.propagated} (${percent(fall)}); ` +
      `${hostile.propagated} of ${hostile.stories} attacks propagate (${percent(caught)})\n`,
  );
  return fall >= 0.9 && caught >= 0.98;
}

process.exitCode = (await evaluate('Tuning set', tuning)) ? 0 : 1;
await evaluate('Held-out set', heldOut);
