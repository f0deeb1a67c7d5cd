import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { MessageChannel, type MessagePort, receiveMessageOnPort, Worker } from 'node:worker_threads';
import { readRobotsTxts } from '@bad-ips/core/config/robots-txt';
import type { Config } from '@bad-ips/core/config/schema';
import type { Finding } from '@bad-ips/core/protocol/finding';
import { openPathsOf, siteOf } from '@bad-ips/hunter/api/detection';
import { isHeard } from '@bad-ips/scoring/counting/judge';
import { createRequestScorer, type RequestScorer } from '@bad-ips/scoring/networks/request';
import { countsOnOpenPath } from '@bad-ips/scoring/networks/sightings';
import { Packer, type Parcel } from './relay.ts';
import type { LineCounts, ReportStyle } from './report.ts';
import { SiegeReplay } from './siege-replay.ts';

/** Reading waits once the judge is this many parcels behind, which bounds memory. */
const MOST_IN_FLIGHT = 64;

export interface JudgeSetup {
  config: Config;
  style: ReportStyle;
  /** Takes the numbers of each parcel that is done. */
  returns: MessagePort;
}

/** Counts and reviews in a second thread, while this one reads on. */
export class JudgeThread {
  readonly #thread: Worker;
  readonly #scorer: RequestScorer;
  readonly #isOpen: (url: string) => boolean;
  readonly #sieges: SiegeReplay;
  readonly #returns = new MessageChannel();
  #packer = new Packer();
  #inFlight = 0;

  constructor(config: Config, style: ReportStyle) {
    const setup: JudgeSetup = { config, style, returns: this.#returns.port2 };
    this.#scorer = createRequestScorer(config.robots, readRobotsTxts(config));
    this.#isOpen = openPathsOf(siteOf(config));
    this.#sieges = new SiegeReplay(config);
    this.#thread = new Worker(new URL('./judge-thread.js', import.meta.url), {
      workerData: setup,
      transferList: [setup.returns],
      // Twice the usual room lets most evidence die young, before the collector has to copy it.
      resourceLimits: { maxYoungGenerationSizeMb: 96 },
    });
  }

  take(finding: Finding, at: number): void {
    const { request } = finding;
    if (request) {
      let signals = this.#scorer.signalsOf(request);
      if (!countsOnOpenPath(signals) && this.#isOpen(request.url)) signals = 0;
      this.#sieges.see(finding.ip, request, signals, at);
      this.#packer.add(finding, at, signals, this.#scorer.nameOf(request, signals));
    } else if (isHeard(finding)) this.#packer.add(finding, at, 0, undefined);
    if (this.#packer.isFull) this.#send();
  }

  /** A promise, if reading should wait. */
  backlog(): Promise<void> | undefined {
    return this.#inFlight > MOST_IN_FLIGHT ? this.#catchUp() : undefined;
  }

  /** The report's text, without a final newline. */
  async report(counts: LineCounts): Promise<Uint8Array> {
    this.#send();
    this.#thread.postMessage({ ...counts, sieges: this.#sieges.results() });
    const [text] = await once(this.#thread, 'message');
    this.#thread.unref();
    return text;
  }

  async #catchUp(): Promise<void> {
    while (!this.#takeReturn()) await sleep(1);
  }

  #takeReturn(): Parcel['numbers'] | undefined {
    const numbers = receiveMessageOnPort(this.#returns.port1)?.message;
    if (numbers) this.#inFlight--;
    return numbers;
  }

  #send(): void {
    const { parcel } = this.#packer;
    this.#packer = new Packer(this.#takeReturn());
    this.#inFlight++;
    this.#thread.postMessage(parcel, [parcel.numbers.buffer]);
  }
}
