import { FEED_START, type FeedMessage, type FeedPosition } from '@bad-ips/core/protocol/feed';
import { Tables } from './tables.ts';

/** `feed`, and the reads of `entries` that only the gatherer makes. */
export class FeedLog extends Tables {
  head(): FeedPosition {
    return this.sql<FeedPosition>('SELECT seq, id FROM feed ORDER BY seq DESC LIMIT 1').get() ?? FEED_START;
  }

  holds({ seq, id }: FeedPosition): boolean {
    return seq === 0 || this.sql('SELECT 1 FROM feed WHERE seq = ? AND id = ?').get(seq, id) !== undefined;
  }

  holdsSealed(seq: number, sealed: string): boolean {
    return this.sql('SELECT 1 FROM feed WHERE seq = ? AND message = ?').get(seq, sealed) !== undefined;
  }

  append({ seq, id, at }: FeedMessage, sealed: string): void {
    this.sql('INSERT INTO feed (seq, id, at, message) VALUES (?, ?, ?, ?)').run(seq, id, at, sealed);
  }

  after(seq: number) {
    return this.sql<{ seq: number; message: string }>('SELECT seq, message FROM feed WHERE seq > ? ORDER BY seq').all(
      seq,
    );
  }

  /** Every entry in force, as the JSON in which it is stored. */
  storedEntries(): Iterable<{ entry: string }> {
    return this.sql<{ entry: string }>('SELECT entry FROM entries WHERE +until > ?').iterate(this.now());
  }

  listKeys(): string[] {
    return this.targetsOf("SELECT key AS target FROM entries WHERE kind = 'list'");
  }

  countKnown(): number {
    return this.countOf("entries WHERE kind = 'known'");
  }

  blockedIpv6Hosts(): string[] {
    return this.targetsOf("SELECT key AS target FROM entries WHERE kind = 'block' AND key GLOB '*/64'");
  }
}
