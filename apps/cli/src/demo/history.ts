import { randomInt } from 'node:crypto';
import type { HunterEvent } from '@bad-ips/core/protocol/batch';
import { DAY, HOUR, MINUTE, SECOND } from '@bad-ips/core/text/duration';
import { storeEvents } from '@bad-ips/gatherer/api/daemon';
import { createGatherer, type GathererOptions } from '@bad-ips/gatherer/api/state';
import { createDetection } from '@bad-ips/hunter/api/detection';
import { attack, HUNTERS, pick } from './attacks.ts';
import { attacker, inventCountries } from './networks.ts';

/** Gives the charts a past: log lines go through the detectors, ingest and the review, on a clock that is set back. */
export function replayWeek(options: GathererOptions): void {
  let at = Date.now() - 7 * DAY;
  const gatherer = createGatherer({ ...options, now: () => at });
  inventCountries(gatherer.routing);
  const reader = createDetection(options.config).reader('demo');
  gatherer.feed.transact(() => {
    while (at < Date.now()) {
      const hunter = pick(HUNTERS);
      const events: HunterEvent[] = [];
      const target = attacker();
      for (const line of attack(hunter, at, target)) {
        const finding = reader.read(line);
        if (finding) events.push({ type: 'finding', at, line, ...finding });
      }
      const [first] = events;
      if (first?.type === 'finding') {
        const { service, rule } = first;
        events.push({
          type: 'block',
          scope: 'all',
          target,
          service,
          rule,
          reason: `${events.length} ${first.kind}s`,
          at,
          until: at + HOUR,
        });
      }
      storeEvents(gatherer, hunter, events);
      const lull = 1.5 + Math.sin((at / DAY) * 2 * Math.PI);
      at += Math.round(randomInt(10 * SECOND, 14 * MINUTE) * lull);
    }
  });
  gatherer.close();
}
