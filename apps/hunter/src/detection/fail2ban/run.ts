import { canonicalAddress } from '@bad-ips/core/net/address';
import { detached } from '@bad-ips/core/text/detached';
import { MINUTE } from '@bad-ips/core/text/duration';
import { ADDRESS_GROUPS, type Filter, type NamedPattern } from './filter.ts';
import { CUT_OFF, type Match } from './regex.ts';

const MOST_RECORDS = 1000;
const RECORD_LIFE = 5 * MINUTE;
const LONGEST_KEPT = 256;

type Groups = Map<string, string | undefined>;

export interface Outcome {
  kind: 'failure' | 'success' | 'context';
  /** Unset for a host name, and while the address is still to come. */
  ip: string | undefined;
  user: string | undefined;
}

/** What the lines with one `<F-MLFID>` have said. */
interface Connection {
  at: number;
  ip?: string;
  hasHost?: boolean;
  user?: string;
  severalUsers?: boolean;
  /** A failure waits for its address. */
  pending?: boolean;
}

function groupsOf(match: Match): Groups {
  const groups = match.groups();
  for (const name of [...groups.keys()].filter((each) => each.startsWith('alt_user')).sort()) {
    if (!groups.get('user') && groups.get(name)) groups.set('user', groups.get(name));
  }
  return groups;
}

/** A filter at work on one log, with what it remembers of earlier lines. */
export class FilterRun {
  readonly filter: Filter;
  readonly #cutOff: (pattern: string) => void;
  readonly #connections = new Map<string, Connection>();
  #lines: string[] = [];

  constructor(filter: Filter, cutOff: (pattern: string) => void) {
    this.filter = filter;
    this.#cutOff = cutOff;
  }

  /** `line` is without its date. */
  read(line: string, time: () => number): Outcome | undefined {
    const { prefix, failures, ignored, maxLines } = this.filter;
    if (this.#lines.push(line) > maxLines) this.#lines.shift();
    const whole = `${this.#lines.join('\n')}\n`;
    let text = whole;
    let common: Groups = new Map();
    if (prefix) {
      const match = this.#search(prefix, text);
      if (!match || match === CUT_OFF) return undefined;
      common = groupsOf(match);
      const content = common.get('content');
      if (content) {
        text = `${content}\n`;
        this.#lines = [content];
      }
    }
    for (const pattern of failures) {
      const match = this.#search(pattern, text);
      if (!match || match === CUT_OFF) continue;
      const matched = maxLines > 1 ? this.#takeLines(match) : text;
      const texts = ignored.length < failures.length - 2 && whole !== matched ? [whole, matched] : [matched];
      // An exception that was cut off might have matched, so nobody is blamed.
      if (ignored.some((each) => texts.some((one) => this.#search(each, one)))) return undefined;
      return this.#conclude(new Map([...common, ...groupsOf(match)]), time);
    }
    return undefined;
  }

  #search({ name, regex }: NamedPattern, text: string): Match | typeof CUT_OFF | undefined {
    const match = regex.search(text);
    if (match === CUT_OFF) this.#cutOff(name);
    return match;
  }

  /** Takes the matched lines out of the buffer. Those that `<SKIPLINES>` passed over stay. */
  #takeLines(match: Match): string {
    const [start, end] = match.span(0);
    const skips = [...match.groups().keys()]
      .filter((name) => name.startsWith('skiplines'))
      .map((name) => match.span(name));
    let taken = '';
    let next = 0;
    this.#lines = this.#lines.filter((line) => {
      const at = next;
      next += line.length + 1;
      const stays = next - 1 <= start || at >= end || skips.some(([from, to]) => at >= from && at < to);
      if (!stays) taken += `${line}\n`;
      return stays;
    });
    return taken;
  }

  #conclude(groups: Groups, time: () => number): Outcome {
    const host = ADDRESS_GROUPS.map((name) => groups.get(name)).find(Boolean);
    const ip = host && canonicalAddress(host);
    const user = groups.get('user')?.slice(0, LONGEST_KEPT) || undefined;
    const id = groups.get('mlfid')?.slice(0, LONGEST_KEPT);
    if (id === undefined) return { kind: 'failure', ip, user };

    const at = time();
    const earlier = this.#connections.get(id);
    const record = earlier && Math.abs(at - earlier.at) <= RECORD_LIFE ? earlier : { at };
    record.at = at;
    this.#connections.delete(id);
    if (!groups.get('mlfforget')) this.#connections.set(detached(id), record);
    if (this.#connections.size > MOST_RECORDS) this.#connections.delete(this.#connections.keys().next().value ?? '');
    if (host) record.hasHost = true;
    // A name does not replace the address that an earlier line gave.
    if (ip) record.ip = detached(ip);
    if (user) {
      record.severalUsers ||= record.user !== undefined && record.user !== user;
      record.user = detached(user);
    }
    const gained = Boolean(groups.get('mlfgained'));
    const fails = record.severalUsers || (!gained && (record.pending || !groups.get('nofail')));
    record.pending = fails && !record.hasHost;
    return { kind: fails ? 'failure' : gained ? 'success' : 'context', ip: record.ip, user: record.user };
  }
}
