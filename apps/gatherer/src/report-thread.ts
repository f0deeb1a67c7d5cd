import { setPriority } from 'node:os';
import { parentPort, workerData } from 'node:worker_threads';
import { createLog } from '@bad-ips/core/platform/log';
import { describeError } from '@bad-ips/core/text/user-error';
import { openGatherer } from './gatherer.ts';
import type { Tasks } from './reports/tasks.ts';
import { TASKS } from './reports/tasks.ts';

// On Linux a priority belongs to the thread, so this one yields to the feed. At the lowest, a busy host
// would leave the dashboard waiting for seconds.
if (process.platform === 'linux') setPriority(10);
const gatherer = openGatherer({ config: workerData, log: await createLog(workerData) });

async function answer({ name, input }: { name: keyof Tasks; input: never }): Promise<void> {
  try {
    parentPort?.postMessage({ value: await TASKS[name](gatherer, input) });
  } catch (error) {
    parentPort?.postMessage({ error: describeError(error) });
  }
}

parentPort?.on('message', (task) => {
  if (task) return void answer(task);
  gatherer.close();
  process.exit();
});
