// The long chaos run. Needs root: node bench/chaos.js [ROUNDS] [SEED]
import { runChaos } from '../test/support/chaos.js';
import { Sandbox } from '../test/support/processes.js';

const [rounds = 120, seed = Date.now() % 100_000] = process.argv.slice(2).map(Number);
const sandbox = new Sandbox();
console.log(`${rounds} rounds with seed ${seed}`);
const times = [];
try {
  await runChaos(sandbox, {
    seed,
    rounds,
    report({ round, fault, recoveredIn }) {
      times.push(recoveredIn);
      console.log(`${round}  ${fault}: whole after ${recoveredIn} ms`);
    },
  });
  times.sort((a, b) => a - b);
  console.log(`median ${times[times.length >> 1]} ms, worst ${times.at(-1)} ms`);
} finally {
  await sandbox.close();
}
