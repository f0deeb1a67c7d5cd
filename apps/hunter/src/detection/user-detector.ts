import { createRequire } from 'node:module';
import type { Config } from '@bad-ips/core/config/schema';
import { canonicalAddress } from '@bad-ips/core/net/address';
import type { Trait } from '@bad-ips/core/protocol/traits';
import { describeError, UserError } from '@bad-ips/core/text/user-error';
import type { RE2JS } from 're2js';
import { type ActiveRule, activate } from './compile.ts';
import type { FilterDetector } from './fail2ban/detector.ts';
import type { Outcome } from './fail2ban/run.ts';
import { joinFields } from './fields.ts';

type Section = NonNullable<ReturnType<Config['detector']['get']>>;

const IPV4 = String.raw`\b\d{1,3}(?:\.\d{1,3}){3}\b`;
const ADDRESS = `(?P<ip>${IPV4}|[0-9A-Fa-f]{0,4}:[0-9A-Fa-f:]{0,37}:(?:${IPV4}|[0-9A-Fa-f]{0,4}))`;

/** RE2 runs in linear time. It is loaded only for configs that need it, because it is large. */
function compile(source: string, fail: (problem: string) => never): RE2JS {
  const engine = createRequire(import.meta.url)('re2js') as typeof import('re2js');
  try {
    return engine.RE2JS.compile(withIp(source).replace('<IP>', ADDRESS).replace('<USER>', '(?P<user>.*?)'));
  } catch (error) {
    return fail(`has a bad pattern "${source}": ${describeError(error)}`);
  }
}

export const usesFilter = (section: Section): boolean =>
  section.fail2ban_filter !== '' || section.fail2ban_failregex.length > 0;

/** The code for fail2ban's filters is loaded only for configs that have one. */
function loadFilter(section: Section, fail: (problem: string) => never): FilterDetector {
  const code = createRequire(import.meta.url)('./fail2ban/detector.js') as typeof import('./fail2ban/detector.ts');
  try {
    return new code.FilterDetector(section);
  } catch (error) {
    return fail(`cannot use ${section.fail2ban_filter || 'fail2ban_failregex'}: ${describeError(error)}`);
  }
}

/** fail2ban's names for the address, which may stand in brackets there. */
const withIp = (source: string): string =>
  source.includes('<IP>') ? source : source.replace(/(?<!\(\?P?)<(?:HOST|ADDR)>/g, String.raw`\[?<IP>\]?`);

/** After `.*`, a match may hold only the end of an IPv6 address, which is someone else's. */
function wholeAddress(text: string, start: number, end: number): string | undefined {
  if (!text.slice(start, end).includes(':')) return canonicalAddress(text.slice(start, end));
  let from = start;
  while (from > 0 && start - from < 45 && /[\da-f:]/i.test(text.charAt(from - 1))) from--;
  for (; from <= start; from++) {
    const address = /\w/.test(text.charAt(from - 1)) ? undefined : canonicalAddress(text.slice(from, end));
    if (address) return address;
  }
  return undefined;
}

function find(pattern: RE2JS, text: string): { ip: string; user: string | undefined } | undefined {
  const matcher = pattern.matcher(text);
  if (!matcher.find() || matcher.start('ip') < 0) return undefined;
  const address = () => wholeAddress(text, matcher.start('ip'), matcher.end('ip'));
  const ip = address();
  const user = 'user' in pattern.namedGroups() ? (matcher.group('user') ?? undefined) : undefined;
  // With a second match, one of the two is the client's own text, and there is no telling which.
  return ip && !matcher.find() ? { ip, user } : undefined;
}

/** A `[detector:NAME]` section. */
export class UserDetector {
  readonly service: string;
  readonly files: readonly string[];
  readonly units: readonly string[];
  readonly filter: FilterDetector | undefined;
  /** The rule for each outcome of the filter. */
  readonly rules: Record<Outcome['kind'], ActiveRule>;
  readonly #fields: readonly string[];
  readonly #ignored: RE2JS[];
  readonly #matchers: { pattern: RE2JS; rule: ActiveRule }[];

  constructor(config: Config, service: string, section: Section) {
    const fail = (problem: string): never => {
      throw new UserError(`${section.where}: [detector:${service}] ${problem}`);
    };
    if (!/^[\w.-]{1,32}$/.test(service)) fail('needs a name of at most 32 letters, digits, _ and - or dots');
    this.filter = usesFilter(section) ? loadFilter(section, fail) : undefined;
    if (!this.filter && section.fail2ban_ignoreregex.length > 0) fail('has fail2ban_ignoreregex, but no filter');
    if (!this.filter && section.patterns.length === 0) fail('needs "patterns" or "fail2ban_filter"');
    const relative = section.file_sources.find((path) => !path.startsWith('/'));
    if (relative) fail(`needs absolute paths in file_sources, not "${relative}"`);
    const traits: readonly Trait[] = section.traits.includes('web') ? section.traits : [...section.traits, 'portless'];
    const rule = (kind: Outcome['kind']) => activate(config, service, { name: kind, kind, traits });
    this.rules = { failure: rule('failure'), success: rule('success'), context: rule('context') };
    const matchers = (kind: 'failure' | 'success', sources: readonly string[]) =>
      sources.map((source) => {
        if (withIp(source).split('<IP>').length !== 2) fail(`needs <IP> exactly once in the pattern "${source}"`);
        return {
          pattern: compile(source, fail),
          rule: this.rules[kind],
        };
      });
    this.service = service;
    this.files = section.file_sources;
    this.units = section.journal_units;
    this.#fields = section.json_fields;
    this.#ignored = section.ignore_patterns.map((source) => compile(source, fail));
    this.#matchers = [...matchers('failure', section.patterns), ...matchers('success', section.success_patterns)];
  }

  ignores(text: string, start: number): boolean {
    return this.#ignored.some((each) => each.matcher(text).find() || each.matcher(text.slice(start)).find());
  }

  /** A pattern may be written for the message or for the whole line. */
  match(text: string, start: number): { rule: ActiveRule; ip: string; user: string | undefined } | undefined {
    const whole = start > 0 ? [text.slice(start), text] : [text];
    const parts = this.#fields.length > 0 ? joinFields(this.#fields, text, start) : whole;
    for (const { pattern, rule } of this.#matchers) {
      for (const part of parts) {
        const found = find(pattern, part);
        if (!found) continue;
        return this.ignores(text, start) && rule.kind === 'failure' ? undefined : { rule, ...found };
      }
    }
    return undefined;
  }
}
