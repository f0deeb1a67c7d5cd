import { targetOf } from '@bad-ips/core/net/address';
import { isWidened } from '@bad-ips/core/net/shared';
import { addressOf } from '@bad-ips/core/net/target';
import { sql } from '@bad-ips/core/platform/database';
import { releasedTraits } from '@bad-ips/core/protocol/released-rules';
import { DAY } from '@bad-ips/core/text/duration';
import { countFinding } from '@bad-ips/scoring/networks/sightings';
import { emptyCounts } from '@bad-ips/scoring/networks/signals';
import { counts } from '@bad-ips/scoring/review/case';
import { type News, needsReview } from '@bad-ips/scoring/review/ruling';
import { dossierOf } from '../blocks/cases.ts';
import { withdrawIfUnfounded } from '../members/withdraw.ts';
import type { Gatherer } from '../gatherer.ts';
import { recordTraffic } from './traffic.ts';
import { addSighting } from '../networks/visitors.ts';
import { type CheckedEvent, eventSchema } from './schema.ts';
import { setAside } from '../store/set-aside.ts';

/** No honest hunter blocks for longer, and retention must be able to end every row. */
const LONGEST_LOCAL_BLOCK = 366 * DAY;

type EventOf<Type> = CheckedEvent & { type: Type };

/** What one batch says about one target, with the signals that it adds to its network. */
type Heard = News & { signals: number[] };
type Found = EventOf<'finding'> & { traits: number };

function storeFinding({ db }: Gatherer, hunter: string, target: string, event: Found): void {
  const { ip, at, service, rule, kind, weight, traits, user = null, unknownUser, line } = event;
  sql(
    db,
    `INSERT INTO evidence (target, ip, hunter, at, service, rule, kind, weight, traits, user, unknown_user, counts, line)
     VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)`,
  ).run(
    target,
    ip,
    hunter,
    at,
    service,
    rule,
    kind,
    weight,
    traits,
    user,
    unknownUser ? 1 : 0,
    Number(counts(event)),
    line,
  );
}

function storeBlock(gatherer: Gatherer, hunter: string, event: EventOf<'block'>): void {
  const { target, service, rule, reason, at } = event;
  const { asn = null, countryCode = null } = gatherer.routing.originOf(addressOf(target));
  // A block can arrive after the operator has lifted it.
  const settled = dossierOf(gatherer, target).settledAt;
  const lifted = at <= settled;
  const until = Math.min(event.until, at + LONGEST_LOCAL_BLOCK, lifted ? settled : Number.POSITIVE_INFINITY);
  sql(
    gatherer.db,
    `INSERT INTO local_blocks (target, hunter, service, rule, reason, started_at, until, lifted, asn, country_code)
     VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?)`,
  ).run(target, hunter, service, rule, reason, at, until, Number(lifted), asn, countryCode);
}

function storeObserved({ db }: Gatherer, hunter: string, event: EventOf<'observed'>): void {
  const { target, service, reason, at } = event;
  const insert = sql(db, 'INSERT OR REPLACE INTO observed_blocks VALUES (?, ?, ?, ?, ?, ?)');
  insert.run(target, hunter, service, reason, at, Math.min(event.until, at + LONGEST_LOCAL_BLOCK));
}

function storeOwnLists({ db }: Gatherer, hunter: string, { allowed, prefixes }: EventOf<'own-lists'>): void {
  sql(db, 'UPDATE members SET own_lists = ? WHERE name = ?').run(JSON.stringify({ allowed, prefixes }), hunter);
}

/** A hunter can take back its own word, and no other hunter's. */
function storeUnblock(gatherer: Gatherer, hunter: string, { target, at }: EventOf<'unblock'>): void {
  const mine = { target, hunter, at };
  const where = 'WHERE target = :target AND hunter = :hunter';
  sql(gatherer.db, `UPDATE local_blocks SET until = :at, lifted = 1 ${where} AND until > :at`).run(mine);
  const taken = sql(gatherer.db, `UPDATE evidence SET counts = 0 ${where} AND at <= :at AND kind != 'success'`).run(
    mine,
  );
  if (taken.changes > 0) withdrawIfUnfounded(gatherer, target, 'unblock');
}

/** Stores one hunter's events in one transaction, and has each suspect among them reviewed. */
export function storeEvents(gatherer: Gatherer, hunter: string, events: readonly unknown[]): void {
  const now = gatherer.now();
  const news = new Map<string, Heard>();
  const newsOf = (target: string, at: number): Heard => {
    const each = news.get(target) ?? { at, accused: false, loggedIn: false, signals: emptyCounts() };
    each.at = Math.max(each.at, at);
    news.set(target, each);
    return each;
  };

  const store = (event: CheckedEvent): boolean => {
    event.at = Math.min(event.at, now);
    if (event.type === 'traffic') return recordTraffic(gatherer, hunter, event.at, event.totals);
    if (event.type === 'unblock') storeUnblock(gatherer, hunter, event);
    else if (event.type === 'observed') storeObserved(gatherer, hunter, event);
    else if (event.type === 'own-lists') storeOwnLists(gatherer, hunter, event);
    else if (event.type === 'block') {
      storeBlock(gatherer, hunter, event);
      newsOf(event.target, event.at).accused = true;
    } else {
      const target = targetOf(event.ip);
      const finding = Object.assign(event, { traits: event.traits ?? releasedTraits(event.rule) });
      storeFinding(gatherer, hunter, target, finding);
      if (!counts(finding)) return true;
      const each = newsOf(target, event.at);
      each[event.kind === 'success' ? 'loggedIn' : 'accused'] = true;
      countFinding(each.signals, finding);
    }
    return true;
  };

  gatherer.feed.transact(() => {
    for (const raw of events) {
      const { data } = eventSchema.safeParse(raw);
      if (!data || !store(data)) setAside(gatherer, hunter, 'malformed event', raw);
    }
    for (const [target, each] of news) {
      if (gatherer.allowList().why(target) || isWidened(target)) continue;
      if (each.signals.some(Boolean)) addSighting(gatherer, hunter, target, { at: each.at, counts: each.signals });
      const current = gatherer.entries.get('block', target);
      if (needsReview(each, current, dossierOf(gatherer, target), gatherer.config)) {
        gatherer.reviewer.reconsider(target, { byFailures: !each.loggedIn });
      }
    }
  });
}
