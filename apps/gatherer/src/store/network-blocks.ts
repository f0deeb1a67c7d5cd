import { Tables } from './tables.ts';
import type { Scope } from './visitors.ts';

const MAX_NETWORK_BLOCKS = 20_000;
const MAX_REFUSED_NAMES = 2000;
/** The key of a refused name is `NAME in NETWORK`. */
const IS_NAME = "instr(network, ' ')";

interface Grounds {
  /** Null for an operator's block. */
  scope: string | null;
  /** Those whose word it rests on. */
  hunters: string[];
  /** The regulars at its start. */
  spared: string[];
}

/** `network_blocks`: what each network's block, and each name's refusal, rests on. */
export class NetworkBlocks extends Tables {
  put(network: string, { scope, asn, hunters, spared, until }: Grounds & { asn: number; until: number }): void {
    const insert = this.sql('INSERT OR REPLACE INTO network_blocks VALUES (?, ?, ?, ?, ?, ?)');
    insert.run(network, scope, asn, JSON.stringify(hunters), JSON.stringify(spared), until);
  }

  inForce(network: string, at: number): Grounds | undefined {
    const row = this.sql<{ scope: string | null; hunters: string; spared: string }>(
      'SELECT scope, hunters, spared FROM network_blocks WHERE network = ? AND until > ?',
    ).get(network, at);
    return row && { scope: row.scope, hunters: JSON.parse(row.hunters), spared: JSON.parse(row.spared) };
  }

  all() {
    return this.sql<{ network: string; scope: string | null; asn: number }>(
      'SELECT network, scope, asn FROM network_blocks',
    ).all();
  }

  witnessedBy(hunter: string): (Scope & { network: string })[] {
    return this.sql<Scope & { network: string }>(
      'SELECT network, scope, asn FROM network_blocks WHERE ? IN (SELECT value FROM json_each(hunters))',
    ).all(hunter);
  }

  countInForce(): number {
    return this.countOf(`network_blocks WHERE until > ? AND NOT ${IS_NAME}`, this.now());
  }

  isFull(): boolean {
    return this.sql(`SELECT 1 FROM network_blocks LIMIT 1 OFFSET ${MAX_NETWORK_BLOCKS - 1}`).get() !== undefined;
  }

  isFullOfNames(): boolean {
    return this.countOf(`network_blocks WHERE ${IS_NAME}`) >= MAX_REFUSED_NAMES;
  }

  forget(network: string): void {
    this.sql('DELETE FROM network_blocks WHERE network = ?').run(network);
  }

  forgetEnded(): void {
    this.sql('DELETE FROM network_blocks WHERE until <= ?').run(this.now());
  }
}
