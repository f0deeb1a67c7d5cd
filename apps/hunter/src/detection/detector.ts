import type { FindingKind, WebRequest } from '@bad-ips/core/protocol/finding';
import type { Trait } from '@bad-ips/core/protocol/traits';
import type { FieldTests } from './fields.ts';

/** The steps at which a service may log one and the same attempt. */
export const STAGES = ['lookup', 'pam', 'check', 'verdict', 'summary', 'close'] as const;

export type Stage = (typeof STAGES)[number];

/** How a client makes one attempt in several ways, unasked. */
export interface FallBack {
  /** Further tries of the same name that may follow the first. */
  most: number;
  /** The longest pause between two of them. */
  within: number;
}

export interface Rule {
  name: string;
  /** A `context` line gives no finding. It tells the address for later lines of the same process. */
  kind: FindingKind | 'context';
  /** Unset: 1 for a failure or probe. */
  weight?: number;
  /** Unset: the detector's. */
  traits?: readonly Trait[];
  /**
   * Matched at the start of the message. `<IP>` is the address and `<USER>` a name; the groups `user`, `unknown` (the
   * account does not exist), `store` (the one of several password stores that says so), `way` (the mechanism tried)
   * and `count` (of attempts) are read too. Text that the client chose may stand on only one side of `<IP>`.
   * `hops` is a forwarded-for list, which is believed only if `<IP>` is a trusted proxy.
   * A pattern without `<IP>` takes the address from the detector's prefix or from earlier lines.
   */
  patterns?: readonly RegExp[];
  /** The same for a line in JSON or logfmt, if the detector has a `timeField`. */
  fields?: readonly FieldTests[];
  /** A user's detector that also matches the line takes it. That holds for all rules of an application. */
  yields?: true;
  /** A client has made as many attempts as its busiest stage has logged, so lines of other stages add nothing. */
  stage?: Stage;
  /** The line explains a failure that these stages will log next, so that one does not count. */
  excuses?: readonly Stage[];
  /** A fall-back adds nothing. With a `way` in the pattern, only one that the client has not just tried is one. */
  fallBack?: FallBack;
  /** The connection's last line. */
  ends?: true;
  /** One page load or mailing can cause many of these, so a burst counts once. */
  bursts?: true;
  unknownUser?: true;
  forgeable?: true;
  /** The service copies the client's newlines into this line, so that many characters after it may be the client's. */
  spills?: number;
}

/** One request, from any format of access log. */
export interface Access extends WebRequest {
  peer: string;
  forwardedFor: string;
  /** Where the timestamp starts in the line, or -1. */
  stampAt: number;
  time?: number;
  /** The bytes of the answer, or 0. */
  size: number;
  /** The format lacks the referrer or the agent. */
  bare: boolean;
  /** The server logs only names that it has checked. */
  checksUser?: boolean;
}

export interface Detector {
  service: string;
  /** It is found by its `signature` alone, and a user's detector of the same name replaces it. */
  application?: true;
  /** Its usual ports, and the processes beside `programs` that may listen for it. Unset: it is `portless`. */
  ports?: { tcp?: readonly number[]; udp?: readonly number[]; heldBy?: readonly string[] };
  /** Of the rules that declare none. */
  traits?: readonly Trait[];
  /** Syslog tags. Each also matches with a suffix after `/` or `-`, and is accepted by `--service`. */
  programs: readonly string[];
  /** Further tags to ask the journal for. */
  tags?: readonly string[];
  /** Executables that differ from the tags. */
  executables?: readonly string[];
  units: readonly string[];
  /** The last parts of its usual container images' names, without a tag. */
  images?: readonly string[];
  /** Globs of the files that only this service writes. */
  files: readonly string[];
  /** It logs as root only, so a journal entry from any other user is a fake. */
  privileged?: true;
  /** What the service itself puts before a message. It may capture `ip`, `user`, `pid` and `stamp`. */
  prefix?: RegExp;
  /** The time of a `stamp` whose form is the service's own, or NaN. */
  readStamp?(stamp: string): number;
  /** It may log JSON or logfmt, with the time in this field. */
  timeField?: string;
  /** Recognises a line that has no tag, harmless ones too. Without it, only a rule's match does. */
  signature?: RegExp;
  /** Services with the same name here log each other's attempts. `process` counts each process apart. */
  attempts?: 'process' | 'mail' | 'ftp' | 'web';
  /** The service cuts its messages at this length, which lets a client choose how one ends. */
  cutAt?: number;
  /** In order: the first match wins. */
  rules: readonly Rule[];
  /** Its access log has only names that it has checked. */
  checksUser?: true;
  access?(text: string, start: number): Access | undefined;
}
