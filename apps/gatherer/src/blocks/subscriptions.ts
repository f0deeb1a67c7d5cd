import { existsSync, readdirSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep, setImmediate as yieldToOthers } from 'node:timers/promises';
import { OutsideClient } from '@bad-ips/core/platform/outside-client';
import { every, type Service, ServiceGroup } from '@bad-ips/core/platform/service';
import { DAY, SECOND } from '@bad-ips/core/text/duration';
import type { WithFeed } from '../feed/feed.ts';
import { fetchCopy, LAPSE, readCopy, stampOf } from '../intel/subscriptions/copy.ts';
import { partsOf } from '../intel/subscriptions/parts.ts';
import { type RegionParts, regionOf } from '../intel/subscriptions/regions.ts';
import type { WithListScores } from '../intel/subscriptions/scores.ts';
import { copiesFolder, type Subscription, subscriptionsOf } from '../intel/subscriptions/settings.ts';
import type { State } from '../store/state.ts';

/** Between two messages, so that hunters write a list in small batches with fresh blocks between them. */
const PAUSE = 30;

type Parts = Pick<State, 'config' | 'entries' | 'feedLog' | 'log' | 'meta'> & WithFeed & WithListScores & RegionParts;

/** Keeps one list's copy fresh, and the feed equal to the copy. */
export class Subscriber {
  readonly #parts: Parts;
  readonly #list: Subscription;
  readonly #client: OutsideClient;
  #local = '';
  #used = '';
  #failure: string | undefined;

  constructor(parts: Parts, list: Subscription, client: OutsideClient) {
    this.#parts = parts;
    this.#list = list;
    this.#client = client;
  }

  /** The copy at hand goes first, since a download may hang. */
  async round(): Promise<void> {
    await this.#use();
    await this.#fetch();
    await this.#use();
  }

  async #fetch(): Promise<void> {
    const list = this.#list;
    if (this.#client.signal.aborted) return;
    const url = list.sources.find((source) => source.url.startsWith('file:'))?.url;
    if (url) {
      // A broken file is not read again until it changes.
      const stamp = `${stampOf(new URL(url))} ${Math.floor(Date.now() / list.refresh)}`;
      if (stamp === this.#local) return;
      this.#local = stamp;
    }
    const failure = await fetchCopy(list, this.#client, url !== undefined);
    if (failure && failure !== this.#failure && !this.#client.signal.aborted)
      this.#parts.log.warn(`the list ${list.name} is not up to date: ${failure}`);
    this.#failure = failure;
  }

  async #use(): Promise<void> {
    const { feed, feedLog, listScores, meta } = this.#parts;
    const { name, action, service, sources } = this.#list;
    const { signal } = this.#client;
    // Copies lapse at the turn of a day.
    const stamp = [...sources.map(({ file }) => stampOf(file)), Math.floor(Date.now() / DAY)].join();
    if (stamp === this.#used) return;
    const copy = await readCopy(this.#list);
    copy.prefixes = [...new Set(copy.prefixes.concat(await regionOf(this.#parts, this.#list)))];
    if (action === 'score') await listScores.use(this.#list, copy);
    if (signal.aborted) return;
    meta.update(`list ${name}`, { entries: copy.prefixes.length, leftOut: copy.leftOut });
    const stale = new Set(feedLog.listKeys().filter((key) => key.startsWith(`${name}/`)));
    const steps: (() => unknown)[] = [];
    if (action !== 'score') {
      for (const { key, prefixes } of partsOf(name, copy.prefixes)) {
        stale.delete(key);
        steps.push(() =>
          feed.put({
            kind: 'list',
            key,
            list: name,
            action,
            ...(service && { service }),
            prefixes: prefixes.sort(),
            until: copy.until,
          }),
        );
      }
    }
    // Last, so that an entry that moves to another part is never released.
    for (const key of stale) steps.push(() => feed.remove('list', key));
    await pace(this.#parts, steps, signal);
    this.#used = stamp;
  }
}

async function pace({ feed }: WithFeed, steps: readonly (() => unknown)[], signal: AbortSignal): Promise<void> {
  for (const step of steps) {
    if (signal.aborted) return;
    const { seq } = feed.head();
    step();
    await (feed.head().seq > seq ? sleep(PAUSE) : yieldToOthers());
  }
}

/** Lifts the lists that the config no longer has. Their copies stay until they lapse, to spare a second download. */
export function liftUnsubscribed(parts: Parts, signal: AbortSignal): Promise<void> {
  const { config, feed, feedLog } = parts;
  const folder = copiesFolder(config);
  for (const name of existsSync(folder) ? readdirSync(folder) : []) {
    const changedAt = statSync(join(folder, name), { throwIfNoEntry: false })?.mtimeMs ?? 0;
    if (Date.now() - changedAt > LAPSE) rmSync(join(folder, name), { force: true });
  }
  const gone = feedLog.listKeys().filter((key) => !config.list.has(key.slice(0, key.indexOf('/'))));
  return pace(
    parts,
    gone.map((key) => () => feed.remove('list', key)),
    signal,
  );
}

/** Each list has a timer of its own, so that one that hangs holds up no other. */
export function startSubscriptions(parts: Parts): Service {
  const { config, log } = parts;
  const lists = subscriptionsOf(config);
  const group = new ServiceGroup();
  const client = group.add(new OutsideClient(config));
  group.add(every(DAY, 'lifting removed lists', log, () => liftUnsubscribed(parts, client.signal))).runNow();
  for (const list of lists) {
    const subscriber = new Subscriber(parts, list, client);
    group.add(every(2 * SECOND, `the list ${list.name}`, log, () => subscriber.round())).runNow();
  }
  return group;
}
