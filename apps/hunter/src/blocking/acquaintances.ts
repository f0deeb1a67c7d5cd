import type { Evidence } from '@bad-ips/core/protocol/finding';
import { loginsOf } from '@bad-ips/scoring/review/known';
import type { HunterStore } from '../store/state.ts';

/** Who is known here or on the fleet. News waits in memory until it is saved with the rest of its batch. */
export class Acquaintances {
  readonly #state: Pick<HunterStore, 'known' | 'mirror'>;
  readonly #logins = new Map<string, Evidence[]>();
  readonly #readers = new Map<string, number>();

  constructor(state: Pick<HunterStore, 'known' | 'mirror'>) {
    this.#state = state;
  }

  loginsFrom(target: string, since: number): Evidence[] {
    const { known, mirror } = this.#state;
    const accounts = [...known.accountsFrom(target, since), ...(mirror.entries.get('known', target)?.accounts ?? [])];
    return [...loginsOf(target, accounts, since), ...(this.#logins.get(target) ?? [])];
  }

  hasRead(target: string, since: number): boolean {
    return (this.#readers.get(target) ?? 0) > since || this.#state.known.hasRead(target, since);
  }

  noteLogin(target: string, login: Evidence): void {
    const logins = this.#logins.get(target);
    if (logins) logins.push(login);
    else this.#logins.set(target, [login]);
  }

  noteReader(target: string, at: number): void {
    this.#readers.set(target, at);
  }

  /** Call inside a transaction, and `saved` once that has been committed. */
  save(): void {
    const { known } = this.#state;
    for (const [target, logins] of this.#logins) {
      for (const { user = '', at } of logins) known.addLogin(target, user, at);
    }
    for (const [target, at] of this.#readers) known.addReader(target, at);
  }

  saved(): void {
    this.#logins.clear();
    this.#readers.clear();
  }
}
