// Replays stories as log lines through detection, counting, ingest and review, with no outside service.
// Usage: node bench/evaluate.js [SEEDS]. Exits 1 if the tuning set misses a goal.
import { HOUR } from '@bad-ips/core/text/duration';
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
  await fleet.wait(2 * HOUR);
  await fleet.close();
  const isOwn = ({ target, key }) => (target ?? key) === story.ip;
  const blocks = [...fleet.hunters.values()].flatMap(({ sent }) => sent).filter(({ type }) => type === 'block');
  return {
    service: blocks.filter(isOwn).some(({ scope }) => scope === 'service'),
    host: blocks.filter(isOwn).some(({ scope }) => scope === 'all'),
    fleet: fleet.published.filter(isOwn).some(({ kind }) => kind === 'block'),
  };
}

async function tally(kinds, label) {
  const total = { stories: 0, service: 0, host: 0, fleet: 0 };
  for (const [name, tell] of Object.entries(kinds)) {
    const outcomes = [];
    while (outcomes.length < seeds) outcomes.push(await replay(tell));
    total.stories += seeds;
    const columns = ['service', 'host', 'fleet'].map((reach) => {
      const count = outcomes.filter((each) => each[reach]).length;
      total[reach] += count;
      return `${reach} ${count}`;
    });
    console.log(`  ${label.padEnd(8)}${name.padEnd(60)}${columns.join('\t')}\tof ${seeds}`);
  }
  return total;
}

async function evaluate(title, set) {
  const honest = await tally(set.honest, 'honest');
  const hostile = await tally(set.hostile, 'hostile');
  console.log(
    `${title}: of ${honest.stories} honest stories, ${honest.service} get a service block, ${honest.host} lose a whole ` +
      `host and ${honest.fleet} the fleet; ${hostile.fleet} of ${hostile.stories} attacks reach the fleet\n`,
  );
  return Math.max(honest.host, honest.fleet) <= 0.05 * honest.stories && hostile.fleet >= 0.98 * hostile.stories;
}

process.exitCode = (await evaluate('Tuning set', tuning)) ? 0 : 1;
await evaluate('Held-out set', heldOut);
