import { parseConfig } from '@bad-ips/core/config/load';
import { createLog } from '@bad-ips/core/platform/log';
import { HOUR, MINUTE } from '@bad-ips/core/text/duration';
import { scratchGatherer } from '../../apps/gatherer/dist/gatherer.js';
import { storeEvents } from '../../apps/gatherer/dist/ingest/events.js';
import { createJudging } from '../../apps/gatherer/dist/networks/service.js';
import { DesiredSet } from '../../apps/hunter/dist/blocking/desired-set.js';
import { Tracker } from '../../apps/hunter/dist/blocking/tracker.js';
import { createDetection } from '../../apps/hunter/dist/detection/detection.js';
import { openEnforcer } from '../../apps/hunter/dist/firewall/open.js';
import { openPathsOf, siteOf } from '../../apps/hunter/dist/guard/site.js';
import { HunterStore } from '../../apps/hunter/dist/store/state.js';
import { Sieges } from '../../apps/hunter/dist/traffic/sieges.js';
import { countTraffic } from '../../apps/hunter/dist/traffic/totals.js';

export const OFFLINE = '[global]\noffline = 1\nlog_level = error\nstate_dir = /nonexistent\n';
const realNow = Date.now;
const ignore = () => {};

class Hunter {
  /** Every event that it has sent. */
  sent = [];
  #options;
  #traffic;

  constructor(name, config, log, state, enforcer) {
    Object.assign(this, { name, state, enforcer, desired: new DesiredSet(config, state, enforcer) });
    this.#options = { config, log, state, desired: this.desired };
    this.restart();
  }

  /** Keeps only what is in its database. */
  restart() {
    this.sieges = new Sieges({ ...this.#options, report: (event) => this.tracker.report(event) });
    this.tracker = new Tracker({
      ...this.#options,
      dryRun: false,
      detection: createDetection(this.#options.config),
      metrics: { countLines: ignore, countFinding: ignore, countBlock: ignore, countCutOff: ignore },
      visited: (...visit) => this.#counting().observe(...visit),
      onlyObserves: () => false,
      saved: ignore,
      failed(error) {
        throw error;
      },
    });
  }

  #counting() {
    this.#traffic ??= countTraffic({
      ...this.#options,
      isOpen: openPathsOf(siteOf(this.#options.config)),
      isRefused: () => false,
      scored: (...request) => this.sieges.see(...request),
      send: (totals) => this.tracker.report({ type: 'traffic', at: Date.now(), totals }),
    });
    return this.#traffic;
  }

  async takeEvents() {
    await this.#traffic?.stop();
    this.#traffic = undefined;
    const waiting = this.state.outbox.waiting();
    if (waiting.length > 0) this.state.outbox.acknowledge(waiting.at(-1)[0]);
    const events = waiting.map(([, event]) => event);
    this.sent.push(...structuredClone(events));
    return events;
  }

  follow(sealed) {
    const message = JSON.parse(sealed.slice(sealed.indexOf('{')));
    this.tracker.follow(message.changes, this.state.mirror.apply(message, sealed));
  }

  blocks() {
    const { own, mirror } = this.state;
    return [
      ...Array.from(own.inForce(), (block) => ({ ...block, origin: 'local' })),
      ...Array.from(mirror.entries.each('block'), (entry) => ({ ...entry, target: entry.key })),
    ].filter(({ until }) => until > Date.now());
  }
}

/**
 * Hunters and a gatherer with their real judgement and databases, whose messages are handed over without Redis.
 * It sets this process's clock until `close`, so that days pass at once.
 */
export class ClockedFleet {
  now = Date.UTC(2026, 2, 2);
  hunters = new Map();
  /** Every entry that the feed has carried. */
  published = [];
  #seq = 0;

  static async open(settings = '') {
    const fleet = new ClockedFleet();
    fleet.config = parseConfig(OFFLINE + settings);
    fleet.log = await createLog(fleet.config);
    Date.now = () => fleet.now;
    fleet.gatherer = scratchGatherer({ config: fleet.config, log: fleet.log, now: Date.now });
    return fleet;
  }

  async hunter(name) {
    if (!this.hunters.has(name)) {
      const { config, log } = this;
      const state = new HunterStore(':memory:');
      const enforcer = await openEnforcer({ config, log, dryRun: true, db: state.db });
      this.hunters.set(name, new Hunter(name, config, log, state, enforcer));
    }
    return this.hunters.get(name);
  }

  /** Each line is `{at, host, source, text}`, and is read at its time. */
  async play(lines) {
    for (const { at, host = 0, source, text } of lines) {
      await this.wait(Math.max(0, at - this.now));
      const hunter = await this.hunter(`host${host}`);
      hunter.tracker.take({ source, lines: [text], skipped: 0, position: '0' });
      await this.exchange([hunter]);
    }
  }

  /** The daemons' timers run each minute of the two hours after the last line, in which something may be due. */
  async wait(milliseconds) {
    const end = this.now + milliseconds;
    const quiet = Math.min(end, this.now + 2 * HOUR);
    for (this.now += MINUTE; this.now <= quiet; this.now += MINUTE) {
      for (const { tracker } of this.hunters.values()) tracker.advance();
      this.gatherer.campaigns.advance();
      const grown = [...this.hunters.values()].filter(({ state }) => state.outbox.depth() > 0);
      if (grown.length > 0 || this.gatherer.feedLog.head().seq > this.#seq) await this.exchange(grown);
    }
    this.now = end;
  }

  async exchange(senders = this.hunters.values()) {
    const { gatherer } = this;
    for (const hunter of senders) {
      const events = await hunter.takeEvents();
      if (events.length > 0) storeEvents(gatherer, hunter.name, events);
    }
    createJudging(gatherer)();
    for (const { seq, message } of gatherer.feedLog.after(this.#seq)) {
      this.#seq = seq;
      this.published.push(
        ...JSON.parse(message.slice(message.indexOf('{'))).changes.flatMap(({ entry }) => entry ?? []),
      );
    }
    for (const hunter of this.hunters.values()) {
      for (const { message } of gatherer.feedLog.after(hunter.state.mirror.position.seq)) hunter.follow(message);
    }
  }

  async close() {
    // This also stops the timers that count traffic.
    for (const hunter of this.hunters.values()) await hunter.takeEvents();
    Date.now = realNow;
    const refused = this.gatherer.db.prepare('SELECT excerpt FROM set_aside').get();
    this.gatherer.close();
    for (const { enforcer, state } of this.hunters.values()) {
      await enforcer.stop();
      state.close();
    }
    if (refused) throw new Error(`ingest refused ${refused.excerpt}`);
  }
}
