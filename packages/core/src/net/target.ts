import { UserError } from '../text/user-error.ts';
import { canonicalAddress, targetOf } from './address.ts';
import { hostNameOf } from './host-name.ts';
import { canonicalPrefix, contains, formatPrefix, parsePrefix, prefixAround, toPrefix } from './prefix.ts';

/** The number in `AS64500`, or undefined for an address or prefix. */
export function asNumberOf(target: string): number | undefined {
  const asn = Number(/^AS(\d{1,10})$/i.exec(target)?.[1]);
  return asn > 0 && asn < 2 ** 32 ? asn : undefined;
}

/** Reads what an operator typed: an address, a CIDR or `AS64500`. */
export function parseTarget(text: string): string {
  const asn = asNumberOf(text);
  const target = asn ? `AS${asn}` : canonicalPrefix(text);
  if (!target) throw new UserError(`${JSON.stringify(text)} is not an address, a CIDR or an AS number such as AS64500`);
  return target;
}

/** As `parseTarget`, or a host name. */
export function parseAllowTarget(text: string): string {
  return hostNameOf(text) ?? parseTarget(text);
}

/** As `parseTarget`, but an address stands for what `targetOf` blocks it as. */
export function parseBlockTarget(text: string): string {
  const target = parseTarget(text);
  return target.includes('/') ? target : targetOf(target);
}

/** The first address of a target, for look-ups. */
export function addressOf(target: string): string {
  return target.split('/', 1)[0] ?? target;
}

/** One IPv4, NAT64 or Teredo address, or one /64 elsewhere: all that a hunter's evidence can be about. */
export function isHostTarget(target: string): boolean {
  const address = canonicalAddress(addressOf(target));
  return address !== undefined && targetOf(address) === target;
}

export function isWithin(outer: string, target: string): boolean {
  const inner = parsePrefix(target);
  return inner !== undefined && contains(toPrefix(outer), inner);
}

/** Every target inside this one is spelt at or after `from` and before `to`, so an index can narrow a search. */
export function spellingsInside(target: string): { from: string; to: string } {
  const prefix = parsePrefix(target);
  const [separator, bits] = prefix?.family === 4 ? ['.', 8] : [':', 16];
  const groups = addressOf(target).split(separator).slice(0, -1);
  const fixed = groups.slice(0, Math.floor((prefix?.length ?? 0) / bits));
  // IPv6 may leave zeros out.
  const zero = separator === ':' ? fixed.findIndex((group) => group === '' || group === '0') : -1;
  const from = (zero < 0 ? fixed : fixed.slice(0, zero)).map((group) => group + separator).join('');
  return { from, to: `${from}~` };
}

/** A target and each prefix around it, the narrowest first. Empty for an AS. */
export function enclosing(target: string): string[] {
  const prefix = parsePrefix(target);
  if (!prefix) return [];
  return Array.from({ length: prefix.length + 1 }, (_, wider) =>
    formatPrefix(prefixAround(prefix.family, prefix.first, prefix.length - wider)),
  );
}

/** Refuses a block that would lock the operator out. */
export function checkBlockIsSafe(prefixes: readonly string[], operatorAddresses: readonly string[]): void {
  for (const target of prefixes) {
    const own = operatorAddresses.find((address) => isWithin(target, address));
    if (own) throw new UserError(`that would cut off your own connection from ${own}; add --force if you mean it`);
  }
}

export function checkBlockWidth(target: string, force: boolean): void {
  const { family, length } = toPrefix(target);
  const [widest, usual] = family === 4 ? [8, 16] : [16, 32];
  if (length < widest) throw new UserError(`${target} is wider than /${widest}, the widest block`);
  if (length < usual && !force) throw new UserError(`${target} is wider than /${usual}; add --force if you mean it`);
}
