import { isAbsolute, join } from 'node:path';
import { readFilter, type Sections } from './files.ts';

const FILTERS = '/etc/fail2ban/filter.d';
const MOST_NESTED = 30;
const MOST_LENGTH = 1024 * 1024;
const MOST_SUBSTITUTIONS = 20_000;
/** The tags that stand for parts of a pattern, which no option replaces. */
const RESERVED = /^(?:HOST|ADDR|IP[46]|DNS|CIDR|SUBNET|SKIPLINES|\/?F-.*)$/;

function parseOptions(text: string): Map<string, string> {
  const option = /\s*([\w./-]+)\s*=\s*(?:"([^"]*)"|'([^']*)'|([^,\]]*))\s*(?:,|\]\s*\[|$)/y;
  const options = new Map<string, string>();
  for (let at = 0; text.slice(at).trim() !== ''; at = option.lastIndex) {
    const [, key, double, single, bare = ''] = option.exec(text) ?? [];
    if (!key) throw new Error(`expected options such as [mode=aggressive], not "${text.slice(at)}"`);
    options.set(key.toLowerCase(), double ?? single ?? bare.trim());
  }
  return options;
}

/** A filter's values, with `%(key)s` and `<key>` filled in. */
export class Definition {
  readonly #sections: Sections;
  readonly #options: ReadonlyMap<string, string>;
  #substitutions = 0;

  constructor(sections: Sections, options: ReadonlyMap<string, string>) {
    this.#sections = sections;
    this.#options = options;
  }

  /** `spec` is `PATH[option=value, ...]`, or empty for no file. */
  static load(spec: string): Definition {
    if (spec === '') return new Definition(new Map(), new Map());
    const [, name, options = ''] = /^([^[]+)(?:\[(.*)\])?$/s.exec(spec) ?? [];
    const path = name?.trim() ?? '';
    if (!isAbsolute(path) && !/^[\w.-]+$/.test(path))
      throw new Error(`expected an absolute path or a name in ${FILTERS}, then any [options], not "${spec}"`);
    return new Definition(readFilter(isAbsolute(path) ? path : join(FILTERS, path)), parseOptions(options));
  }

  /** What the options or the filter itself set, as against a default. */
  chosen(key: string): string | undefined {
    return this.#options.get(key) ?? this.#raw('Definition', key);
  }

  forLog(logtype: 'file' | 'journal'): Definition {
    return this.chosen('logtype')
      ? this
      : new Definition(this.#sections, new Map([...this.#options, ['logtype', logtype]]));
  }

  get(key: string): string {
    return this.#tag(key, [])?.trim() ?? '';
  }

  /** For a pattern that a jail adds. Its own `%%` has been read already. */
  expand(text: string): string {
    return this.#tags(this.#interpolate(text.replaceAll('%%', '%%%%'), 'Definition', []), []);
  }

  #raw(section: string, key: string): string | undefined {
    return this.#sections.get(section)?.get(key);
  }

  #lookUp(name: string, section: string): string | undefined {
    const slash = name.lastIndexOf('/');
    const key = name.slice(slash + 1).toLowerCase();
    const from = name.slice(0, Math.max(slash, 0));
    const fallback = this.#raw('DEFAULT', key);
    if (from === '') return this.#options.get(key) ?? this.#raw(section, key) ?? fallback ?? this.#raw('Init', key);
    if (from.toLowerCase() === 'known') return this.#raw(section, `known/${key}`) ?? this.#raw('Init', key) ?? fallback;
    if (from.toLowerCase() === 'default') return fallback;
    return this.#sections.has(from) ? (this.#raw(from, key) ?? fallback) : undefined;
  }

  #enter(name: string, within: readonly string[]): string[] {
    if (within.includes(name)) throw new Error(`${name} refers to itself`);
    if (within.length >= MOST_NESTED || ++this.#substitutions > MOST_SUBSTITUTIONS)
      throw new Error(`${name} is past the limit of ${MOST_SUBSTITUTIONS} substitutions, ${MOST_NESTED} deep`);
    return [...within, name];
  }

  #replace(text: string, pattern: RegExp, value: (whole: string, name: string) => string): string {
    let length = 0;
    return text.replace(pattern, (whole, name: string) => {
      const part = value(whole, name);
      length += part.length;
      if (length > MOST_LENGTH) throw new Error(`${whole} makes a value grow past 1 MB`);
      return part;
    });
  }

  #interpolate(text: string, section: string, within: readonly string[]): string {
    return this.#replace(text, /%%|%\(([^()]+)\)s/g, (whole, name) => {
      if (whole === '%%') return '%';
      const value = name === '__name__' ? section : this.#lookUp(name, section);
      if (value === undefined) throw new Error(`${whole} is not defined; is an included file missing?`);
      return this.#interpolate(value, section, this.#enter(whole, within));
    });
  }

  #tag(name: string, within: readonly string[]): string | undefined {
    const key = name.toLowerCase();
    const inInit = !this.#options.has(key) && this.#raw('Init', key) !== undefined;
    const named = name.slice(0, Math.max(name.lastIndexOf('/'), 0));
    const section = this.#sections.has(named) ? named : inInit ? 'Init' : 'Definition';
    const value = this.#options.get(key) ?? this.#lookUp(name, section);
    if (value === undefined) return undefined;
    return this.#tags(this.#interpolate(value, section, []), this.#enter(`<${name}>`, within));
  }

  /** An inner tag may complete the name of an outer one, as in `<mdre-<mode>>`. */
  #tags(text: string, within: readonly string[]): string {
    const filled = this.#replace(text, /(?<!\(\?P)<([^\s<>]+)>/g, (whole, name) =>
      RESERVED.test(name) ? whole : (this.#tag(name, within) ?? whole),
    );
    return filled === text ? text : this.#tags(filled, this.#enter(`round ${within.length}`, within));
  }
}
