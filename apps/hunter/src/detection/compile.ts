import type { Config } from '@bad-ips/core/config/schema';
import { tuned } from '@bad-ips/core/config/tuning';
import { TRAIT, traitBits } from '@bad-ips/core/protocol/traits';
import type { Sessions } from './attempts.ts';
import { type Detector, type FallBack, type Rule, STAGES } from './detector.ts';
import { FieldPattern } from './fields.ts';
import { Pattern } from './pattern.ts';
import { Rounds } from './rounds.ts';

/** A rule with the config applied. All have one shape, which keeps the reader's property look-ups fast. */
export interface ActiveRule {
  id: string;
  kind: Rule['kind'];
  weight: number;
  traits: number;
  /** An index into STAGES, or -1. */
  stage: number;
  excuses: readonly number[];
  fallBack: FallBack | undefined;
  ends: boolean;
  bursts: boolean;
  unknownUser: boolean;
  forgeable: boolean;
  spills: number;
  yields: boolean;
  mode: 'on' | 'observe' | 'off';
}

export function activate(config: Config, service: string, rule: Omit<Rule, 'patterns'>): ActiveRule {
  const id = `${service}/${rule.name}`;
  const counts = rule.kind === 'failure' || rule.kind === 'probe';
  const weight = counts ? (rule.weight ?? 1) : 0;
  // A weight for a whole service must not wake the rules that only repeat what others count.
  const given = weight > 0 ? tuned(config, id, 'weight') : config.rule.get(id)?.weight;
  return {
    id,
    kind: rule.kind,
    weight: counts ? (given ?? weight) : 0,
    traits: traitBits(rule.traits) & ~(tuned(config, id, 'ports') ? TRAIT.portless : 0),
    stage: rule.stage ? STAGES.indexOf(rule.stage) : -1,
    excuses: rule.excuses?.map((stage) => STAGES.indexOf(stage)) ?? [],
    fallBack: rule.fallBack,
    ends: rule.ends ?? false,
    bursts: rule.bursts ?? false,
    unknownUser: rule.unknownUser ?? false,
    forgeable: rule.forgeable ?? false,
    spills: rule.spills ?? 0,
    yields: rule.yields ?? false,
    mode: tuned(config, id, 'mode') ?? 'on',
  };
}

function matters({ kind, weight, spills, traits, excuses }: ActiveRule): boolean {
  if (excuses.length > 0 || traits & (TRAIT.accepted | TRAIT.refusal)) return true;
  return weight > 0 || spills > 0 || kind === 'success' || kind === 'context';
}

export interface Matcher {
  pattern: Pattern;
  rule: ActiveRule;
}

export interface FieldMatcher {
  pattern: FieldPattern;
  rule: ActiveRule;
}

/** A detector, ready to run. Its patterns are built on first use, since most hosts run few services. */
export class ActiveDetector {
  readonly service: string;
  readonly byProcess: boolean;
  readonly cutAt: number;
  readonly access: Detector['access'];
  readonly definition: Detector;
  readonly sessions: Sessions;
  readonly rounds = new Rounds();
  readonly #config: Config;
  readonly #countedOnly: boolean;
  #prefix: Pattern | undefined;
  #signature: Pattern | undefined;
  #matchers: Matcher[] | undefined;
  #fieldMatchers: FieldMatcher[] | undefined;
  #byStart: (Matcher[] | undefined)[] = [];

  constructor(definition: Detector, config: Config, sessions: Sessions, countedOnly: boolean) {
    this.#countedOnly = countedOnly;
    this.definition = definition;
    this.sessions = sessions;
    this.#config = config;
    this.service = definition.service;
    this.byProcess = definition.attempts === 'process';
    this.cutAt = definition.cutAt ?? -1;
    this.access = definition.access;
  }

  /** The same detector for another host or container. */
  withSessions(sessions: Sessions): ActiveDetector {
    return new ActiveDetector(this.definition, this.#config, sessions, this.#countedOnly);
  }

  get prefix(): Pattern | undefined {
    this.#prefix ??= this.definition.prefix && new Pattern(this.definition.prefix);
    return this.#prefix;
  }

  get signature(): Pattern | undefined {
    this.#signature ??= this.definition.signature && new Pattern(this.definition.signature);
    return this.#signature;
  }

  get fieldMatchers(): FieldMatcher[] {
    this.#fieldMatchers ??= this.definition.rules.flatMap((each) => {
      const rule = this.#activate(each);
      return (each.fields ?? []).map((tests) => ({ pattern: new FieldPattern(tests), rule }));
    });
    return this.#fieldMatchers;
  }

  get matchers(): Matcher[] {
    this.#matchers ??= this.definition.rules.flatMap((each) => {
      const rule = this.#activate(each);
      return (each.patterns ?? []).map((pattern) => ({ pattern: new Pattern(pattern), rule }));
    });
    return this.#matchers;
  }

  /** The patterns that could match at `at`, judged by the low bits of the first and the fourth character. */
  candidates(text: string, at: number): Matcher[] {
    const first = text.charCodeAt(at) & 63;
    const fourth = text.charCodeAt(at + 3) & 15;
    return this.#byStart[first * 16 + fourth] ?? this.#select(first, fourth);
  }

  /** A pattern that matches at least each message that could give a finding. Undefined if any could. */
  sieve(): string | undefined {
    if (!this.#countedOnly || this.prefix || this.access || this.definition.timeField) return undefined;
    const starts = this.matchers.filter(({ rule }) => matters(rule)).map(({ pattern }) => pattern.outline);
    // A message may start with a timestamp of the service's own.
    return [...new Set(starts), '[[\\d]'].join('|');
  }

  #activate(rule: Rule): ActiveRule {
    const { traits, application } = this.definition;
    // With a stage, an attempt that is in both an application's file and its output counts once.
    const stage = application && rule.kind === 'failure' && !rule.forgeable ? 'check' : undefined;
    return activate(this.#config, this.service, { traits, stage, yields: application, ...rule });
  }

  #select(first: number, fourth: number): Matcher[] {
    const selected = this.matchers.filter(
      ({ pattern: { lead } }) =>
        (lead === '' || (lead.charCodeAt(0) & 63) === first) &&
        (lead.length < 4 || (lead.charCodeAt(3) & 15) === fourth),
    );
    // A rule that counts nothing must stay where it keeps lines from a later one.
    if (this.#countedOnly) selected.length = selected.findLastIndex(({ rule }) => matters(rule)) + 1;
    if (this.#byStart.length === 0) this.#byStart = new Array(64 * 16);
    this.#byStart[first * 16 + fourth] = selected;
    return selected;
  }
}
