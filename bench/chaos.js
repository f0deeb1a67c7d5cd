// The long chaos run. Needs root: node bench/chaos.js [ROUNDS] [SEED]
import { runChaos } from '../test/support/chaos.js';
import { Sandbox } from '../test/support/processes.js';

const [rounds = 120, seed = Date.now() % 100_000] = process.argv.slice(2).map(Number);
const sandbox = new Sandbox();
console.log(`${rounds} rounds with seed ${seed}`);
try {
  await runChaos(sandbox, {
    seed,
    rounds,
    report: (each) => console.log(`${each.round}  ${each.fault}: whole after ${each.recoveredIn} ms`),
  });
} finally {
  await sandbox.close();
}
