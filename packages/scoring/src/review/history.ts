import type { Evidence, Scope } from '@bad-ips/core/protocol/finding';
import { type Dossier, MOST_FAILURES, MOST_LOGINS } from './case.ts';

function keep(list: Evidence[], evidence: Evidence, most: number): void {
  let position = list.length;
  list.push(evidence);
  for (; position > 0 && (list[position - 1] as Evidence).at > evidence.at; position--) {
    list[position] = list[position - 1] as Evidence;
  }
  list[position] = evidence;
  if (list.length >= 2 * most) list.splice(0, most);
}

function latest(list: readonly Evidence[], since: number, upTo: number, most: number): Evidence[] {
  let end = list.length;
  while (end > 0 && (list[end - 1] as Evidence).at > upTo) end--;
  let first = end;
  while (first > 0 && end - first < most && (list[first - 1] as Evidence).at > since) first--;
  return list.slice(first, end);
}

/** A dossier in memory. */
export class History implements Dossier {
  readonly settledAt = 0;
  /** The end of each local block of every port. */
  readonly blockEnds: number[] = [];
  serviceBlockEnd = 0;
  #failures: Evidence[] = [];
  readonly #logins: Evidence[] = [];

  get lastFailureAt(): number | undefined {
    return this.#failures.at(-1)?.at;
  }

  get size(): number {
    return this.#failures.length;
  }

  get hasLogins(): boolean {
    return this.#logins.length > 0;
  }

  add(evidence: Evidence): void {
    if (evidence.kind === 'success') keep(this.#logins, evidence, MOST_LOGINS);
    else keep(this.#failures, evidence, MOST_FAILURES);
  }

  forgetFailures(): void {
    this.#failures = [];
  }

  failures(since: number, upTo: number, most: number): Evidence[] {
    return latest(this.#failures, since, upTo, most);
  }

  logins(since: number, most: number): Evidence[] {
    return latest(this.#logins, since, Number.POSITIVE_INFINITY, most);
  }

  blocksEndedBy(at: number): number {
    return this.blockEnds.filter((until) => until <= at).length;
  }

  blockedAt(at: number): Scope | undefined {
    if ((this.blockEnds.at(-1) ?? 0) > at) return 'all';
    return this.serviceBlockEnd > at ? 'service' : undefined;
  }
}
