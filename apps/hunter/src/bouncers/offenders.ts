import { canonicalAddress, targetOf } from '@bad-ips/core/net/address';
import { MOST_OFFENDERS } from '@bad-ips/core/protocol/feed';

const MOST_TARGETS = 100_000;

/** What a fleet block names, as far as it lies in the block's own /64. */
export function offendersIn(target: string, json?: string | null): string[] {
  const named: unknown = json && JSON.parse(json);
  return (Array.isArray(named) ? named : [])
    .slice(0, MOST_OFFENDERS)
    .flatMap((each) => canonicalAddress(String(each)) ?? [])
    .filter((address) => targetOf(address) === target);
}

/** The latest addresses that attacked from each /64. Some clients cannot match a range, and get these as well. */
export class Offenders {
  readonly #addresses = new Map<string, string[]>();

  /** Gives the address's target, if the address is new. */
  add(address: string): string | undefined {
    const target = targetOf(address);
    const known = this.of(target);
    if (target === address || known.includes(address)) return undefined;
    this.#addresses.delete(target);
    this.#addresses.set(target, [...known, address].slice(-MOST_OFFENDERS));
    if (this.#addresses.size > MOST_TARGETS) this.#addresses.delete(this.#addresses.keys().next().value ?? '');
    return target;
  }

  of(target: string): readonly string[] {
    return this.#addresses.get(target) ?? [];
  }
}
