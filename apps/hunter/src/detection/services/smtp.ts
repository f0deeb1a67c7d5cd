import { SECOND } from '@bad-ips/core/text/duration';
import type { FallBack } from '../detector.ts';

/** A mail client tries one password with each mechanism on offer, and the server delays each answer. */
export const EACH_MECHANISM: FallBack = { most: 3, within: 20 * SECOND };
/** Guessers ask for PLAIN and LOGIN whatever is on offer. */
export const OTHER_MECHANISM = /(?!(PLAIN|LOGIN|[Pp]lain|[Ll]ogin) )[\w-]+/;
/** What a client sends out of turn while it looks for a port and a kind of TLS that work, as servers escape it. */
export const SET_UP = /(QUIT\\r\\n|STARTTLS\\r\\n|EHLO we-guess\.mozilla\.org|\\026\\003)/;
/** A block list's answer to a resolver that it does not serve, and a full mailbox or disk. */
export const OWN_FAULT =
  /(open resolver|public resolver|127\.255\.255\.25\d|[Qq]uery [Rr]efused|[Ee]xcess(ive)? (number of queries|volume)|[Oo]ver quota|[Qq]uota exceeded|[Mm]ailbox (is )?full|[Ii]nsufficient system storage|Server configuration)/;
