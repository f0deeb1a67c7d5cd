import { targetOf } from '@bad-ips/core/net/address';
import { writeTransaction } from '@bad-ips/core/platform/database';
import { type HunterEvent, MAX_LINE_LENGTH } from '@bad-ips/core/protocol/batch';
import type { Evidence, Finding } from '@bad-ips/core/protocol/finding';
import { TRAIT } from '@bad-ips/core/protocol/traits';
import { detached } from '@bad-ips/core/text/detached';
import { isLogin } from '@bad-ips/scoring/review/known';
import type { HunterStore } from '../store/state.ts';

/** Pairs of an address and an account. */
const MOST_LOGINS = 50_000;

type Login = HunterEvent & { type: 'finding' };

interface Logins {
  target: string;
  firstAt: number;
  latest: Login;
}

/** The logins and readers that old logs tell of. */
export class Harvest {
  readonly #logins = new Map<string, Logins>();
  readonly #changed = new Set<Logins>();
  readonly #readers = new Map<string, number>();

  /** Whether a finding speaks for its address. */
  static wants(finding: Finding): boolean {
    const { weight, traits, forgeable, observed } = finding;
    return isLogin(finding) || (weight === 0 && (traits & TRAIT.reader) !== 0 && !forgeable && !observed);
  }

  add(finding: Finding, at: number, line: string): void {
    const { ip, kind, service, rule, weight, traits, user } = finding;
    const target = targetOf(ip);
    if (traits & TRAIT.reader) this.#readers.set(target, Math.max(at, this.#readers.get(target) ?? 0));
    if (kind !== 'success') return;
    const key = `${target} ${user ?? ''}`;
    const before = this.#logins.get(key);
    if (!before && this.#logins.size >= MOST_LOGINS) return;
    const kept = detached(line.slice(0, MAX_LINE_LENGTH));
    const login: Login = {
      type: 'finding',
      at,
      ip: detached(ip),
      kind,
      service,
      rule,
      weight,
      traits,
      user,
      line: kept,
    };
    const logins = before ?? { target: detached(target), firstAt: at, latest: login };
    if (!before) this.#logins.set(detached(key), logins);
    logins.firstAt = Math.min(logins.firstAt, at);
    if (at > logins.latest.at) logins.latest = login;
    this.#changed.add(logins);
  }

  get unsaved(): number {
    return this.#changed.size + this.#readers.size;
  }

  /** Stores what is new, and then gives `met` the first login of each account among it. */
  save({ db, known }: Pick<HunterStore, 'db' | 'known'>, met: (target: string, login: Evidence) => void): void {
    if (this.unsaved === 0) return;
    writeTransaction(db, () => {
      for (const { target, firstAt, latest } of this.#changed) {
        for (const at of [firstAt, latest.at]) known.addLogin(target, latest.user ?? '', at);
      }
      for (const [target, at] of this.#readers) known.addReader(target, at);
    });
    for (const { target, firstAt, latest } of this.#changed) {
      const { ip, kind, service, rule, weight, traits, user } = latest;
      met(target, { hunter: '', at: firstAt, ip, kind, service, rule, weight, traits, user });
    }
    this.#changed.clear();
    this.#readers.clear();
  }

  /** The latest login of each address and account. */
  logins(): Login[] {
    return [...this.#logins.values()].map(({ latest }) => latest);
  }
}
