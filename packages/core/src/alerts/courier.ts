import { setTimeout as sleep } from 'node:timers/promises';
import type { Config } from '../config/schema.ts';
import { LONGEST_WAIT } from '../config/sections/alerts.ts';
import type { Log } from '../platform/log.ts';
import { OutsideError } from '../platform/outside-client.ts';
import { every, type Service } from '../platform/service.ts';
import { MINUTE, SECOND } from '../text/duration.ts';
import { printable } from '../text/printable.ts';
import { describeError } from '../text/user-error.ts';
import { openSender } from './sender.ts';
import type { AlertQueue } from './store/queue.ts';
import { TARGETS } from './targets/registry.ts';
import { Refusal, type Settings } from './targets/target.ts';

const MOST_IN_DIGEST = 1000;
const LONGEST_RETRY = 15 * MINUTE;
/** A stop lets a message under way reach this age, or it would be sent again. One that hangs holds up no reload. */
const LAST_WAIT = 2 * SECOND;

export interface CourierParts {
  config: Config;
  log: Log;
  alerts: AlertQueue;
}

/** Takes one destination's alerts from the queue to its target, one message at a time. */
export function startCourier({ config, log, alerts }: CourierParts, name: string, settings: Settings): Service {
  const { digestTime, mostAlerts = MOST_IN_DIGEST } = TARGETS[settings.type];
  const sender = openSender(config, settings);
  let failures = 0;
  let retryAt = 0;
  let sentAt = 0;
  let stopped = false;
  let underWay = Promise.resolve();

  const deliver = async (): Promise<void> => {
    if (performance.now() < retryAt) return;
    const wait = alerts.turnOf(name) - Date.now();
    // A longer wait is left from a clock that was ahead.
    if (wait > 0 && wait <= LONGEST_WAIT) return;
    const message = alerts.next(name, mostAlerts);
    if (!message) return;
    sentAt = performance.now();
    try {
      await sender.send(message);
      if (failures > 0) log.info(`[alert:${name}] takes messages again`);
    } catch (error) {
      if (stopped) return;
      if (!(error instanceof Refusal) || error.final) return putOff(error);
      log.error(`[alert:${name}] refused a message, which is dropped: ${error.message}`);
    }
    if (stopped) return;
    failures = 0;
    alerts.finish(name, message);
    alerts.setTurn(name, Date.now() + (settings.digest_time ?? digestTime));
  };

  const putOff = (error: unknown): void => {
    const why = printable(describeError(error));
    if (error instanceof Refusal) {
      retryAt = Number.POSITIVE_INFINITY;
      log.error(`[alert:${name}] is off until the next reload, and its alerts wait: ${why}`);
      return;
    }
    if (failures === 0) log.warn(`[alert:${name}] failed, and will be tried again: ${why}`);
    retryAt = performance.now() + Math.min(LONGEST_RETRY, SECOND * 2 ** failures++ * (1 + Math.random() / 2));
    const asked = error instanceof OutsideError && error.retryAfter;
    if (asked) alerts.setTurn(name, Date.now() + Math.min(asked, LONGEST_WAIT));
  };

  const timer = every(SECOND / 2, `[alert:${name}]`, log, () => {
    underWay = deliver();
    return underWay;
  });
  return {
    async stop() {
      await timer.stop();
      const left = Math.max(0, sentAt + LAST_WAIT - performance.now());
      await Promise.race([underWay.catch(() => {}), sleep(left, undefined, { ref: false })]);
      stopped = true;
      await sender.stop();
    },
  };
}
