// A real gatherer and Redis under simulated hunters, which use the hunter's own uplink with state in memory.
//   node bench/scale.js ingest [SECONDS] [EVENTS A SECOND] | fan-out [HUNTERS] | hunter [BLOCKS] [MINUTES]
import { Sandbox } from '../test/support/processes.js';
import { fanOut } from './scale/fan-out.js';
import { hunter } from './scale/hunter.js';
import { ingest } from './scale/ingest.js';

const sandbox = new Sandbox();
try {
  const [mode = 'ingest', ...numbers] = process.argv.slice(2);
  await { ingest, 'fan-out': fanOut, hunter }[mode](sandbox, ...numbers.map(Number));
} finally {
  await sandbox.close();
}
