import type { Alert } from '@bad-ips/core/protocol/alert';
import type { Finding, LocalBlock } from '@bad-ips/core/protocol/finding';
import type { Notice } from '@bad-ips/core/protocol/notice';
import { releasedTraits } from '@bad-ips/core/protocol/released-rules';
import type { Siege } from '@bad-ips/core/protocol/siege';
import { DAY, FOR_EVER } from '@bad-ips/core/text/duration';
import { blockAlert, findingAlert, noticeAlert, siegeAlert } from '@bad-ips/scoring/alerts/events';
import { dossierOf } from '../blocks/cases.ts';
import type { State } from '../store/state.ts';

export type AlertParts = Pick<
  State,
  'alerts' | 'audit' | 'config' | 'entries' | 'evidence' | 'localBlocks' | 'members' | 'now'
>;

type Heard = { at: number } & (
  | ({ type: 'finding'; traits?: number } & Omit<Finding, 'traits'>)
  | ({ type: 'block' } & LocalBlock)
  | ({ type: 'notice' } & Notice)
  | ({ type: 'siege'; site: string } & Siege)
  | { type: 'observed' | 'unblock' | 'own-lists' }
);

/** Hunters also report the logins that they find in old logs. */
const OLDEST_NEWS = 3 * DAY;

function alertOn(parts: AlertParts, hunter: string, event: Heard): Alert | undefined {
  if (event.type === 'siege') return siegeAlert(hunter, event);
  if (event.type === 'notice') return noticeAlert(hunter, event);
  if (event.type === 'block') {
    const { dryRun = false } = JSON.parse(parts.members.active(hunter)?.status ?? '{}');
    return blockAlert(hunter, { ...event, until: Math.min(event.until, event.at + FOR_EVER) }, dryRun);
  }
  if (event.type !== 'finding') return undefined;
  const finding = { ...event, hunter, traits: event.traits ?? releasedTraits(event.rule) };
  return findingAlert(finding, (target) => dossierOf(parts, target));
}

/** Call before the event is stored, in the same transaction. */
export function raiseAlertOn(parts: AlertParts, hunter: string, event: Heard): void {
  if (parts.config.alert.size === 0 || event.at < parts.now() - OLDEST_NEWS) return;
  const alert = alertOn(parts, hunter, event);
  if (alert) parts.alerts.raise(alert);
}
