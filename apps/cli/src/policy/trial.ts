import { isDeepStrictEqual } from 'node:util';
import { parseConfig } from '@bad-ips/core/config/load';
import { withPolicies } from '@bad-ips/core/config/policy';
import type { Config } from '@bad-ips/core/config/schema';
import { tuned } from '@bad-ips/core/config/tuning';
import type { Evidence, Scope } from '@bad-ips/core/protocol/finding';
import { type PolicyEntry, policiesFor, policyId } from '@bad-ips/core/protocol/policy';
import { TRAIT } from '@bad-ips/core/protocol/traits';
import type { Gatherer } from '@bad-ips/gatherer/api/state';
import type { HunterCondition } from '@bad-ips/gatherer/api/status';
import { DETECTORS, type Rule, WEB_RULES } from '@bad-ips/hunter/api/detection';
import { LOGIN_SPAN, MOST_LOGINS } from '@bad-ips/scoring/review/case';
import { Replay } from '../scan/replay.ts';
import { someOf } from '../terminal/print.ts';

const MOST_REPLAYED = 500_000;
const WIDTHS = ['none', 'service', 'all'];

const BUILT_IN = new Map<string, Pick<Rule, 'kind' | 'weight' | 'forgeable'>>([
  ...DETECTORS.flatMap(({ service, rules }) => rules.map((rule) => [`${service}/${rule.name}`, rule] as const)),
  ...Object.entries(WEB_RULES).map(([name, rule]) => [`web/${name}`, rule] as const),
]);

const ALWAYS_UNTOLD = [
  'What a blocked address would have sent next. One that is spared here may be blocked later.',
  "What each host's own config and allow list change. The replay starts from the defaults.",
  'Whether refusals were a flood: accepted mail and requests are not stored.',
  'How long blocks would last, or what the fleet would do. Only who is blocked on each host is compared.',
];

export interface Outcome {
  target: string;
  known: boolean;
  hunter: string;
  service: string;
  before: Scope | 'none';
  after: Scope | 'none';
}

export interface Trial {
  span: number;
  findings: number;
  /** Those whose policy would change. */
  hunters: string[];
  blocked: Outcome[];
  spared: Outcome[];
  cannotTell: string[];
}

/** `logins` are those on the whole fleet of each target that this hunter accused. */
interface Past {
  findings: Evidence[];
  logins: Evidence[];
}

/** Modes and weights take effect where a line is read, so stored findings get them here. `other` is the compared config. */
function blocksUnder(config: Config, other: Config, { findings, logins }: Past) {
  const replay = new Replay(config, () => []);
  const heard = findings.flatMap((finding) => {
    const { rule, service, weight } = finding;
    const mode = tuned(config, rule, 'mode');
    const isGone = other.detector.has(service) && !config.detector.has(service) && !BUILT_IN.has(rule);
    if (mode === 'off' || isGone) return [];
    const { weight: usual = 1, forgeable } = BUILT_IN.get(rule) ?? {};
    const given = tuned(config, rule, 'weight');
    const isSet = weight > 0 && (given ?? tuned(other, rule, 'weight')) !== undefined;
    return { ...finding, weight: isSet ? (given ?? usual) : weight, forgeable, observed: mode === 'observe' };
  });
  for (const each of [...logins, ...heard].sort((a, b) => a.at - b.at)) replay.take(each);
  return new Map(replay.blocks().map((block) => [block.target, block]));
}

function untoldOf(now: Config, then: Config): string[] {
  const untold: string[] = [];
  for (const [name, section] of then.detector) {
    const keys = ['patterns', 'success_patterns', 'ignore_patterns', 'json_fields', 'traits'] as const;
    if (keys.some((key) => !isDeepStrictEqual(section[key], now.detector.get(name)?.[key])))
      untold.push(`Whom the new [detector:${name}] matches: hunters keep their logs. Try it there with bad_ips scan.`);
  }
  for (const name of new Set([...now.rule.keys(), ...now.detector.keys(), ...then.rule.keys()])) {
    const rule = name.includes('/') ? name : `${name}/`;
    const changes = (key: 'mode' | 'weight'): boolean => tuned(now, rule, key) !== tuned(then, rule, key);
    if (changes('mode') && tuned(now, rule, 'mode') === 'off') untold.push(`Whom ${name} finds: it is off now.`);
    if (changes('weight'))
      untold.push(
        `All of the new weight of ${name}: lines of weight 0 are not stored, and a repeated line counts once.`,
      );
  }
  return untold;
}

/** Replays each hunter's stored findings under its present policies and under the proposed ones. */
export function tryPolicies(
  gatherer: Pick<Gatherer, 'allowList' | 'config' | 'entries' | 'evidence' | 'now'>,
  hunters: readonly Pick<HunterCondition, 'name' | 'status'>[],
  proposed: readonly PolicyEntry[],
  span: number,
): Trial {
  const since = gatherer.now() - span;
  const current = gatherer.entries.list('policy');
  const defaults = { ...parseConfig(), gatherer: gatherer.config.gatherer };
  const allowList = gatherer.allowList();
  const stored = gatherer.evidence.forTrial(since, MOST_REPLAYED);
  const changing = hunters.filter(
    ({ name }) => policyId(policiesFor(name, current)) !== policyId(policiesFor(name, proposed)),
  );
  const unable = changing.filter(({ status }) => status && !status.policy).map(({ name }) => name);
  const names = changing.map(({ name }) => name).filter((name) => !unable.includes(name));
  const untold = new Set<string>();
  const outcomes: Outcome[] = [];
  let replayed = 0;

  for (const hunter of names) {
    const now = withPolicies(defaults, policiesFor(hunter, current)).config;
    const then = withPolicies(defaults, policiesFor(hunter, proposed)).config;
    for (const each of untoldOf(now, then)) untold.add(each);
    const own = stored.filter(
      (each) =>
        each.hunter === hunter &&
        (each.counts || tuned(now, each.rule, 'mode') === 'observe') &&
        // A campaign's mark is a judge's conclusion, which the replay draws again.
        !(each.traits & TRAIT.campaign) &&
        !allowList.why(each.target),
    );
    replayed += own.length;
    const accused = new Set(own.filter(({ kind }) => kind !== 'success').map(({ target }) => target));
    const logins = new Map(
      [...accused].map((each) => [each, gatherer.evidence.logins(each, since - LOGIN_SPAN, MOST_LOGINS)]),
    );
    const readers = new Set(own.filter(({ traits }) => traits & TRAIT.reader).map(({ target }) => target));
    const past = {
      findings: own.filter(({ kind, target }) => kind !== 'success' || !accused.has(target)),
      logins: [...logins.values()].flat(),
    };
    const [was, willBe] = [blocksUnder(now, then, past), blocksUnder(then, now, past)];
    for (const { target, service } of new Map([...was, ...willBe]).values()) {
      const [before, after] = [was.get(target)?.scope ?? 'none', willBe.get(target)?.scope ?? 'none'] as const;
      const known = Boolean(logins.get(target)?.length) || readers.has(target);
      if (before !== after) outcomes.push({ target, known, hunter, service, before, after });
    }
  }

  if (unable.length > 0) untold.add(`Left out, as too old to take a policy: ${someOf(unable)}.`);
  if (stored.length === MOST_REPLAYED) untold.add(`What came before the latest ${MOST_REPLAYED} findings.`);
  outcomes.sort((a, b) => Number(b.known) - Number(a.known) || a.target.localeCompare(b.target));
  const widens = ({ before, after }: Outcome): boolean => WIDTHS.indexOf(after) > WIDTHS.indexOf(before);
  return {
    span,
    findings: replayed,
    hunters: names,
    blocked: outcomes.filter(widens),
    spared: outcomes.filter((each) => !widens(each)),
    cannotTell: [...untold, ...ALWAYS_UNTOLD],
  };
}
