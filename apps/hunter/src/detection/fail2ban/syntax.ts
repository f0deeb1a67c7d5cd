/** Python's regular expressions, as a tree. */
export type Node =
  | { type: 'set'; set: CharSet; literal?: string }
  | { type: 'sequence' | 'choice'; items: Node[] }
  | { type: 'repeat'; body: Node; min: number; max: number; lazy: boolean }
  | { type: 'group'; body: Node; index: number }
  | { type: 'atomic'; body: Node }
  | { type: 'look'; body: Node; negated: boolean; behind: boolean }
  | { type: 'anchor'; holds: Anchor }
  | { type: 'reference'; index: number; anyCase: boolean }
  | { type: 'condition'; index: number; yes: Node; no: Node };

export type Anchor = (text: string, at: number) => boolean;
type Test = (code: number) => boolean;

export class CharSet {
  readonly #ascii: Uint8Array;
  readonly #test: Test;

  constructor(test: Test) {
    this.#test = test;
    this.#ascii = new Uint8Array(128).map((_, code) => Number(test(code)));
  }

  has(code: number): boolean {
    return code < 128 ? this.#ascii[code] === 1 : this.#test(code);
  }
}

const MOST_NESTED = 100;
const NEWLINE = 10;
const setOf = (pattern: RegExp) => new CharSet((code) => pattern.test(String.fromCharCode(code)));
const WORD = setOf(/[\p{L}\p{N}_]/u);
const CLASSES: Record<string, CharSet> = {
  d: setOf(/\p{Nd}/u),
  D: setOf(/\P{Nd}/u),
  s: setOf(/\p{White_Space}/u),
  S: setOf(/\P{White_Space}/u),
  w: WORD,
  W: new CharSet((code) => !WORD.has(code)),
};
const CONTROLS: Record<string, number> = { a: 7, b: 8, t: 9, n: 10, v: 11, f: 12, r: 13 };
const ANY = new CharSet(() => true);
export const DOT = new CharSet((code) => code !== NEWLINE);

const isWord: Anchor = (text, at) => at >= 0 && at < text.length && WORD.has(text.charCodeAt(at));
export const atStart: Anchor = (_, at) => at === 0;
const atLineStart: Anchor = (text, at) => at === 0 || text.charCodeAt(at - 1) === NEWLINE;
const atLineEnd: Anchor = (text, at) => at === text.length || text.charCodeAt(at) === NEWLINE;
const atLastLineEnd: Anchor = (text, at) => at >= text.length - 1 && atLineEnd(text, at);
const ANCHORS: Record<string, Anchor> = {
  A: atStart,
  Z: (text, at) => at === text.length,
  b: (text, at) => isWord(text, at - 1) !== isWord(text, at),
  B: (text, at) => isWord(text, at - 1) === isWord(text, at),
};

function inAnyCase(test: Test): Test {
  return (code) => {
    const char = String.fromCharCode(code);
    return [char, char.toLowerCase(), char.toUpperCase()].some((each) => each.length === 1 && test(each.charCodeAt(0)));
  };
}

/** Filters repeat the same few sets thousands of times. */
const SETS = new Map<string, CharSet>();

function sharedSet(key: string, test: Test): CharSet {
  const set = SETS.get(key) ?? new CharSet(test);
  SETS.set(key, set);
  return set;
}

class Parser {
  readonly names = new Map<string, number>();
  groups = 0;
  hasReferences = false;
  /** Flags that stood in the middle, which Python applies to the whole pattern. */
  lateFlags = '';
  readonly #source: string;
  #at = 0;
  #depth = 0;

  constructor(source: string) {
    this.#source = source;
  }

  all(flags: string): Node {
    const items = this.#branches(flags);
    if (this.#at < this.#source.length) throw new Error('a ) closes nothing');
    return { type: 'choice', items };
  }

  #take(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.#at;
    const match = pattern.exec(this.#source);
    if (match) this.#at = pattern.lastIndex;
    return match;
  }

  #flags(flags: string, on = '', off = ''): string {
    const unknown = /[^imsu]/.exec(on + off);
    if (unknown) throw new Error(`the flag (?${unknown[0]}) is not supported`);
    return [...(flags + on)].filter((flag) => !off.includes(flag)).join('');
  }

  #branches(outer: string): Node[] {
    if (++this.#depth > MOST_NESTED) throw new Error(`groups are nested more than ${MOST_NESTED} deep`);
    // fail2ban reads ((?i)...) as (?i:...).
    const flags = this.#flags(outer, this.#take(/\(\?([a-zL]+)\)/y)?.[1]);
    const branches: Node[] = [];
    do {
      const items: Node[] = [];
      while (!'|)'.includes(this.#source.charAt(this.#at))) items.push(this.#repeated(this.#atom(flags)));
      branches.push({ type: 'sequence', items });
    } while (this.#take(/\|/y));
    this.#depth--;
    return branches;
  }

  #repeated(body: Node): Node {
    const [, sign, least, comma, most, manner] = this.#take(/(?:([*+?])|\{(?!\})(\d*)(?:(,)(\d*))?\})([?+]?)/y) ?? [];
    if (manner === undefined) return body;
    const min = sign ? Number(sign === '+') : Number(least);
    const max = sign === '?' ? 1 : sign || (comma && !most) ? Number.POSITIVE_INFINITY : Number(most ?? least);
    if (max < min) throw new Error(`{${least},${most}} counts backwards`);
    const repeat: Node = { type: 'repeat', body, min, max, lazy: manner === '?' };
    return manner === '+' ? { type: 'atomic', body: repeat } : repeat;
  }

  #atom(flags: string): Node {
    const char = this.#source.charAt(this.#at++);
    const anyCase = flags.includes('i');
    if (char === '(') return this.#group(flags);
    if (char === '[') return this.#class(anyCase);
    if (char === '.') return { type: 'set', set: flags.includes('s') ? ANY : DOT };
    if (char === '^') return { type: 'anchor', holds: flags.includes('m') ? atLineStart : atStart };
    if (char === '$') return { type: 'anchor', holds: flags.includes('m') ? atLineEnd : atLastLineEnd };
    if ('*+?'.includes(char)) throw new Error(`a ${char} has nothing to repeat`);
    if (char === '\\') {
      const holds = ANCHORS[this.#take(/[AZbB]/y)?.[0] ?? ''];
      if (holds) return { type: 'anchor', holds };
      const number = this.#take(/(?![0-7]{3})[1-9]\d?/y)?.[0];
      if (number) return { type: 'reference', index: this.#indexOf(number), anyCase };
    }
    const item = char === '\\' ? this.#escape() : char.charCodeAt(0);
    if (typeof item !== 'number') return { type: 'set', set: item };
    const test: Test = (code) => code === item;
    const set = sharedSet(`${anyCase} ${item}`, anyCase ? inAnyCase(test) : test);
    return { type: 'set', set, literal: anyCase ? undefined : String.fromCharCode(item) };
  }

  #escape(): number | CharSet {
    const [, hex, octal] = this.#take(/(x[\da-fA-F]{2}|u[\da-fA-F]{4})|([0-7]{1,3})/y) ?? [];
    if (hex) return Number.parseInt(hex.slice(1), 16);
    if (octal) return Number.parseInt(octal, 8);
    const char = this.#source.charAt(this.#at++);
    const known = CLASSES[char] ?? CONTROLS[char];
    if (!known && /^[a-z\d]?$/i.test(char)) throw new Error(`the escape \\${char} is not supported`);
    return known ?? char.charCodeAt(0);
  }

  #member(): number | CharSet {
    const char = this.#source.charAt(this.#at++);
    if (char === '') throw new Error('a [ is never closed');
    if (/[\ud800-\udfff]/.test(char)) throw new Error('a character past U+FFFF in [...] is not supported');
    return char === '\\' ? this.#escape() : char.charCodeAt(0);
  }

  #class(anyCase: boolean): Node {
    const from = this.#at;
    const negated = this.#take(/\^/y) !== null;
    const tests: Test[] = [];
    do {
      const low = this.#member();
      const high = this.#take(/-(?!\])/y) ? this.#member() : low;
      if (typeof low === 'number' && typeof high === 'number' && low <= high)
        tests.push((code) => code >= low && code <= high);
      else if (typeof low !== 'number' && low === high) tests.push((code) => low.has(code));
      else throw new Error(`[${this.#source.slice(from, this.#at)} has a bad range`);
    } while (!this.#take(/\]/y));
    const listed: Test = (code) => tests.some((test) => test(code));
    const test = anyCase ? inAnyCase(listed) : listed;
    const key = `${anyCase}[${this.#source.slice(from, this.#at)}`;
    return { type: 'set', set: sharedSet(key, (code) => test(code) !== negated) };
  }

  #indexOf(name: string): number {
    const index = this.names.get(name) ?? Number(name);
    if (!(index >= 1 && index <= this.groups)) throw new Error(`there is no group ${name} to refer to`);
    this.hasReferences = true;
    return index;
  }

  #closed(flags: string): Node[] {
    const branches = this.#branches(flags);
    if (!this.#take(/\)/y)) throw new Error('a ( is never closed');
    return branches;
  }

  #group(flags: string): Node {
    const body = (inner = flags): Node => ({ type: 'choice', items: this.#closed(inner) });
    const nothing: Node = { type: 'sequence', items: [] };
    const capture = this.#take(/\?P<(\w+)>|(?!\?)/y);
    if (capture) {
      const index = ++this.groups;
      const [, name] = capture;
      if (name && this.names.has(name)) throw new Error(`the group ${name} is defined twice`);
      if (name) this.names.set(name, index);
      return { type: 'group', index, body: body() };
    }
    const look = this.#take(/\?(<?)([=!])/y);
    if (look) return { type: 'look', behind: look[1] === '<', negated: look[2] === '!', body: body() };
    const scoped = this.#take(/\?([a-zL]*)(?:-([a-z]+))?:/y);
    if (scoped) return body(this.#flags(flags, scoped[1], scoped[2]));
    if (this.#take(/\?>/y)) return { type: 'atomic', body: body() };
    const reference = this.#take(/\?P=(\w+)\)/y)?.[1];
    if (reference) return { type: 'reference', index: this.#indexOf(reference), anyCase: flags.includes('i') };
    const condition = this.#take(/\?\((\w+)\)/y)?.[1];
    if (condition) {
      const index = this.#indexOf(condition);
      const [yes = nothing, no = nothing, third] = this.#closed(flags);
      if (third) throw new Error(`(?(${condition})...) has more than two branches`);
      return { type: 'condition', index, yes, no };
    }
    const other = this.#take(/\?(?:#[^)]*|([a-zL]+))\)/y);
    if (!other) throw new Error(`(${this.#source.slice(this.#at, this.#at + 3)} is not supported`);
    this.lateFlags = this.#flags(this.lateFlags, other[1]);
    return nothing;
  }
}

export interface Syntax {
  root: Node;
  groups: number;
  names: ReadonlyMap<string, number>;
  hasReferences: boolean;
}

export function parse(source: string, flags: string): Syntax {
  const parser = new Parser(source);
  const root = parser.all(flags);
  const { groups, names, hasReferences, lateFlags } = parser;
  if ([...lateFlags].some((flag) => !flags.includes(flag))) return parse(source, flags + lateFlags);
  return { root, groups, names, hasReferences };
}
