// Which of a hunter's events are worth an alert, and in what words.

import { targetOf } from '@bad-ips/core/net/address';
import type { Alert } from '@bad-ips/core/protocol/alert';
import type { Evidence, Finding, LocalBlock } from '@bad-ips/core/protocol/finding';
import { describeNotice, NOTICE_SPAN, type Notice } from '@bad-ips/core/protocol/notice';
import { describeSiege, type Siege, siegeKey } from '@bad-ips/core/protocol/siege';
import { TRAIT } from '@bad-ips/core/protocol/traits';
import { DAY, formatLasting, HOUR } from '@bad-ips/core/text/duration';
import { judgeGuesses } from '../review/behaviour.ts';
import { counts, type Dossier, FAILURE_SPAN, LOGIN_SPAN, MOST_FAILURES, MOST_LOGINS } from '../review/case.ts';
import { weightOf } from '../review/rhythm.ts';

/** Fewer failures before a login are everyday slips. */
const LEAST_GUESSES = 5;

/** What is known of an address before the event at hand is added. */
export type Past = Pick<Dossier, 'failures' | 'logins'>;

export function isGuess({ kind, weight, traits }: Pick<Finding, 'kind' | 'weight' | 'traits'>): boolean {
  return kind === 'failure' && weight > 0 && !(traits & TRAIT.refusal);
}

function loginAlert(login: Evidence, past: Past): Alert | undefined {
  const { ip, user, service, hunter, at } = login;
  const failures = past.failures(at - FAILURE_SPAN, at, MOST_FAILURES).filter(isGuess);
  if (weightOf(failures) < LEAST_GUESSES) return undefined;
  const logins = past.logins(at - LOGIN_SPAN, MOST_LOGINS);
  const lastLogin = logins.findLast((each) => each.user === user)?.at;
  // An account's owner may fail at it any number of times, and is not to blame for an office's other slips.
  const guesses = failures.filter((each) => each.at >= (lastLogin ?? 0));
  const isOwner = lastLogin !== undefined;
  const evidence = [...guesses, ...logins].sort((a, b) => a.at - b.at);
  if (weightOf(guesses) < LEAST_GUESSES || (isOwner && !judgeGuesses(evidence).hostile)) return undefined;
  const target = targetOf(ip);
  return {
    event: 'login',
    at,
    text: `${ip} logged in to ${service} on ${hunter} after ${guesses.length} failed tries${user ? `, as ${user}` : ''}.`,
    details: { hunter, target, service, user, failures: guesses.length },
    once: { topic: `login ${target} ${user}`, quietFor: HOUR },
  };
}

/** `mark` is the evidence that names a member. Later members keep the campaign from being news again. */
export function campaignAlert({ service, hunter, ip, at }: Evidence): Alert {
  return {
    event: 'campaign',
    at,
    text: `A campaign of ${service} guesses has begun: many strangers fail in the same way, such as ${ip} on ${hunter}.`,
    details: { hunter, target: targetOf(ip), service },
    once: { topic: `campaign ${service}`, quietFor: DAY },
  };
}

/** Each report that it goes on keeps it from being news again. */
export function siegeAlert(hunter: string, siege: Siege & { at: number; site: string }): Alert {
  const { at, site, pattern, path, addresses } = siege;
  return {
    event: 'siege',
    at,
    text: `A siege has begun on ${hunter}: ${describeSiege(siege)}.`,
    details: { hunter, site, pattern, path, addresses },
    once: { topic: `siege ${site} ${siegeKey(siege)}`, quietFor: HOUR },
  };
}

/** `pastOf` is asked only about a login. */
export function findingAlert(
  finding: Evidence & Pick<Finding, 'forgeable' | 'observed'>,
  pastOf: (target: string) => Past,
): Alert | undefined {
  if (!counts(finding)) return undefined;
  if (finding.traits & TRAIT.campaign) return campaignAlert(finding);
  return finding.kind === 'success' ? loginAlert(finding, pastOf(targetOf(finding.ip))) : undefined;
}

export function noticeAlert(hunter: string, notice: Notice): Alert {
  const { target, service, user, failures, at } = notice;
  return {
    event: 'notice',
    at,
    text: describeNotice({ ...notice, hunter }),
    details: { hunter, target, service, user, failures },
    once: { topic: `notice ${target} ${service} ${user}`, quietFor: NOTICE_SPAN },
  };
}

export function blockAlert(hunter: string, block: LocalBlock, dryRun: boolean): Alert {
  const { target, service, scope, reason, at, until } = block;
  const verb = dryRun ? 'is in a dry run, and would have blocked' : 'blocked';
  const ports = scope === 'service' ? ` at ${service} only,` : '';
  return {
    event: 'block',
    at,
    text: `${hunter} ${verb} ${target}${ports} ${formatLasting(until - at)}: ${reason}.`,
    details: { hunter, target, service, scope, reason, seconds: Math.round((until - at) / 1000), dryRun },
  };
}

export function fleetBlockAlert(
  target: string,
  block: Pick<LocalBlock, 'service' | 'reason' | 'until'>,
  at: number,
): Alert {
  const { service, reason, until } = block;
  return {
    event: 'fleet_block',
    at,
    text: `The fleet blocked ${target} ${formatLasting(until - at)}: ${reason}`,
    details: { target, service, reason, seconds: Math.round((until - at) / 1000) },
  };
}
