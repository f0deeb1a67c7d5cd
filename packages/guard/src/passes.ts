import { hash, type KeyObject, randomBytes, sign, verify } from 'node:crypto';
import { parsePrefix } from '@bad-ips/core/net/prefix';
import { type KeyPair, signingKey, verifyingKey } from '@bad-ips/core/protocol/signing';
import { DAY, HOUR, MINUTE, SECOND } from '@bad-ips/core/text/duration';
import { Ledger } from './ledger.ts';
import { isSolved } from './puzzle.ts';

/** What a browser without JavaScript is told to wait. */
export const WAIT_SECONDS = 4;
/** A second less, for hunters whose clocks differ. */
const LEAST_WAIT = (WAIT_SECONDS - 1) * SECOND;
const CLOCK_SLACK = MINUTE;
export const AGENT_LENGTH = 512;

/** A ticket is a challenge, and is exchanged for one of the two passes. */
const KINDS = {
  ticket: { lasts: 5 * MINUTE, requests: 0 },
  worked: { lasts: DAY, requests: 5000 },
  waited: { lasts: HOUR, requests: 500 },
};
type Kind = keyof typeof KINDS;

/** `KIND.ID.ISSUED.START_OF_KEY.SIGNATURE`. */
const TOKEN = /^((ticket|worked|waited)\.([\w-]{12})\.(\d{13})\.([\w-]{8}))\.([\w-]{86})$/;
/** A ticket, and then the nonces unless its holder has waited. */
const ANSWER = /^([\w.-]{1,140})((?:~\d{1,9}){16})?$/;

export interface Holder {
  address: string;
  agent: string;
}

/** A hunter's reply to a visitor without a pass. It is empty if their answer failed. */
export interface Grant {
  ticket?: string;
  pass?: { token: string; seconds: number };
}

/** The holder is signed but not sent. The first line keeps the signature from serving as a fleet message's. */
function signedText(claims: string, { address, agent }: Holder): string {
  const { family, first = 0n } = parsePrefix(address) ?? {};
  const network = first >> (family === 4 ? 8n : 80n);
  return `bad_ips challenge\n${claims}\n${family} ${network}\n${agent.slice(0, AGENT_LENGTH)}`;
}

/** A token that is in date and names a trusted key. Its signature costs the most, and is left to the caller. */
function read(text: string, holder: Holder, keys: readonly string[], now: number) {
  const [, claims, kind, id = '', time, keyStart = '', signature = ''] = TOKEN.exec(text) ?? [];
  const key = claims && keys.find((each) => each.startsWith(keyStart));
  const issued = Number(time);
  if (!key || issued > now + CLOCK_SLACK || issued + KINDS[kind as Kind].lasts <= now) return undefined;
  const signed = signedText(claims, holder);
  return {
    kind: kind as Kind,
    id,
    issued,
    digest: () => hash('sha256', signature + signed, 'base64'),
    isGenuine: () => verify(null, Buffer.from(signed), verifyingKey(key), Buffer.from(signature, 'base64url')),
  };
}

/** Checks passes and counts their requests. It needs only public keys. */
export class Passes {
  readonly #keys: () => readonly string[];
  readonly #seen = new Ledger<{ issued: number; digest: string; used: number }>();

  constructor(keys: () => readonly string[]) {
    this.#keys = keys;
  }

  /** Says whether the pass has a request left, and takes `cost` requests off it. */
  use(text: string, holder: Holder, cost: 0 | 1, now = Date.now()): boolean {
    const token = read(text, holder, this.#keys(), now);
    if (!token || token.kind === 'ticket') return false;
    const digest = token.digest();
    const known = this.#seen.get(token.id);
    if (known?.digest !== digest && !token.isGenuine()) return false;
    const entry = known ?? { issued: token.issued, digest, used: 0 };
    if (!(known || this.#seen.add(token.id, entry)) || entry.used >= KINDS[token.kind].requests) return false;
    entry.used += cost;
    return true;
  }
}

/** Hands out tickets, which it need not remember, and exchanges each for a pass once. */
export class Issuer {
  readonly #secret: KeyObject;
  readonly #keyStart: string;
  readonly #keys: () => readonly string[];
  readonly #spent = new Ledger<{ issued: number }>();

  constructor(own: KeyPair, keys: () => readonly string[]) {
    this.#secret = signingKey(own);
    this.#keyStart = own.publicKey.slice(0, 8);
    this.#keys = keys;
  }

  grant(holder: Holder, answer: string | undefined, now = Date.now()): Grant {
    if (answer === undefined)
      return { ticket: this.#sign('ticket', randomBytes(9).toString('base64url'), now, holder) };
    const [, text = '', nonces] = ANSWER.exec(answer) ?? [];
    const ticket = read(text, holder, this.#keys(), now);
    if (ticket?.kind !== 'ticket' || this.#spent.get(ticket.id)) return {};
    const { id, issued } = ticket;
    const earned = nonces ? isSolved(id, nonces.split('~').slice(1).map(Number)) : now - issued >= LEAST_WAIT;
    if (!(earned && ticket.isGenuine() && this.#spent.add(id, { issued }))) return {};
    const kind = nonces ? 'worked' : 'waited';
    // With the ticket's id and time, an answer that is repeated to another hunter gains no further requests.
    return { pass: { token: this.#sign(kind, id, issued, holder), seconds: KINDS[kind].lasts / SECOND } };
  }

  #sign(kind: Kind, id: string, issued: number, holder: Holder): string {
    const claims = `${kind}.${id}.${issued}.${this.#keyStart}`;
    return `${claims}.${sign(null, Buffer.from(signedText(claims, holder)), this.#secret).toString('base64url')}`;
  }
}
