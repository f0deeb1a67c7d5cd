import { contains, lastOf, type Prefix, parsePrefix, rangeToPrefixes, toPrefix } from '@bad-ips/core/net/prefix';

/** Registries pad octets with zeros, and LACNIC leaves out trailing ones. */
function looseParse(text: string): Prefix | undefined {
  const [address = '', length] = text.trim().split('/');
  const octets = [...address.split('.').map(Number), 0, 0, 0].slice(0, 4).join('.');
  return parsePrefix(`${address.includes(':') ? address : octets}${length ? `/${length}` : ''}`);
}

/** Reads a CIDR or `first - last`. */
export function parseRange(text: string): Prefix[] {
  const [first, last = first] = text.split('-').map(looseParse);
  return first && last?.family === first.family ? rangeToPrefixes(first.family, first.first, lastOf(last)) : [];
}

/** False for another address's block, and for the huge placeholders that stand for unassigned space. */
export function isBlockOf(prefixes: Prefix[], address: string): boolean {
  const plausible = prefixes.every(({ family, length }) => length >= (family === 4 ? 8 : 16));
  return plausible && prefixes.some((prefix) => contains(prefix, toPrefix(address)));
}

export function firstAsn(value: unknown): number | undefined {
  return Number(/\d+/.exec(String(value ?? ''))?.[0]) || undefined;
}

let codesByName: Map<string, string> | undefined;

/** Takes a code, or an English name as ARIN gives it. */
export function countryCodeOf(text = ''): string | undefined {
  const code = /^([a-z]{2})(?:\s*#.*)?$/i.exec(text.trim())?.[1];
  if (code) return code.toUpperCase();
  if (!codesByName) {
    const names = new Intl.DisplayNames('en', { type: 'region', fallback: 'none' });
    const letters = [...'ABCDEFGHIJKLMNOPQRSTUVWXYZ'];
    // Retired codes such as UK share a name with the current one.
    const codes = letters.flatMap((a) => letters.map((b) => new Intl.Locale(`und-${a}${b}`).region ?? ''));
    codesByName = new Map(codes.map((each) => [names.of(each)?.toLowerCase() ?? each, each]));
  }
  return codesByName.get(text.trim().toLowerCase());
}
