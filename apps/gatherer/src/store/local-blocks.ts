import type { LocalBlock, Scope } from '@bad-ips/core/protocol/finding';
import type { ListedBlock } from '@bad-ips/core/protocol/listing';
import { type BlockOrigin, Blocks } from './blocks.ts';
import { notDoubted } from './members.ts';

const STANDING = `local_blocks WHERE target = ? AND NOT lifted AND ${notDoubted('started_at')}`;
const CLOSED = "iif(scope = 'service', service, '')";

type Row = Pick<LocalBlock, 'target' | 'service' | 'scope' | 'reason' | 'until'>;

export abstract class HuntersBlocks extends Blocks {
  /** In force, but for service blocks behind the same hunter's block of every port. */
  #inForce(): string {
    return `${this.table} AS own WHERE until > :now AND (scope = 'all' OR NOT EXISTS (
      SELECT 1 FROM ${this.table} WHERE target = own.target AND hunter = own.hunter AND scope = 'all' AND until > :now))`;
  }

  /** The blocks in force, one for each target and what it closes. */
  list(): ListedBlock[] {
    return this.sql<Row & { hunters: string }>(
      `SELECT target, service, scope, reason, max(until) AS until, json_group_array(DISTINCT hunter) AS hunters
       FROM ${this.#inForce()} GROUP BY target, ${CLOSED}`,
    )
      .all({ now: this.now() })
      .map((row) => ({ ...row, origin: 'local', hunters: JSON.parse(row.hunters) }));
  }

  /** The blocks in force on a target, one for each hunter and what it closes. */
  on(target: string): (Row & { hunter: string })[] {
    return this.sql<Row & { hunter: string }>(
      `SELECT target, hunter, service, scope, reason, max(until) AS until
       FROM ${this.#inForce()} AND target = :target GROUP BY hunter, ${CLOSED}`,
    ).all({ target, now: this.now() });
  }
}

/** What hunters blocked by themselves. */
export class LocalBlocks extends HuntersBlocks {
  protected readonly table = 'local_blocks';

  add(hunter: string, block: LocalBlock, lifted: boolean, { asn, countryCode }: BlockOrigin): void {
    const { target, service, rule, reason, scope, at, until } = block;
    this.sql(
      `INSERT INTO local_blocks (target, hunter, service, rule, reason, scope, started_at, until, lifted, asn, country_code)
       VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)`,
    ).run(target, hunter, service, rule, reason, scope, at, until, Number(lifted), asn ?? null, countryCode ?? null);
  }

  /** Blocks that were lifted, or are a revoked hunter's, are left out here and in `scopeAt`. */
  countEndedBy(target: string, at: number): number {
    return this.countOf(`${STANDING} AND scope = 'all' AND until <= ?`, target, at);
  }

  /** The widest in force. */
  scopeAt(target: string, at: number): Scope | undefined {
    const query = this.sql<{ scope: Scope | null }>(`SELECT min(scope) AS scope FROM ${STANDING} AND until > ?`);
    return query.get(target, at)?.scope ?? undefined;
  }

  /** A login ends the service blocks that began before it, on every host. */
  endServiceBlocks(target: string, at: number): void {
    this.sql(
      "UPDATE local_blocks SET until = :at WHERE target = :target AND scope = 'service' AND started_at <= :at AND until > :at",
    ).run({ target, at });
  }

  /** Ends the blocks on a target, those of a hunter, or that hunter's on that target. */
  lift(which: { target: string; hunter?: string } | { hunter: string }, at: number): void {
    const where = ['target', 'hunter'].filter((column) => column in which).map((column) => `${column} = :${column}`);
    this.sql(`UPDATE local_blocks SET until = :at, lifted = 1 WHERE ${where.join(' AND ')} AND until > :at`).run({
      ...which,
      at,
    });
  }
}

/** What hunters would have blocked, but for a dry run or a rule that only observes. */
export class ObservedBlocks extends HuntersBlocks {
  protected readonly table = 'observed_blocks';

  add(hunter: string, { target, service, scope, reason, at, until }: LocalBlock): void {
    this.sql('INSERT OR REPLACE INTO observed_blocks VALUES (?, ?, ?, ?, ?, ?, ?)').run(
      target,
      hunter,
      service,
      reason,
      at,
      until,
      scope,
    );
  }
}
