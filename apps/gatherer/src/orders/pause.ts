import type { Feed } from '../feed/feed.ts';

/**
 * A hunter of any release writes its firewall afresh when its allow list changes, which it checks every 5 seconds. So
 * this entry, for an address that is never blocked anyway, runs out with the pause and ends it with no message.
 */
const ALARM = { kind: 'crawler', key: 'end of the pause' } as const;

export function pause(feed: Feed, until?: number): void {
  feed.put({ kind: 'pause', key: '', ...(until && { until }) });
  if (until) feed.put({ ...ALARM, prefixes: ['0.0.0.0'], until });
  else feed.remove(ALARM.kind, ALARM.key);
}

export function resume(feed: Feed): void {
  feed.remove('pause', '');
  feed.remove(ALARM.kind, ALARM.key);
}
