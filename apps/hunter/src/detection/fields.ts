import { parseJsonObject } from '../sources/lines/entry.ts';
import { Pattern } from './pattern.ts';

/** A structured line, taken apart. */
export type Fields = Record<string, unknown>;
/** For each field, named by a path such as `attr.client`, a pattern that must match at its start. */
export type FieldTests = Readonly<Record<string, RegExp>>;

const MOST_PAIRS = 64;
const PAIR = /([\w.]+)=(?:"([^"\\]*(?:\\.[^"\\]*)*)"|([^ "]*))(?: |$)/y;

/** A JSON object, or logfmt's `key=value key="a value"`. */
export function readFields(text: string, at: number): Fields | undefined {
  if (text.startsWith('{', at)) return parseJsonObject(text.slice(at));
  const pairs = new Map<string, string | undefined>();
  PAIR.lastIndex = at;
  for (let pair = PAIR.exec(text); pair && pairs.size < MOST_PAIRS; pair = PAIR.exec(text)) {
    const [, key = '', quoted, plain] = pair;
    if (!pairs.has(key)) pairs.set(key, quoted ?? plain);
  }
  return pairs.size > 0 ? Object.fromEntries(pairs) : undefined;
}

/** The text at a path, or empty. A key may itself hold dots. */
export function fieldAt(fields: Fields, path: string): string {
  let value = Object.hasOwn(fields, path) ? fields[path] : undefined;
  value ??= path.split('.').reduce<unknown>((inner, key) => (inner as Fields | null | undefined)?.[key], fields);
  return typeof value === 'string' || typeof value === 'number' || typeof value === 'boolean' ? String(value) : '';
}

/** What a user's patterns see of a JSON line: the named fields with tabs between. No value keeps a tab of its own. */
export function joinFields(paths: readonly string[], text: string, at: number): string[] {
  const fields = text.startsWith('{', at) ? readFields(text, at) : undefined;
  return fields ? [paths.map((path) => fieldAt(fields, path).replace(/[\t\n]/g, ' ')).join('\t')] : [];
}

const GROUPS = ['ip', 'user', 'unknown', 'way'] as const;

/** Tests of several fields, whose groups are read as those of one pattern. */
export class FieldPattern {
  readonly ip = 1;
  readonly user = 2;
  readonly unknown = 3;
  readonly way = 4;
  readonly count = 0;
  readonly store = 0;
  readonly hops = 0;
  readonly #tests: [path: string, pattern: Pattern][];

  constructor(tests: FieldTests) {
    this.#tests = Object.entries(tests).map(([path, pattern]) => [path, new Pattern(pattern)]);
  }

  match(fields: Fields): (string | undefined)[] | undefined {
    const groups: (string | undefined)[] = [];
    for (const [path, pattern] of this.#tests) {
      const match = pattern.match(fieldAt(fields, path), 0);
      if (!match) return undefined;
      for (const name of GROUPS) if (pattern[name]) groups[this[name]] = match[pattern[name]];
    }
    return groups;
  }
}
