import type { Finding } from '@bad-ips/core/protocol/finding';
import { detached } from '@bad-ips/core/text/detached';
import { MINUTE, SECOND } from '@bad-ips/core/text/duration';
import { hashOf } from '@bad-ips/core/text/hash';
import { STAGES } from './detector.ts';
import { Sweeper } from './sweeper.ts';

const SLOTS = 8192;
/** Longer than any service waits for a login. */
const IDLE = 5 * MINUTE;
const BURST = 5 * SECOND;
/** Lines about one attempt come this close together, a server's delay after a failure included. */
const NEIGHBOURING = 20 * SECOND;
const MOST_STORES = 16;
const VERDICT = STAGES.indexOf('verdict');

/** What a line said about an account. */
interface Naming {
  user: string;
  unknown: boolean;
  stage: number;
  /** The password store that did not know it. */
  store: string | undefined;
}

/** What one process, or one address, has logged lately. */
class Session {
  pid = 0;
  ip = '';
  at = 0;
  isUsed = true;
  /** The path on which a web server last refused this client. */
  challenge = '';
  loggedIn = false;
  #naming: Naming | undefined;
  #namedAt = 0;
  #counted = 0;
  #burstAt = Number.NEGATIVE_INFINITY;
  readonly #seen = STAGES.map(() => 0);

  isOf(pid: number, ip: string, at: number): boolean {
    // A process may log a line before the first that has its client's address.
    const isSame = this.ip === ip || (pid !== 0 && this.ip === '');
    return this.pid === pid && isSame && Math.abs(at - this.at) <= IDLE;
  }

  restart(pid: number, ip: string): void {
    this.pid = pid;
    this.ip = ip;
    this.challenge = '';
    this.loggedIn = false;
    this.#naming = undefined;
    this.#counted = 0;
    this.#burstAt = Number.NEGATIVE_INFINITY;
    for (let stage = 0; stage < this.#seen.length; stage++) this.#seen[stage] = 0;
  }

  /** How many of these attempts no other stage has logged yet. */
  fresh(stage: number, attempts: number): number {
    const seen = (this.#seen[stage] ?? 0) + attempts;
    const fresh = Math.max(0, seen - this.#counted);
    this.#seen[stage] = seen;
    this.#counted += fresh;
    return fresh;
  }

  excuse(stage: number): void {
    this.#seen[stage] = (this.#seen[stage] ?? 0) - 1;
  }

  /** The line with the outcome may lack what the password store's line said, and takes it from there. */
  shareName(finding: Finding, stage: number, store: string | undefined): void {
    const { naming } = this;
    const { user } = finding;
    if (naming && stage >= VERDICT && stage > naming.stage) {
      finding.user ??= naming.user;
      if (naming.unknown && finding.user === naming.user) finding.unknownUser = true;
    }
    if (!user) return;
    this.#naming = { user, unknown: finding.unknownUser === true, stage, store: store && detached(store) };
    this.#namedAt = this.at;
  }

  /** What a line just before said. */
  get naming(): Naming | undefined {
    return Math.abs(this.at - this.#namedAt) <= NEIGHBOURING ? this.#naming : undefined;
  }

  startsBurst(): boolean {
    if (Math.abs(this.at - this.#burstAt) < BURST) return false;
    this.#burstAt = this.at;
    return true;
  }
}

/** A table of fixed size. A collision forgets a session, which at worst counts one attempt twice. */
export class Sessions {
  /** Empty until it is used, since most hosts run few services. */
  readonly #slots: (Session | undefined)[] = [];
  readonly #sweeper = new Sweeper(this.#slots);
  /** Password stores that did not know someone whom a later one let in. */
  readonly #earlyStores = new Set<string>();

  /** With `pid` 0, the address alone names the session. */
  open(pid: number, ip: string, at: number): Session {
    if (this.#slots.length === 0) this.#slots.length = SLOTS;
    const slot = pid === 0 ? this.#slotOfAddress(ip, at) : pid & (SLOTS - 1);
    if (!this.#slots[slot]) this.#sweeper.makeRoom();
    const session = this.#slots[slot] ?? new Session();
    this.#slots[slot] = session;
    if (!session.isOf(pid, ip, at)) session.restart(pid, ip);
    session.ip = ip;
    session.at = at;
    session.isUsed = true;
    return session;
  }

  excuse(pid: number, ip: string | undefined, at: number, stages: readonly number[]): void {
    if (pid === 0 && !ip) return;
    const session = this.open(pid, ip ?? '', at);
    for (const stage of stages) session.excuse(stage);
  }

  noteLogin(ip: string, user: string, at: number): void {
    const { naming } = this.open(0, ip, at);
    if (naming?.store && naming.user === user && this.#earlyStores.size < MOST_STORES)
      this.#earlyStores.add(naming.store);
  }

  /** Whether another store is asked after this one, so that a name that it lacks means nothing. */
  isEarly(store: string): boolean {
    return this.#earlyStores.has(store);
  }

  /**
   * An address has a slot for each stretch of time. One of two logs may be read far ahead of the other, and its later
   * session must not replace the one that the other's line belongs to.
   */
  #slotOfAddress(ip: string, at: number): number {
    const slot = (Math.floor(at / IDLE) + (Math.imul(hashOf(ip), 0x9e3779b1) >>> 8)) & (SLOTS - 1);
    if (this.#slots[slot]?.isOf(0, ip, at)) return slot;
    for (let step = -1; step <= 1; step += 2) {
      const beside = (slot + step) & (SLOTS - 1);
      const session = this.#slots[beside];
      if (!session?.isOf(0, ip, at)) continue;
      this.#slots[beside] = this.#slots[slot];
      this.#slots[slot] = session;
      break;
    }
    return slot;
  }

  addressOf(pid: number, at: number): string | undefined {
    const session = this.#slots[pid & (SLOTS - 1)];
    return pid !== 0 && session?.pid === pid && Math.abs(at - session.at) <= IDLE ? session.ip : undefined;
  }
}
