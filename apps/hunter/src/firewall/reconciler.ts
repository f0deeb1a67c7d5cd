import { isDeepStrictEqual } from 'node:util';
import type { Prefix } from '@bad-ips/core/net/prefix';
import type { Log } from '@bad-ips/core/platform/log';
import { HOUR, MINUTE, SECOND } from '@bad-ips/core/text/duration';
import { describeError } from '@bad-ips/core/text/user-error';
import type { FirewallHealth } from '../store/daemon-state.ts';
import type { BackEnd, EndTimes } from './back-end.ts';
import type { Enforcer } from './enforcer.ts';
import { Planner } from './plan.ts';

const CHECK_EVERY = 10 * SECOND;
const TIDY_EVERY = MINUTE;
const SAMPLE_SIZE = 1000;
/** The cheap check misses entries that someone added, and changes behind firewalld's back. */
const REWRITE_EVERY = HOUR;

interface ReconcilerOptions {
  /** How many entries the firewall may hold. */
  most: number;
  log: Log;
  /** Which back end the operator knows this as, if not by its own name. */
  name?: FirewallHealth['backEnd'];
  notes?: string[];
  /** Removes what earlier runs left elsewhere, and says what it could not. Called once the back end holds the blocks. */
  tidy?(): Promise<string[]>;
}

/** Writes the difference between the desired set and what the back end holds, one batch at a time. */
export class Reconciler implements Enforcer {
  readonly #backEnd: BackEnd;
  readonly #most: number;
  readonly #log: Log;
  readonly #timer = setInterval(() => this.#tick(), SECOND);
  readonly #name: FirewallHealth['backEnd'];
  readonly #notes: string[];
  readonly #tidy: ReconcilerOptions['tidy'];
  #tidying: Promise<void> | undefined;
  #tidyAgainAt = Number.POSITIVE_INFINITY;
  #untidy: string[] = [];
  #blocks = new Map<string, number>();
  #planner: Planner | undefined;
  #holes: readonly Prefix[] | undefined;
  /** Undefined while we do not know what the back end holds. */
  #held: Map<string, number> | undefined;
  #unchecked: Iterator<string> | undefined;
  #changed = new Set<string>();
  #replan = false;
  #nextEnd = Number.POSITIVE_INFINITY;
  #checkedAt = performance.now();
  #rewrittenAt = performance.now();
  #writes = Promise.resolve();
  #queued = false;
  #failedWrites = 0;
  #error: string | undefined;

  constructor(backEnd: BackEnd, { most, log, name = backEnd.name, notes = [], tidy }: ReconcilerOptions) {
    this.#backEnd = backEnd;
    this.#most = most;
    this.#log = log;
    this.#name = name;
    this.#notes = notes;
    this.#tidy = tidy;
  }

  replace(blocks: Iterable<readonly [string, number]>, holes: readonly Prefix[]): void {
    const latest = new Map<string, number>();
    for (const [target, until] of blocks) latest.set(target, Math.max(until, latest.get(target) ?? 0));
    if (this.#planner && isDeepStrictEqual(holes, this.#holes)) {
      // A new plan for a long list would hold up the block that an operator has just ordered.
      for (const [target, until] of latest) if (this.#blocks.get(target) !== until) this.#changed.add(target);
      for (const target of this.#blocks.keys()) if (!latest.has(target)) this.#changed.add(target);
    } else {
      this.#planner = new Planner(holes);
      this.#holes = [...holes];
      this.#replan = true;
    }
    this.#blocks = latest;
    this.#nextEnd = 0;
    this.#schedule();
  }

  set(target: string, until: number | undefined): void {
    if (until === undefined) this.#blocks.delete(target);
    else this.#blocks.set(target, until);
    this.#nextEnd = Math.min(this.#nextEnd, until ?? this.#nextEnd);
    this.#changed.add(target);
    this.#schedule();
  }

  settled(): Promise<void> {
    return this.#writes;
  }

  health(): FirewallHealth {
    const shed = this.#planner?.shed ?? 0;
    return {
      backEnd: this.#name,
      notes: [...this.#notes, ...(this.#backEnd.notes ?? []), ...this.#untidy],
      shed,
      entries: this.#held?.size ?? 0,
      failedWrites: this.#failedWrites,
      error: this.#error,
    };
  }

  async stop(): Promise<void> {
    clearInterval(this.#timer);
    await this.#writes;
    await this.#tidying;
    this.#planner = undefined;
    this.#backEnd.close?.();
  }

  #tick(): void {
    if (!this.#held || this.#nextEnd <= Date.now()) this.#schedule();
    // Beside the writes, so that a block never waits for another try.
    if (this.#held && this.#tidyAgainAt <= performance.now()) this.#tidying = this.#tidyUp();
    if (this.#held && performance.now() - this.#checkedAt > CHECK_EVERY) void this.#check(this.#held);
  }

  /** Beside the writes, so that a block never waits for it. */
  async #check(held: EndTimes): Promise<void> {
    this.#checkedAt = Number.POSITIVE_INFINITY;
    const sample = this.#nextSample(held);
    const intact = await this.#backEnd.isIntact(sample, held.size);
    this.#checkedAt = performance.now();
    const due = this.#checkedAt - this.#rewrittenAt > REWRITE_EVERY;
    if (intact && !due) return;
    this.#writes = this.#writes.then(async () => {
      // One of our own writes, or a timeout in the kernel, may have overtaken the first look.
      const soon = Date.now() + MINUTE;
      const lasts = (target: string): boolean => (held.get(target) ?? 0) > soon;
      const lasting = (): number => [...held.keys()].filter(lasts).length;
      const changed = !intact && !(await this.#backEnd.isIntact(sample.filter(lasts), lasting()));
      if (changed) this.#log.warn('someone else changed the firewall; writing the blocks again');
      if (changed || due) this.#held = undefined;
    });
    this.#queued = false;
    this.#schedule();
  }

  /** Goes round the entries, so that a check costs the same however many there are. */
  #nextSample(held: EndTimes): string[] {
    const sample: string[] = [];
    this.#unchecked ??= held.keys();
    while (this.#unchecked && sample.length < SAMPLE_SIZE) {
      const next = this.#unchecked.next();
      if (next.done) this.#unchecked = undefined;
      else sample.push(next.value);
    }
    return sample;
  }

  #schedule(): void {
    if (this.#queued) return;
    this.#queued = true;
    this.#writes = this.#writes.then(async () => {
      this.#queued = false;
      try {
        if (this.#planner) await this.#write(this.#planner);
        this.#error = undefined;
      } catch (error) {
        const message = `the firewall refused a write: ${describeError(error)}`;
        if (message !== this.#error) this.#log.error(message);
        this.#error = message;
        this.#failedWrites++;
        this.#held = undefined;
      }
    });
  }

  async #tidyUp(): Promise<void> {
    this.#tidyAgainAt = Number.POSITIVE_INFINITY;
    const untidy = (await this.#tidy?.()) ?? [];
    for (const note of untidy) if (!this.#untidy.includes(note)) this.#log.warn(note);
    this.#untidy = untidy;
    if (untidy.length > 0) this.#tidyAgainAt = performance.now() + TIDY_EVERY;
  }

  #expire(): void {
    const now = Date.now();
    if (this.#nextEnd > now) return;
    let next = Number.POSITIVE_INFINITY;
    for (const [target, until] of this.#blocks) {
      if (until > now) next = Math.min(next, until);
      else if (this.#blocks.delete(target)) this.#changed.add(target);
    }
    this.#nextEnd = next;
  }

  async #write(planner: Planner): Promise<void> {
    this.#expire();
    const held = this.#held;
    const changed = [...this.#changed];
    const simple = held && !this.#replan && planner.shed === 0 && held.size + changed.length <= this.#most;
    this.#changed = new Set();
    this.#replan = false;
    if (simple && changed.every((target) => planner.standsAlone(target)))
      return this.#update(held, this.#blocks, changed);

    const entries = planner.plan(this.#blocks, this.#most, this.#backEnd.needsDisjoint ?? false);
    if (held)
      return this.#update(held, entries, [...entries.keys(), ...[...held.keys()].filter((each) => !entries.has(each))]);
    await this.#backEnd.reset(entries);
    this.#held = entries;
    this.#unchecked = undefined;
    this.#rewrittenAt = performance.now();
    if (this.#tidying !== undefined) return;
    this.#tidying = this.#tidyUp();
    await this.#tidying;
  }

  async #update(held: Map<string, number>, wanted: EndTimes, targets: readonly string[]): Promise<void> {
    const add = new Map<string, number>();
    const remove: string[] = [];
    for (const target of targets) {
      const until = wanted.get(target);
      if (until === held.get(target)) continue;
      if (until === undefined) remove.push(target);
      else add.set(target, until);
    }
    const renewed = [...add.keys()].filter((target) => held.has(target));
    if (add.size + remove.length > 0) await this.#backEnd.update(add, remove, renewed);
    for (const target of remove) held.delete(target);
    for (const [target, until] of add) held.set(target, until);
  }
}
