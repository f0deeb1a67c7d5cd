import { setPriority } from 'node:os';
import { parentPort, workerData } from 'node:worker_threads';
import { createLog } from '@bad-ips/core/platform/log';
import { describeError } from '@bad-ips/core/text/user-error';
import { type Gatherer, openGatherer } from './gatherer.ts';
import { addressPage, auditTrail, blockPage, networkPage } from './reports/pages.ts';
import { buildReport } from './reports/build.ts';
import { FORMATS, type ReportFormat } from './reports/formats/render.ts';
import type { ReportRequest } from './reports/model.ts';
import { runSchedule } from './reports/schedule.ts';

const tasks = {
  schedule: runSchedule,
  report: (gatherer: Gatherer, { format, ...request }: ReportRequest & { format: ReportFormat }) =>
    FORMATS[format].render(buildReport(gatherer, { ...request, addresses: format === 'csv' })),
  blocks: blockPage,
  address: addressPage,
  networks: networkPage,
  audit: auditTrail,
};
export type Tasks = typeof tasks;

// On Linux a priority belongs to the thread, so this one yields to the feed. At the lowest, a busy host
// would leave the dashboard waiting for seconds.
if (process.platform === 'linux') setPriority(10);
const gatherer = openGatherer({ config: workerData, log: await createLog(workerData) });

async function answer({ name, input }: { name: keyof Tasks; input: never }): Promise<void> {
  try {
    parentPort?.postMessage({ value: await tasks[name](gatherer, input) });
  } catch (error) {
    parentPort?.postMessage({ error: describeError(error) });
  }
}

parentPort?.on('message', (task) => {
  if (task) return void answer(task);
  gatherer.close();
  process.exit();
});
