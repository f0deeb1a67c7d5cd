import type { Config } from './schema.ts';

type Section = NonNullable<ReturnType<Config['rule']['get']>>;
export type Tuning = Partial<Omit<Section, 'where'>>;

/** The sections that speak about a rule, the most specific first, each with its name. */
export function sectionsFor(config: Config, rule: string): [name: string, section: Tuning][] {
  const service = rule.slice(0, rule.indexOf('/'));
  const sections: [string, Tuning | undefined][] = [
    [rule, config.rule.get(rule)],
    [service, config.rule.get(service)],
    [service, config.detector.get(service)],
  ];
  return sections.filter((each): each is [string, Tuning] => each[1] !== undefined);
}

export function tuned<Key extends keyof Tuning>(config: Config, rule: string, key: Key): Tuning[Key] | undefined {
  return sectionsFor(config, rule).find(([, section]) => section[key] !== undefined)?.[1][key];
}
