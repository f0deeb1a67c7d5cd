import { createRequire } from 'node:module';
import type { Config } from '@bad-ips/core/config/schema';
import { canonicalAddress } from '@bad-ips/core/net/address';
import type { Trait } from '@bad-ips/core/protocol/traits';
import { describeError, UserError } from '@bad-ips/core/text/user-error';
import type { RE2JS } from 're2js';
import { type ActiveRule, activate } from './compile.ts';

type Section = NonNullable<ReturnType<Config['detector']['get']>>;

const IPV4 = String.raw`\b\d{1,3}(?:\.\d{1,3}){3}\b`;
const ADDRESS = `(?P<ip>${IPV4}|[0-9A-Fa-f]{0,4}:[0-9A-Fa-f:]{0,37}:(?:${IPV4}|[0-9A-Fa-f]{0,4}))`;

/** RE2 runs in linear time. It is loaded only for configs that need it, because it is large. */
function compile(source: string, fail: (problem: string) => never): RE2JS {
  const engine = createRequire(import.meta.url)('re2js') as typeof import('re2js');
  try {
    return engine.RE2JS.compile(source.replace('<IP>', ADDRESS).replace('<USER>', '(?P<user>.*?)'));
  } catch (error) {
    return fail(`has a bad pattern "${source}": ${describeError(error)}`);
  }
}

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
  readonly #ignored: RE2JS[];
  readonly #matchers: { pattern: RE2JS; rule: ActiveRule }[];

  constructor(config: Config, service: string, section: Section) {
    const fail = (problem: string): never => {
      throw new UserError(`${section.where}: [detector:${service}] ${problem}`);
    };
    if (!/^[\w-]{1,32}$/.test(service)) fail('needs a name of at most 32 letters, digits, _ and -');
    if (section.patterns.length === 0) fail('needs "patterns"');
    const relative = section.file_sources.find((path) => !path.startsWith('/'));
    if (relative) fail(`needs absolute paths in file_sources, not "${relative}"`);
    const traits: readonly Trait[] = section.traits.includes('web') ? section.traits : [...section.traits, 'portless'];
    const matchers = (kind: 'failure' | 'success', sources: readonly string[]) =>
      sources.map((source) => {
        if (source.split('<IP>').length !== 2) fail(`needs <IP> exactly once in the pattern "${source}"`);
        return {
          pattern: compile(source, fail),
          rule: activate(config, service, { name: kind, kind, traits }),
        };
      });
    this.service = service;
    this.files = section.file_sources;
    this.units = section.journal_units;
    this.#ignored = section.ignore_patterns.map((source) => compile(source, fail));
    this.#matchers = [...matchers('failure', section.patterns), ...matchers('success', section.success_patterns)];
  }

  /** A pattern may be written for the message or for the whole line. */
  match(text: string, start: number): { rule: ActiveRule; ip: string; user: string | undefined } | undefined {
    const parts = start > 0 ? [text.slice(start), text] : [text];
    for (const { pattern, rule } of this.#matchers) {
      for (const part of parts) {
        const found = find(pattern, part);
        if (!found) continue;
        const ignored = this.#ignored.some((each) => parts.some((one) => each.matcher(one).find()));
        return ignored && rule.kind === 'failure' ? undefined : { rule, ...found };
      }
    }
    return undefined;
  }
}
