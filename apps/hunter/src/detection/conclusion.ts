import { clientBehind } from '@bad-ips/core/net/forwarded';
import { MAX_USER_LENGTH } from '@bad-ips/core/protocol/batch';
import type { Finding } from '@bad-ips/core/protocol/finding';
import { detached } from '@bad-ips/core/text/detached';
import type { Header, ParsedLine } from '../sources/lines/entry.ts';
import { readAddress } from './addresses.ts';
import type { ActiveDetector, ActiveRule, FieldMatcher, Matcher } from './compile.ts';
import { STAGES } from './detector.ts';

/** The most attempts that one line can stand for. */
export const MAX_ATTEMPTS = 50;
const OWN_FILE: readonly Header[] = ['none', 'timestamp', 'tag'];

export function findingOf(
  service: string,
  rule: ActiveRule,
  ip: string,
  attempts: number,
  name?: string,
): Finding | undefined {
  const { id, kind, mode } = rule;
  if (kind === 'context' || mode === 'off') return undefined;
  return {
    service,
    rule: id,
    kind,
    ip,
    weight: Math.min(rule.weight * attempts, 1000),
    traits: rule.traits,
    user: name ? detached(name.slice(0, MAX_USER_LENGTH)) : undefined,
    unknownUser: undefined,
    forgeable: rule.forgeable || undefined,
    observed: mode === 'observe' || undefined,
  };
}

/** Works out whom a line that a rule has matched speaks of, and how many attempts it adds to those already counted. */
export class Concluder {
  readonly #entry: ParsedLine;
  readonly #clock: { time(): number | undefined };
  readonly #isTrustedProxy: (ip: string) => boolean;

  constructor(entry: ParsedLine, clock: { time(): number | undefined }, isTrustedProxy: (ip: string) => boolean) {
    this.#entry = entry;
    this.#clock = clock;
    this.#isTrustedProxy = isTrustedProxy;
  }

  conclude(
    detector: ActiveDetector,
    { pattern, rule }: Matcher | FieldMatcher,
    match: readonly (string | undefined)[],
    head: RegExpExecArray | null | undefined,
  ): Finding | undefined {
    const entry = this.#entry;
    const { prefix, sessions } = detector;
    const ownPid = head && prefix?.pid ? Number(head[prefix.pid] ?? 0) : 0;
    const pid = detector.byProcess ? ownPid || entry.pid : 0;
    const now = this.#clock.time() ?? 0;
    const address = pattern.ip ? match[pattern.ip] : head && prefix?.ip ? head[prefix.ip] : undefined;
    const peer = address === undefined ? sessions.addressOf(pid, now) : readAddress(address);
    const hops = pattern.hops ? match[pattern.hops] : undefined;
    const ip = hops ? clientBehind(peer, hops.split(','), this.#isTrustedProxy, readAddress) : peer;
    if (rule.excuses.length > 0) sessions.excuse(pid, ip, now, rule.excuses);
    if (!ip) return undefined;

    let attempts = Math.min(entry.repeats * (pattern.count ? Number(match[pattern.count] ?? 1) : 1), MAX_ATTEMPTS);
    const store = pattern.store ? match[pattern.store] : undefined;
    const passedOn = store !== undefined && sessions.isEarly(store);
    if (passedOn) attempts = 0;
    // A line that never counts must not use up the attempt.
    const staged = rule.weight > 0 && rule.mode === 'on' && rule.stage >= 0;
    if (pid !== 0 || rule.stage >= 0 || rule.bursts) {
      const session = sessions.open(pid, ip, now);
      if (staged) attempts = session.fresh(rule.stage + (this.#isOutputOf(detector) ? STAGES.length : 0), attempts);
      if (rule.bursts) attempts = session.startsBurst() ? 1 : 0;
      if (rule.ends) session.restart(pid, ip);
    }
    const user = pattern.user ? match[pattern.user] : head && prefix?.user ? head[prefix.user] : undefined;
    if (rule.fallBack && attempts === 1 && now !== 0) {
      const way = pattern.way ? match[pattern.way] : undefined;
      attempts = detector.rounds.count(rule.fallBack, ip, user?.slice(0, MAX_USER_LENGTH) ?? '', way, now);
    }
    const finding = findingOf(detector.service, rule, ip, attempts, user);
    if (!finding) return undefined;
    if (!passedOn && (rule.unknownUser || (pattern.unknown && match[pattern.unknown]))) finding.unknownUser = true;
    if (detector.byProcess) return finding;
    if (staged) sessions.open(0, ip, now).shareName(finding, rule.stage, store);
    else if (finding.kind === 'success' && finding.user) sessions.noteLogin(ip, finding.user, now);
    return finding;
  }

  /** An application may write each line to its own file and to its output, so the two have their stages apart. */
  #isOutputOf({ definition }: ActiveDetector): boolean {
    return definition.application === true && !OWN_FILE.includes(this.#entry.header);
  }
}
