import { parentPort, workerData } from 'node:worker_threads';
import { isGathererInstalled } from '../installed.ts';
import { offlineAllowList } from './allowed.ts';
import type { JudgeSetup } from './judge.ts';
import { type Parcel, type Relayed, unpack } from './relay.ts';
import { Replay } from './replay.ts';
import { type Reading, renderReport } from './report.ts';

const { config, style, returns }: JudgeSetup = workerData;

/** A hunter's package comes without the gatherer, and so without what it knows of networks. */
const code = isGathererInstalled()
  ? await Promise.all([import('@bad-ips/gatherer/api/geography'), import('./network-replay.ts')])
  : undefined;

const allowList = offlineAllowList(config);
const geography = code?.[0].openGeography(config);
const networks = geography && code?.[1].createNetworkReplay(config, geography);
const replay = new Replay(config, (ip) => {
  const asn = geography?.atlas.placeOf(ip).asn;
  return asn ? geography.asScores.factors(asn) : [];
});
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

parentPort?.on('message', (message: Parcel | Reading) => {
  if ('numbers' in message) {
    unpack(message, take);
    returns.postMessage(message.numbers, [message.numbers.buffer]);
  } else {
    const report = {
      ...message,
      blocks: replay.blocks(),
      notices: replay.notices(),
      networks: networks?.results() ?? [],
      crawlers: networks?.crawlers() ?? [],
    };
    const bytes = new TextEncoder().encode(renderReport(report, style));
    parentPort?.postMessage(bytes, [bytes.buffer]);
  }
});
