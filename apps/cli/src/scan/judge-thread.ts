import { getPriority, setPriority } from 'node:os';
import { parentPort, workerData } from 'node:worker_threads';
import { errorCode } from '@bad-ips/core/process/user-error';
import { Replay } from '@bad-ips/hunter/scan/replay';
import { offlineAllowList } from './allowed.ts';
import type { JudgeSetup } from './judge.ts';
import { type Parcel, type Relayed, unpack } from './relay.ts';
import { type LineCounts, renderReport } from './report.ts';

const { config, style, returns }: JudgeSetup = workerData;

/** A hunter's package comes without the gatherer, and so without its verdict on networks. */
async function networkReplay() {
  try {
    const { createNetworkReplay } = await import('@bad-ips/gatherer/networks/replay');
    return createNetworkReplay(config);
  } catch (error) {
    if (errorCode(error) === 'ERR_MODULE_NOT_FOUND') return undefined;
    throw error;
  }
}

// Reading sets the pace, so where cores are scarce it goes first. On Linux a priority is each thread's own.
setPriority(Math.min(19, getPriority() + 10));

const allowList = offlineAllowList(config);
const replay = new Replay(config);
const networks = await networkReplay();
let lastIp = '';
let allowed = false;

function take(finding: Relayed): void {
  if (finding.ip !== lastIp) {
    lastIp = finding.ip;
    allowed = allowList.why(lastIp) !== undefined;
  }
  if (allowed) return;
  replay.take(finding);
  networks?.observe(finding);
}

parentPort?.on('message', (message: Parcel | LineCounts) => {
  if ('numbers' in message) {
    unpack(message, take);
    returns.postMessage(message.numbers, [message.numbers.buffer]);
  } else {
    const report = { ...message, blocks: replay.blocks(), networks: networks?.results() ?? [] };
    const bytes = new TextEncoder().encode(renderReport(report, style));
    parentPort?.postMessage(bytes, [bytes.buffer]);
  }
});
