import type { Evidence } from '@bad-ips/core/protocol/finding';
import { TRAIT } from '@bad-ips/core/protocol/traits';
import { detached } from '@bad-ips/core/text/detached';
import { DAY, HOUR, MINUTE, SECOND } from '@bad-ips/core/text/duration';
import { accountsOf, isSlip, isStock, nameOf } from '../review/accounts.ts';
import { kindOfService } from '../review/behaviour.ts';
import { LARGEST_CLIENT_ROUND, rhythmOf, weightOf } from '../review/rhythm.ts';

/** Strangers add up at a door for this long. */
export const CAMPAIGN_SPAN = 3 * DAY;
/** This many strangers make a campaign. */
const MANY = 8;
/** Where honest people fail too, one or two tries fit only a campaign of this size. */
const CROWD = 20;
/** A campaign has this many strangers for each that failed and then got in. */
const STRANGERS_PER_RECOVERY = 3;
/** A phone with an old password changes its address, but hardly its carrier. */
const LEAST_NETWORKS = 3;
/** A person who has slipped logs in within this time. Until then, a few tries prove nothing. */
const GRACE = 10 * MINUTE;
const LONG_GRACE = HOUR;
const SLOWEST_DEVICE = 16 * MINUTE;
const MOST_TRIES = 12;
const MOST_MEMBERS = 20_000;
const MOST_DOORS = 10_000;
const MOST_ACCOUNTS = 20_000;
/** Past this many accounts in use, comparing a name with each would be slow. */
const MOST_COMPARED = 500;
const NO_GUESS = TRAIT.refusal | TRAIT.reader;

/** How the addresses of a target's /16 start, or those of an IPv6 target's /32. */
function networkOf(target: string): string {
  const separator = target.includes(':') ? ':' : '.';
  return target.slice(0, target.indexOf(separator, target.indexOf(separator) + 1) + 1);
}

/** An account, a form or a rule that logs no names, or a service's missing names together. */
class Door {
  /** The latest strangers with their times, oldest first. */
  readonly strangers: { target: string; at: number }[] = [];
  /** What its campaign has reached: 0, MANY or CROWD. */
  size = 0;
  isSpread = false;
  #recoveries: number[] = [];

  /** Says whether the campaign has grown by a step. */
  admit(target: string, at: number): boolean {
    const isNew = !this.#remove(target);
    this.strangers.push({ target, at });
    while (this.strangers.length > CROWD || (this.strangers[0]?.at ?? at) <= at - CAMPAIGN_SPAN) this.strangers.shift();
    if (!isNew) return false;
    const { size, isSpread } = this;
    this.#measure();
    return this.size > size || (this.isSpread && !isSpread);
  }

  /** A stranger has logged in after all. */
  recover(target: string, at: number): void {
    if (!this.#remove(target)) return;
    this.#recoveries = [...this.#recoveries.slice(-CROWD), at];
    this.#measure();
  }

  #remove(target: string): boolean {
    const { strangers } = this;
    const place = strangers.findLastIndex((each) => each.target === target);
    if (place < 0) return false;
    if (place === strangers.length - 1) strangers.pop();
    else strangers.splice(place, 1);
    return true;
  }

  #measure(): void {
    const size = this.strangers.length;
    // Only the time since the oldest stranger counts, so that busy doors compare fairly.
    const since = this.strangers[0]?.at ?? 0;
    const isCampaign =
      size >= MANY && size >= STRANGERS_PER_RECOVERY * this.#recoveries.filter((at) => at >= since).length;
    this.size = isCampaign ? (size >= CROWD ? CROWD : MANY) : 0;
    this.isSpread = isCampaign && (this.isSpread || this.#hasManyNetworks());
  }

  #hasManyNetworks(): boolean {
    const networks: string[] = [];
    for (const { target } of this.strangers)
      if (!networks.some((network) => target.startsWith(network))) networks.push(networkOf(target));
    return networks.length >= LEAST_NETWORKS;
  }
}

interface Member {
  target: string;
  tries: Evidence[];
}

/** An attempt that fits a campaign. Honest people make a `doubtful` one too. */
type Fit = 'plain' | 'doubtful' | undefined;

function doorKeyOf(evidence: Evidence): string {
  const name = nameOf(evidence);
  return name ? `${kindOfService(evidence)} ${name}` : evidence.rule;
}

const missingNamesKeyOf = (evidence: Evidence): string => `${kindOfService(evidence)}`;

/** A device with an old password retries by a timer. */
function isDevice(tries: readonly Evidence[]): boolean {
  const { period, polling } = rhythmOf(tries, LARGEST_CLIENT_ROUND);
  const pause = period ?? ((tries.at(-1)?.at ?? 0) - (tries[0]?.at ?? 0)) / tries.length;
  return (period !== undefined || polling) && pause <= SLOWEST_DEVICE;
}

/** Finds the many strangers that fail in the same way at one door, each too seldom to be blocked by itself. */
export class Campaigns {
  readonly #found: (target: string, mark: Evidence) => void;
  readonly #doors = new Map<string, Door>();
  readonly #members = new Map<string, Member>();
  /** Members that fit, and when their grace ends. */
  readonly #waiting = new Map<Member, number>();
  readonly #accountsInUse = new Set<string>();
  #nextDue = Number.POSITIVE_INFINITY;
  #sweptAt = 0;

  /** `found` gets each address that fits, with the piece of evidence that says so. */
  constructor(found: (target: string, mark: Evidence) => void) {
    this.#found = found;
  }

  /** Call for the failures of strangers. */
  fail(target: string, evidence: Evidence): void {
    const { kind, traits, at } = evidence;
    if (kind !== 'failure' || traits & NO_GUESS) return;
    // Many people mistype at a busy site's form, but their browsers load the page.
    if (traits & TRAIT.web && !evidence.user && !(traits & TRAIT.scripted)) return;
    const member = this.#memberAt(target, at);
    if (member.tries.push(evidence) > MOST_TRIES) member.tries.shift();
    this.#knock(doorKeyOf(evidence), member, at);
    if (evidence.unknownUser) this.#knock(missingNamesKeyOf(evidence), member, at);
    if (this.#members.has(target)) this.#examine(member, at);
  }

  logIn(target: string, login: Evidence): void {
    this.noteAccount(nameOf(login));
    for (const attempt of this.#members.get(target)?.tries ?? [])
      this.#doors.get(doorKeyOf(attempt))?.recover(target, login.at);
    this.forget(target);
  }

  /** Someone logs in to this account, so a stranger who fails at it may be its owner. */
  noteAccount(name: string): void {
    if (name && this.#accountsInUse.size < MOST_ACCOUNTS && !this.#accountsInUse.has(name)) {
      this.#accountsInUse.add(detached(name));
    }
  }

  /** It still counts toward its doors' campaigns. */
  forget(target: string): void {
    const member = this.#members.get(target);
    if (member) this.#waiting.delete(member);
    this.#members.delete(target);
  }

  targets(): Iterable<string> {
    return this.#members.keys();
  }

  /** Call as time passes, so that graces end, and what can no longer count is forgotten. */
  advance(now: number): void {
    if (now >= this.#nextDue) this.#endGraces(now);
    if (now < this.#sweptAt + DAY) return;
    this.#sweptAt = now;
    const isOver = (knocks: readonly { at: number }[]): boolean => knocks.every(({ at }) => at < now - CAMPAIGN_SPAN);
    for (const [key, { strangers }] of this.#doors) if (isOver(strangers)) this.#doors.delete(key);
    for (const { target, tries } of this.#members.values()) if (isOver(tries)) this.forget(target);
  }

  #endGraces(now: number): void {
    this.#nextDue = Number.POSITIVE_INFINITY;
    for (const [member, due] of this.#waiting) {
      if (due <= now) this.#examine(member, due);
      else this.#nextDue = Math.min(this.#nextDue, Math.max(due, now + 10 * SECOND));
    }
  }

  #memberAt(target: string, at: number): Member {
    let member = this.#members.get(target);
    if (member) {
      if ((member.tries[0]?.at ?? at) < at - CAMPAIGN_SPAN) {
        member.tries = member.tries.filter((each) => each.at >= at - CAMPAIGN_SPAN);
      }
      return member;
    }
    if (this.#members.size >= MOST_MEMBERS) {
      for (const oldest of [...this.#members.keys()].slice(0, MOST_MEMBERS / 2)) this.forget(oldest);
    }
    member = { target: detached(target), tries: [] };
    this.#members.set(member.target, member);
    return member;
  }

  #knock(key: string, member: Member, at: number): void {
    let door = this.#doors.get(key);
    if (!door) {
      if (this.#doors.size >= MOST_DOORS) this.#closeQuietDoors();
      door = new Door();
      this.#doors.set(detached(key), door);
    }
    if (!door.admit(member.target, at)) return;
    // Those that came before the campaign could be seen are part of it too.
    for (const { target } of [...door.strangers]) {
      const earlier = this.#members.get(target);
      if (earlier && earlier !== member) this.#examine(earlier, at);
    }
  }

  #closeQuietDoors(): void {
    const bySize = [...this.#doors].sort(([, a], [, b]) => a.strangers.length - b.strangers.length);
    for (const [key] of bySize.slice(0, MOST_DOORS / 2)) this.#doors.delete(key);
  }

  #fitOf(attempt: Evidence, tries: readonly Evidence[], weight: number, isList: boolean): Fit {
    const name = nameOf(attempt);
    const missing = attempt.unknownUser === true;
    const door = this.#doors.get(doorKeyOf(attempt));
    const size = door?.size ?? 0;
    if (size > 0 && (missing || isStock(name, false)) && !this.#accountsInUse.has(name)) return 'plain';
    if (size >= (weight >= 3 ? MANY : CROWD) && (!name || door?.isSpread)) return 'doubtful';

    const list = missing ? (this.#doors.get(missingNamesKeyOf(attempt))?.size ?? 0) : 0;
    if (list === 0) return undefined;
    if (isStock(name, true) || isList) return 'plain';
    // Someone who has their own name wrong keeps to it.
    if (list < CROWD || tries.some((other) => other !== attempt && nameOf(other) === name)) return undefined;
    const compared = this.#accountsInUse.size > MOST_COMPARED ? [] : [...this.#accountsInUse];
    return compared.some((account) => isSlip(name, account)) ? undefined : 'doubtful';
  }

  /** How long after its latest try a member is marked. Undefined if it does not fit. */
  #graceOf({ tries }: Member): number | undefined {
    const weight = weightOf(tries);
    const isList = tries.length > 2 && tries.some(({ unknownUser }) => unknownUser) && accountsOf(tries, []).length > 2;
    const fits = tries.map((attempt) => this.#fitOf(attempt, tries, weight, isList));
    if (fits.filter(Boolean).length < 0.75 * tries.length) return undefined;
    const { fast } = rhythmOf(tries);
    if (fits.includes('plain')) {
      // A client tries each of its keys at once.
      const hasty = weight >= 2 && fast && !tries.some(({ traits }) => traits & TRAIT.program);
      return hasty || weight >= 4 ? 0 : GRACE;
    }
    if (tries.every(({ traits }) => traits & (TRAIT.retries | TRAIT.program)) && isDevice(tries)) return undefined;
    return weight >= 4 && fast ? 0 : LONG_GRACE;
  }

  #examine(member: Member, now: number): void {
    const grace = this.#graceOf(member);
    const last = member.tries.at(-1);
    this.#waiting.delete(member);
    if (grace === undefined || !last) return;
    // The grace runs from the first try, or a steady guesser would never see its end.
    const due = Math.max((member.tries[0]?.at ?? 0) + grace, last.at + Math.min(grace, 2 * MINUTE));
    if (due > now) {
      this.#waiting.set(member, due);
      this.#nextDue = Math.min(this.#nextDue, due);
      return;
    }
    this.forget(member.target);
    const traits = last.traits | TRAIT.campaign;
    this.#found(member.target, { ...last, at: now, weight: 0, traits, user: undefined, unknownUser: false });
  }
}
