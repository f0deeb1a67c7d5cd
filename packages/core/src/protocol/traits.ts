/**
 * What a rule says of itself, and all that policy may know of it. Traits travel and are stored as one number with a bit
 * for each, so add only at the end.
 */
export const TRAIT_NAMES = [
  /** The server turned something down. No password was tried. */
  'refusal',
  /** Clients store the password, and try it again unasked. */
  'retries',
  /** The client is a program that holds a key or a database's password, and may try it at any pace. */
  'program',
  /** It is about a web site. */
  'web',
  /** It is about mail. */
  'mail',
] as const;
export type Trait = (typeof TRAIT_NAMES)[number];

export const TRAIT = Object.fromEntries(TRAIT_NAMES.map((name, bit) => [name, 1 << bit])) as Record<Trait, number>;

export function traitBits(traits: readonly Trait[] = []): number {
  return traits.reduce((bits, trait) => bits | TRAIT[trait], 0);
}
