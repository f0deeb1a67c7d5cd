import { isAbsolute } from 'node:path';
import { canonicalAddress } from '../net/address.ts';
import type { Endpoint } from '../net/endpoint.ts';
import { hostNameOf, MOST_HOST_NAMES } from '../net/host-name.ts';
import { MOST_PORTS, type Port, parsePorts, sortPorts } from '../net/port.ts';
import { canonicalPrefix } from '../net/prefix.ts';
import { parseBlockTime, parseDuration } from '../text/duration.ts';
import { UserError } from '../text/user-error.ts';

/** One config key. `fallback` is written as in a file; a key that is empty or absent takes it. */
export interface Field<Value> {
  fallback: string;
  help: string;
  /** A secret can also come from `KEY_file` or from the environment, and is never printed. */
  secret?: true;
  /** The value is in another program's syntax, so it keeps its quotes and comments. */
  verbatim?: true;
  /** Throws a UserError that says what was expected. */
  parse(text: string): Value;
}

export type Section = Record<string, Field<unknown>>;
export type ValuesOf<S extends Section> = { readonly [Key in keyof S]: ReturnType<S[Key]['parse']> };

export function expected(what: string): never {
  throw new UserError(`expected ${what}`);
}

/** Makes a kind of field from its parser. */
export function fieldOf<Value>(parse: (text: string) => Value) {
  return (fallback: string, help: string): Field<Value> => ({ fallback, help, parse });
}

/** A field that is undefined while it is unset. */
export function optional<Value>(field: Field<Value>): Field<Value | undefined> {
  return { ...field, parse: (value) => (value === '' ? undefined : field.parse(value)) };
}

/** Items separated by commas or white space. */
export function listOf<Item>(parseItem: (text: string) => Item) {
  return fieldOf((value): readonly Item[] =>
    value
      .split(/[\s,]+/)
      .filter(Boolean)
      .map(parseItem),
  );
}

export function oneOf<const Choice extends string>(choices: readonly Choice[]) {
  return (value: string): Choice =>
    choices.find((choice) => choice === value.toLowerCase()) ?? expected(`one of ${choices.join(', ')}`);
}

export function integer(least: number, most = Number.MAX_SAFE_INTEGER) {
  const range = most === Number.MAX_SAFE_INTEGER ? `of at least ${least}` : `from ${least} to ${most}`;
  return fieldOf((value) => {
    const number = /^-?\d+$/.test(value) ? Number(value) : Number.NaN;
    return number >= least && number <= most ? number : expected(`a whole number ${range}`);
  });
}

export const text = fieldOf((value) => value);
export const words = listOf((value) => value);

/** One item on each line, for values that may hold commas and spaces. Further lines are indented. */
export const lines = fieldOf((value): readonly string[] => value.split('\n').filter(Boolean));

export const flag = fieldOf((value) => {
  if (/^(1|true|yes|on)$/i.test(value)) return true;
  return /^(0|false|no|off)$/i.test(value) ? false : expected('1 or 0');
});

/** In milliseconds. */
export const duration = fieldOf((value) => parseDuration(value) || expected('a duration such as 90, 10m, 4h or 8d'));

export const blockTime = fieldOf(
  (value) => parseBlockTime(value) || expected('a duration such as 90, 10m, 4h or 8d, or forever'),
);

export const MOST_BLOCK_TIMES = 64;

export const blockTimes = fieldOf((value) => {
  const all = listOf(blockTime('', '').parse)('', '').parse(value);
  return all.length <= MOST_BLOCK_TIMES ? all : expected(`at most ${MOST_BLOCK_TIMES} durations`);
});

export const path = fieldOf((value) => (isAbsolute(value) ? value : expected('an absolute path')));

export const prefixes = listOf((value) => canonicalPrefix(value) ?? expected(`an address or CIDR, not "${value}"`));

const hosts = listOf(
  (value) =>
    canonicalPrefix(value) ??
    hostNameOf(value) ??
    expected(`an address or CIDR, or a host name with a dot, not "${value}"`),
);

export const prefixesAndNames = fieldOf((value) => {
  const all = hosts('', '').parse(value);
  return all.filter(hostNameOf).length <= MOST_HOST_NAMES ? all : expected(`at most ${MOST_HOST_NAMES} host names`);
});

const portGroups = listOf((value) => parsePorts(value) ?? expected(`a port such as 22 or 53/udp, not "${value}"`));

export const ports = fieldOf((value): readonly Port[] => {
  const all = sortPorts(portGroups('', '').parse(value).flat());
  return all.length <= MOST_PORTS ? all : expected(`at most ${MOST_PORTS} ports, where a bare number counts as two`);
});

export const asNumbers = listOf((value) => {
  const asn = Number(/^(?:AS)?(\d{1,10})$/i.exec(value)?.[1]);
  return asn > 0 && asn < 2 ** 32 ? asn : expected(`an AS number such as AS64500, not "${value}"`);
});

export function url(...schemes: string[]) {
  return fieldOf((value) =>
    URL.canParse(value) && schemes.includes(new URL(value).protocol.slice(0, -1))
      ? value
      : expected(`a URL that starts with ${schemes.map((scheme) => `${scheme}:`).join(' or ')}`),
  );
}

/** `HOST:PORT`, or `off` for undefined. */
export const endpoint = fieldOf((value): Endpoint | undefined => {
  if (value === 'off') return undefined;
  const [, ipv6, name, port] = /^(?:\[(.+)\]|([\w.-]+)):(\d{1,5})$/.exec(value) ?? [];
  const host = ipv6 ? canonicalAddress(ipv6) : name;
  return host && Number(port) < 65_536 ? { host, port: Number(port) } : expected('HOST:PORT, or off');
});

/** Empty while unset. The placeholder of sample configs counts as unset. */
export function secret(help: string): Field<string> {
  return { fallback: '', help, secret: true, parse: (value) => (value === 'YOUR_API_KEY' ? '' : value) };
}
