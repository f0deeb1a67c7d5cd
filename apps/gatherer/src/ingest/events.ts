import { targetOf } from '@bad-ips/core/address/address';
import { isWidened } from '@bad-ips/core/address/shared';
import { addressOf } from '@bad-ips/core/address/target';
import { sql } from '@bad-ips/core/storage/database';
import { DAY } from '@bad-ips/core/text/duration';
import { isSuspect, settledAt } from '../blocks/cases.ts';
import { withdrawIfUnfounded } from '../fleet/withdraw.ts';
import type { Gatherer } from '../gatherer.ts';
import { recordLogins, recordTraffic } from '../networks/hooks.ts';
import { type CheckedEvent, eventSchema } from './schema.ts';
import { setAside } from './set-aside.ts';

/** No honest hunter blocks for longer, and retention must be able to end every row. */
const LONGEST_LOCAL_BLOCK = 366 * DAY;

type EventOf<Type> = CheckedEvent & { type: Type };

/** What one batch says about one target. */
interface News {
  at: number;
  accused: boolean;
  loggedIn: boolean;
  logins: { weight: number; successes: number };
}

function counts({ forgeable, observed }: EventOf<'finding'>): boolean {
  return !forgeable && !observed;
}

function storeFinding({ db }: Gatherer, hunter: string, target: string, event: EventOf<'finding'>): void {
  const { ip, at, service, rule, kind, weight, user, unknownUser, line } = event;
  sql(
    db,
    `INSERT INTO evidence (target, ip, hunter, at, service, rule, kind, weight, user, unknown_user, counts, line)
     VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)`,
  ).run(
    target,
    ip,
    hunter,
    at,
    service,
    rule,
    kind,
    weight,
    user ?? null,
    unknownUser ? 1 : 0,
    Number(counts(event)),
    line,
  );
}

function storeBlock(gatherer: Gatherer, hunter: string, event: EventOf<'block'>): void {
  const { target, service, rule, reason, at } = event;
  const { asn = null, countryCode = null } = gatherer.routing.originOf(addressOf(target));
  // A block can arrive after the operator has lifted it.
  const settled = settledAt(gatherer, target);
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

function needsReview(gatherer: Gatherer, target: string, { at, accused, loggedIn }: News): boolean {
  if (gatherer.allowList().why(target) || isWidened(target)) return false;
  const block = gatherer.entries.get('block', target);
  if (!block) return accused && isSuspect(gatherer, target, at);
  // More failures cannot change a block of high confidence, until it is time to extend it.
  const fresh = block.until - at > 0.75 * gatherer.config.gatherer.confident_block_time;
  return loggedIn || block.flagged || !fresh;
}

/** Stores one hunter's events in one transaction, and has each suspect among them reviewed. */
export function storeEvents(gatherer: Gatherer, hunter: string, events: readonly unknown[]): void {
  const now = gatherer.now();
  const news = new Map<string, News>();
  const newsOf = (target: string, at: number): News => {
    const each = news.get(target) ?? { at, accused: false, loggedIn: false, logins: { weight: 0, successes: 0 } };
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
      storeFinding(gatherer, hunter, target, event);
      if (!counts(event)) return true;
      const each = newsOf(target, event.at);
      if (event.kind === 'success') {
        each.loggedIn = true;
        each.logins.successes++;
      } else each.accused = true;
      if (event.kind === 'failure') each.logins.weight += event.weight;
    }
    return true;
  };

  gatherer.feed.transact(() => {
    for (const raw of events) {
      const { data } = eventSchema.safeParse(raw);
      if (!data || !store(data)) setAside(gatherer, hunter, 'malformed event', raw);
    }
    for (const [target, each] of news) {
      const { weight, successes } = each.logins;
      if (weight || successes) recordLogins(gatherer, hunter, { target, at: each.at, weight, successes });
      if (needsReview(gatherer, target, each)) gatherer.reviewer.reconsider(target);
    }
  });
}
