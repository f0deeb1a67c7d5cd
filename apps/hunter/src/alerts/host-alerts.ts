import { hostname } from 'node:os';
import { startAlerting } from '@bad-ips/core/alerts/service';
import { AlertQueue } from '@bad-ips/core/alerts/store/queue';
import type { Config } from '@bad-ips/core/config/schema';
import type { Log } from '@bad-ips/core/platform/log';
import type { Alert } from '@bad-ips/core/protocol/alert';
import type { HunterEvent } from '@bad-ips/core/protocol/batch';
import { faultsOf } from '@bad-ips/core/protocol/faults';
import { blockAlert, findingAlert, isGuess, noticeAlert, type Past, siegeAlert } from '@bad-ips/scoring/alerts/events';
import { hostFaults } from '@bad-ips/scoring/alerts/faults';
import { counts, FAILURE_SPAN } from '@bad-ips/scoring/review/case';
import { Acquaintances } from '../blocking/acquaintances.ts';
import type { HunterStore } from '../store/state.ts';
import { RecentGuesses } from './guesses.ts';

const MOST_RECALLED = 50_000;

interface Options {
  config: Config;
  log: Log;
  state: HunterStore;
  dryRun: boolean;
}

/** The alerts of a hunter without a fleet. */
export function hostAlerts({ config, log, state, dryRun }: Options) {
  const hunter = config.hunter.name || hostname();
  const alerts = new AlertQueue(state.db, config);
  const guesses = new RecentGuesses();
  // It is told of no login, so it gives only those that were saved before.
  const saved = new Acquaintances(state);
  const pastOf = (target: string): Past => ({
    failures: (since, upTo) => guesses.between(target, since, upTo),
    logins: (since) => saved.loginsFrom(target, since),
  });
  const remember = (event: HunterEvent): void => {
    if (event.type === 'finding' && isGuess(event) && counts(event)) guesses.add({ ...event, hunter });
  };
  for (const event of state.outbox.recent(Date.now() - FAILURE_SPAN, MOST_RECALLED)) remember(event);

  const alertOn = (event: HunterEvent): Alert | undefined => {
    if (event.type === 'block') return blockAlert(hunter, event, dryRun);
    if (event.type === 'siege') return siegeAlert(hunter, event);
    if (event.type === 'notice') return noticeAlert(hunter, event);
    return event.type === 'finding' ? findingAlert({ ...event, hunter }, pastOf) : undefined;
  };
  return {
    hear(event: HunterEvent): void {
      remember(event);
      const alert = alertOn(event);
      if (alert) alerts.raise(alert);
    },
    start: (describe: () => Parameters<typeof faultsOf>[0]) =>
      startAlerting({ config, log, alerts }, () => hostFaults(hunter, faultsOf(describe()), Date.now())),
  };
}
