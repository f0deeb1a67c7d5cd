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
  /** A web page could have made its reader's browser send this. */
  'inducible',
  /** No visitor would ever ask for this, so a stranger is blocked at the first. */
  'damning',
  /** The server took a mail or served a request, which weighs against refusals. */
  'accepted',
  /** The address has browsed the site as a reader does. */
  'reader',
  /** A form was posted by a client that has loaded none of the site's assets. */
  'scripted',
  /** It marks the address as one of many that fail in the same way at one door. */
  'campaign',
  /** The service's ports are not known, so a service block must close all. */
  'portless',
] as const;
export type Trait = (typeof TRAIT_NAMES)[number];

export const TRAIT = Object.fromEntries(TRAIT_NAMES.map((name, bit) => [name, 1 << bit])) as Record<Trait, number>;

export function traitBits(traits: readonly Trait[] = []): number {
  return traits.reduce((bits, trait) => bits | TRAIT[trait], 0);
}
