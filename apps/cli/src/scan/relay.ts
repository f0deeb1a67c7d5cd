import { FINDING_KINDS, type Finding, type FindingKind } from '@bad-ips/core/protocol/finding';
import { MINUTE } from '@bad-ips/core/text/duration';

/** A finding as the judging thread gets it. A web request has been reduced to its signals, as a hunter would. */
export interface Relayed extends Omit<Finding, 'request'> {
  at: number;
  hunter: string;
  /** 0 unless it is a web request. */
  signals: number;
  /** The search engine that the request claimed to be, or the name that it declared. */
  claim: string | undefined;
  /** How many plain requests with these signals it stands for. */
  times: number;
}

/** Findings as numbers, since cloning an object for each would cost more than finding it. */
export interface Parcel {
  count: number;
  numbers: Float64Array<ArrayBuffer>;
  texts: string[];
}

const CAPACITY = 2048;
/** The places in a finding's row. */
const AT = 0;
const WEIGHT = 1;
const SIGNALS = 2;
const FLAGS = 3;
const KIND = 4;
const RULE = 5;
const SERVICE = 6;
const IP = 7;
const USER = 8;
const CLAIM = 9;
const TIMES = 10;
const TRAITS = 11;
const FIELDS = 12;
/** The bits of FLAGS. */
const UNKNOWN_USER = 1;
const FORGEABLE = 2;
const OBSERVED = 4;

/** Fills one parcel. */
export class Packer {
  readonly parcel: Parcel;
  #lastIp = '';
  #lastPlace = 0;
  readonly #places = new Map<string, number>();
  /** The rows of plain requests, by a hash of address, signals and traits. */
  readonly #totals = new Array<number>(CAPACITY).fill(-1);

  /** Fresh memory costs a page fault for every 4 KB, so the numbers of an unpacked parcel are used again. */
  constructor(numbers = new Float64Array(CAPACITY * FIELDS)) {
    this.parcel = { count: 0, numbers: numbers.fill(0), texts: [] };
  }

  get isFull(): boolean {
    return this.parcel.count === CAPACITY;
  }

  add(finding: Finding, at: number, signals: number, claim: string | undefined): void {
    const { numbers } = this.parcel;
    const i = FIELDS * this.parcel.count;
    if (finding.ip === this.#lastIp) numbers[i + IP] = this.#lastPlace;
    else {
      this.#put(i + IP, finding.ip);
      this.#lastIp = finding.ip;
      this.#lastPlace = numbers[i + IP] as number;
    }
    if (finding.kind === 'request' && this.#addToTotal(i, at, signals, finding.traits, claim)) return;
    this.parcel.count++;
    numbers[i + TIMES] = 1;
    numbers[i + AT] = at;
    numbers[i + WEIGHT] = finding.weight;
    numbers[i + TRAITS] = finding.traits;
    numbers[i + SIGNALS] = signals;
    numbers[i + FLAGS] =
      (finding.unknownUser ? UNKNOWN_USER : 0) |
      (finding.forgeable ? FORGEABLE : 0) |
      (finding.observed ? OBSERVED : 0);
    numbers[i + KIND] = FINDING_KINDS.indexOf(finding.kind);
    this.#put(i + RULE, finding.rule);
    this.#put(i + SERVICE, finding.service);
    this.#put(i + USER, finding.user);
    this.#put(i + CLAIM, claim);
  }

  /** A page load is many requests with the same signals. They share a row, as in a hunter's totals. */
  #addToTotal(i: number, at: number, signals: number, traits: number, claim?: string): boolean {
    const { numbers, texts } = this.parcel;
    const place = (numbers[i + IP] as number) | 0;
    const slot = (place * 31 + signals + (traits % 61)) % CAPACITY;
    const row = this.#totals[slot] ?? -1;
    const same =
      row >= 0 && numbers[row + IP] === place && numbers[row + SIGNALS] === signals && numbers[row + TRAITS] === traits;
    const named = same && (claim === undefined || texts[(numbers[row + CLAIM] as number) - 1] === claim);
    if (named && Math.abs(at - (numbers[row + AT] as number)) < MINUTE) {
      numbers[row + TIMES] = (numbers[row + TIMES] as number) + 1;
      return true;
    }
    this.#totals[slot] = i;
    return false;
  }

  /** Place 0 stands for no text. */
  #put(index: number, text: string | undefined): void {
    if (text === undefined) return;
    const { numbers, texts } = this.parcel;
    let place = index < FIELDS ? 0 : (numbers[index - FIELDS] as number) | 0;
    if (place === 0 || texts[place - 1] !== text) {
      place = this.#places.get(text) ?? 0;
      if (place === 0) {
        place = texts.push(text);
        this.#places.set(text, place);
      }
    }
    numbers[index] = place;
  }
}

export function unpack({ count, numbers, texts }: Parcel, take: (finding: Relayed) => void): void {
  const known = [undefined, ...texts];
  const text = (index: number): string | undefined => known[(numbers[index] as number) | 0];
  for (let i = 0; i < count * FIELDS; i += FIELDS) {
    const flags = (numbers[i + FLAGS] as number) | 0;
    take({
      at: numbers[i + AT] as number,
      hunter: 'scan',
      weight: numbers[i + WEIGHT] as number,
      traits: (numbers[i + TRAITS] as number) | 0,
      signals: (numbers[i + SIGNALS] as number) | 0,
      unknownUser: (flags & UNKNOWN_USER) !== 0,
      forgeable: (flags & FORGEABLE) !== 0,
      observed: (flags & OBSERVED) !== 0,
      kind: FINDING_KINDS[(numbers[i + KIND] as number) | 0] as FindingKind,
      rule: text(i + RULE) as string,
      service: text(i + SERVICE) as string,
      ip: text(i + IP) as string,
      user: text(i + USER),
      claim: text(i + CLAIM),
      times: (numbers[i + TIMES] as number) | 0,
    });
  }
}
