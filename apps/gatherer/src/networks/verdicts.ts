import { sql } from '@bad-ips/core/platform/database';
import {
  callsForBlock,
  isGuessing,
  isInside,
  judge,
  releaseTime,
  type Standing,
} from '@bad-ips/scoring/networks/judge';
import { mergeSightings, sparedAmong } from '@bad-ips/scoring/networks/sightings';
import { type Site, scoreVisitor } from '@bad-ips/scoring/networks/visitor';
import { chargeHunters, limitedHunters } from '../blocks/rate-limit.ts';
import type { Gatherer } from '../gatherer.ts';
import { formatSpan, IPV6_BASE } from '../intel/routing/route-key.ts';
import { withHoles } from './atlas.ts';
import { atlasOf, type Sighting, sightingsIn } from './visitors.ts';

const LISTED_BADNESS = 2;
const LISTED_IN_SCOPE = 20;
const MAX_NETWORK_BLOCKS = 20_000;
/** What a whole AS costs a hunter, in blocks of its hourly allowance. */
const AS_CHARGE = 10;

export interface Scope {
  scope: string;
  asn: number;
}

function isWide({ block }: Standing): boolean {
  return !block || block.size > (block.first < IPV6_BASE ? 256 : 1);
}

/** One judgement of one scope, and what follows from it. */
export class ScopeJudgement {
  readonly sightings: Sighting[];
  readonly standings: Standing[];
  readonly #gatherer: Gatherer;
  readonly #scope: Scope;
  readonly #kind: string;
  readonly #judge: (sightings: Sighting[]) => Standing[];

  constructor(gatherer: Gatherer, scope: Scope, sites: ReadonlyMap<string, Site>) {
    const rules = gatherer.config.robots;
    const network = atlasOf(gatherer).networkOf(scope.asn, gatherer.reviewer.networks.suspicion(scope.asn));
    const siteOf = ({ hunter }: Sighting): Site => sites.get(hunter) ?? 'unknown';
    this.#gatherer = gatherer;
    this.#scope = scope;
    this.#kind = network.kind;
    this.#judge = (seen) => judge(network, mergeSightings(seen, rules.half_life), siteOf, rules, gatherer.now());
    this.sightings = sightingsIn(gatherer, scope.scope);
    this.standings = this.#judge(this.sightings);
  }

  keyOf({ block }: Standing): string {
    return block ? formatSpan(block) : `AS${this.#scope.asn}`;
  }

  /** Updates the prefix table, starts or lengthens blocks, and gives how many it started. Blocks end by themselves. */
  carryOut(): number {
    const { db, config, entries, feed } = this.#gatherer;
    return feed.transact(() => {
      sql(db, 'DELETE FROM networks WHERE scope = ? AND network NOT IN (SELECT network FROM network_blocks)').run(
        this.#scope.scope,
      );
      const whole = `AS${this.#scope.asn}`;
      const isDue = (standing: Standing): boolean =>
        callsForBlock(standing, entries.get('network', whole) !== undefined, config.robots);
      let started = 0;
      for (const standing of this.standings) if (isDue(standing) && this.#block(standing)) started++;
      const ranked = this.standings
        .filter(({ tally }) => tally.badness >= LISTED_BADNESS)
        .sort((a, b) => b.tally.badness - a.tally.badness);
      for (const [rank, standing] of ranked.entries()) {
        if (rank < LISTED_IN_SCOPE || isDue(standing)) this.#list(standing);
      }
      return started;
    });
  }

  #inside(standing: Standing): Sighting[] {
    return this.sightings.filter((sighting) => isInside(sighting, standing));
  }

  #list(standing: Standing): void {
    const { db, routing, now } = this.#gatherer;
    const { scope, asn } = this.#scope;
    const { tally, threshold } = standing;
    const key = this.keyOf(standing);
    const [sample] = this.#inside(standing);
    sql(db, 'INSERT OR REPLACE INTO networks VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)').run(
      key,
      scope,
      asn || null,
      (asn ? routing.describe(asn).name : routing.holderOf(key)) ?? null,
      this.#kind,
      sample ? atlasOf(this.#gatherer).placeOf(sample.target).source : 'none',
      tally.badness,
      threshold,
      tally.addresses,
      JSON.stringify(tally.reasons()),
      now(),
    );
  }

  /** The hunters that reported badness in it, the weightiest first. */
  #witnesses(standing: Standing): string[] {
    const points = new Map<string, number>();
    for (const { hunter, counts } of this.#inside(standing)) {
      const { bad } = scoreVisitor(counts, true, 1);
      if (bad > 0) points.set(hunter, (points.get(hunter) ?? 0) + bad);
    }
    return [...points].sort((a, b) => b[1] - a[1]).map(([hunter]) => hunter);
  }

  /** No hunter's word alone drops more than a subnet from other hosts' kernels. */
  #drops(standing: Standing, witnesses: readonly string[]): boolean {
    const { db, config } = this.#gatherer;
    if (!config.robots.drop && !(config.robots.drop_guessing && isGuessing(standing))) return false;
    if (!isWide(standing)) return true;
    if (!sql(db, "SELECT 1 FROM members WHERE role = 'hunter' AND revoked_at IS NULL LIMIT 1 OFFSET 1").get())
      return true;
    const key = this.keyOf(standing);
    return witnesses.slice(0, 3).every((doubted) => {
      const without = this.#judge(this.sightings.filter(({ hunter }) => hunter !== doubted));
      return without.some((other) => other.blocked && this.keyOf(other) === key);
    });
  }

  #block(standing: Standing): boolean {
    const gatherer = this.#gatherer;
    const { db, config, entries, feed, log } = gatherer;
    const { scope, asn } = this.#scope;
    const key = this.keyOf(standing);
    const now = gatherer.now();
    const until = releaseTime(standing, config.robots, now);
    const current = entries.get('network', key);
    const known = sql<{ scope: string | null; hunters: string; spared: string }>(
      db,
      'SELECT scope, hunters, spared FROM network_blocks WHERE network = ? AND until > ?',
    ).get(key, now);
    if (known?.scope === null || entries.get('allow', key) || entries.get('allow', `AS${asn}`)) return false;
    if (!current && sql(db, `SELECT 1 FROM network_blocks LIMIT 1 OFFSET ${MAX_NETWORK_BLOCKS - 1}`).get())
      return false;

    const witnesses = this.#witnesses(standing);
    const limited = limitedHunters(gatherer);
    if (witnesses.every((hunter) => limited.includes(hunter))) return false;
    const drop = Boolean(current?.drop) || this.#drops(standing, witnesses);
    const inside = mergeSightings(this.#inside(standing), config.robots.half_life);
    const before: string[] = JSON.parse(known?.spared ?? '[]');
    const spared = sparedAmong(inside, before);
    // An AS is a long message, so it is sent again only for a change that matters.
    const isSame = current?.drop === drop && spared.length === before.length;
    if (isSame && until - current.until < config.robots.half_life / 4) return false;

    const prefixes = withHoles(standing.block ? [key] : atlasOf(gatherer).prefixesOf(asn, inside), spared);
    const reason = standing.tally.reasons().slice(0, 2).join('; ');
    const end = Math.max(until, current?.until ?? 0);
    const hunters = JSON.stringify([...new Set([...witnesses, ...JSON.parse(known?.hunters ?? '[]')])]);
    feed.put({ kind: 'network', key, until: end, prefixes, reason, drop });
    const remember = sql(db, 'INSERT OR REPLACE INTO network_blocks VALUES (?, ?, ?, ?, ?, ?)');
    remember.run(key, scope, asn, hunters, JSON.stringify(spared), end);
    if (current) return false;
    // Only the main witness pays, or a hunter could use up the allowance of others that saw a stray request.
    chargeHunters(gatherer, new Array<string>(standing.block ? 1 : AS_CHARGE).fill(witnesses[0] ?? ''));
    log.info(`blocked the network ${key}: ${reason}`);
    return true;
  }
}
