import { compile, type Instruction, type Program } from './program.ts';
import { parse } from './syntax.ts';

/** Each search earns steps by its text's length. What it does not use is saved for a rare hard line, up to RESERVE. */
const STEPS_PER_SEARCH = 2000;
const STEPS_PER_CHARACTER = 50;
const RESERVE = 1_000_000;
/** One hard line must not hold its memory for good. */
const KEPT_WAYS = 4096;

export const CUT_OFF = 'cut off';

export class Match {
  readonly #text: string;
  readonly #slots: readonly number[];
  readonly #names: ReadonlyMap<string, number>;

  constructor(text: string, slots: readonly number[], names: ReadonlyMap<string, number>) {
    this.#text = text;
    this.#slots = slots;
    this.#names = names;
  }

  /** -1 twice for a group that took no part. */
  span(group: number | string): [start: number, end: number] {
    const index = typeof group === 'number' ? group : (this.#names.get(group) ?? -1);
    return [this.#slots[2 * index] ?? -1, this.#slots[2 * index + 1] ?? -1];
  }

  groups(): Map<string, string | undefined> {
    const groups = new Map<string, string | undefined>();
    for (const name of this.#names.keys()) {
      const [start, end] = this.span(name);
      groups.set(name, end < 0 ? undefined : this.#text.slice(start, end));
    }
    return groups;
  }
}

/**
 * A Python pattern, matched by backtracking within a budget of steps. RE2 lacks look-around and references, and V8
 * lacks conditionals and cannot be stopped.
 */
export class BoundedRegex {
  readonly names: ReadonlyMap<string, number>;
  readonly #program: Program;
  readonly #slots: number[];
  #steps = RESERVE;
  /** Ways still to try, and slots to restore: an instruction, with two numbers in `#values`. */
  readonly #ways: Instruction[] = [];
  readonly #values: number[] = [];
  #top = 0;

  constructor(source: string, flags = '') {
    const syntax = parse(source, flags);
    this.names = syntax.names;
    this.#program = compile(syntax);
    this.#slots = new Array<number>(this.#program.slots).fill(-1);
  }

  search(text: string): Match | typeof CUT_OFF | undefined {
    const { first, literals, starts } = this.#program;
    this.#steps = Math.min(Math.max(this.#steps, 0), RESERVE) + STEPS_PER_SEARCH + STEPS_PER_CHARACTER * text.length;
    for (const literal of literals) if (!text.includes(literal)) return undefined;
    const slots = this.#slots.fill(-1);
    this.#top = 0;
    for (let from = 0; from <= text.length; from++) {
      const end = this.#run(first, text, from);
      if (this.#ways.length > KEPT_WAYS) this.#ways.length = this.#values.length = 0;
      if (this.#steps < 0) return CUT_OFF;
      if (end >= 0) return new Match(text, [from, end, ...slots.slice(2)], this.names);
      if (starts === 'line') from = text.indexOf('\n', from);
      if (starts === 'text' || from < 0) break;
    }
    return undefined;
  }

  #push(way: Instruction, at: number, limit: number): void {
    const top = this.#top++;
    this.#ways[top] = way;
    this.#values[2 * top] = at;
    this.#values[2 * top + 1] = limit;
  }

  /** Matches a body once. Its other ways are dropped, but its groups can still be undone. */
  #once(body: Instruction, text: string, from: number): number {
    const base = this.#top;
    const end = from < 0 ? -1 : this.#run(body, text, from);
    const top = this.#top;
    this.#top = base;
    for (let i = base; i < top; i++) {
      const way = this.#ways[i] as Instruction;
      if (way.operation === 'save') this.#push(way, this.#values[2 * i] as number, 0);
    }
    return end;
  }

  /** Where the match ends, or -1. */
  #run(first: Instruction, text: string, from: number): number {
    const slots = this.#slots;
    const base = this.#top;
    let now = first;
    let at = from;
    while (--this.#steps >= 0) {
      let next = now.next;
      let fits = true;
      switch (now.operation) {
        case 'one':
          fits = at < text.length && now.set.has(text.charCodeAt(at++));
          break;
        case 'fork':
          this.#push(now, at, 0);
          break;
        case 'greedy':
        case 'lazy': {
          const start = at;
          const least = at + now.min;
          const most = Math.min(text.length, at + now.max);
          const isLazy = now.operation === 'lazy';
          const stop = isLazy ? Math.min(least, most) : most;
          while (at < stop && now.set.has(text.charCodeAt(at))) at++;
          this.#steps -= at - start;
          fits = at >= least;
          if (fits) this.#push(now, at, isLazy ? most : least);
          break;
        }
        case 'save':
          this.#push(now, slots[now.slot] as number, 0);
          slots[now.slot] = at;
          break;
        case 'anchor':
          fits = now.holds(text, at);
          break;
        case 'moved':
          if (slots[now.slot] === at) next = now.other;
          break;
        case 'look':
        case 'not':
          fits = this.#once(now.other, text, at - now.min) >= 0 === (now.operation === 'look');
          break;
        case 'atomic':
          at = this.#once(now.other, text, at);
          fits = at >= 0;
          break;
        case 'same':
        case 'alike': {
          const end = slots[now.slot + 1] as number;
          const earlier = text.slice(slots[now.slot], end);
          const here = text.slice(at, at + earlier.length);
          fits =
            end >= 0 && (now.operation === 'same' ? here === earlier : here.toLowerCase() === earlier.toLowerCase());
          at += earlier.length;
          this.#steps -= earlier.length;
          break;
        }
        case 'if':
          if (slots[now.slot + 1] === -1) next = now.other;
          break;
        case 'end':
          return at;
      }
      while (!fits) {
        if (this.#top === base) return -1;
        const top = --this.#top;
        const way = this.#ways[top] as Instruction;
        const limit = this.#values[2 * top + 1] as number;
        at = this.#values[2 * top] as number;
        if (way.operation === 'save') slots[way.slot] = at;
        else if (way.operation === 'fork') {
          next = way.other;
          fits = true;
        } else if (at !== limit && (way.operation === 'greedy' || way.set.has(text.charCodeAt(at)))) {
          at += way.operation === 'greedy' ? -1 : 1;
          this.#push(way, at, limit);
          next = way.next;
          fits = true;
        }
      }
      now = next;
    }
    return -1;
  }
}
