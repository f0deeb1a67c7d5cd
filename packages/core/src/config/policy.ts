import { EVERY_HUNTER, type PolicyEntry } from '../protocol/policy.ts';
import { UserError } from '../text/user-error.ts';
import { type IniSection, parseIni } from './ini.ts';
import { assemble, splitName } from './load.ts';
import type { Config } from './schema.ts';
import { sectionsFor } from './tuning.ts';

export const MAX_POLICY_BYTES = 65_536;
export const MOST_POLICIES = 32;
const MOST_SECTIONS = 200;

type Detector = NonNullable<ReturnType<Config['detector']['get']>>;

const HUNTER_KEYS = [
  'max_failures',
  'find_time',
  'block_time',
  'max_block_time',
  'recidive_blocks',
  'recidive_find_time',
  'recidive_block_time',
  'service_block_time',
  'lenient',
] as const satisfies (keyof Config['hunter'])[];
const RULE_KEYS = ['mode', 'weight', 'max_failures', 'find_time', 'block_time', 'repeat_block_times', 'ports'] as const;
const DETECTOR_KEYS = [
  'patterns',
  'success_patterns',
  'ignore_patterns',
  'json_fields',
  'traits',
  ...RULE_KEYS,
] as const satisfies (keyof Detector)[];

/** Spelled out, so that a key that the config gains is out of a gatherer's reach until it is added here. */
const ALLOWED = new Map<string, readonly string[]>([
  ['policy', ['group', 'hunters']],
  ['hunter', HUNTER_KEYS],
  ['rule:NAME', RULE_KEYS],
  ['detector:NAME', DETECTOR_KEYS],
]);

const isHeading = ({ name }: IniSection): boolean => splitName(name)[0] === 'policy';

function checkedSections(text: string, file: string): IniSection[] {
  const bytes = Buffer.from(text);
  if (bytes.length > MAX_POLICY_BYTES) throw new UserError(`${file}: a policy takes at most 64 KB`);
  const sections = parseIni(bytes, file);
  if (sections.length > MOST_SECTIONS) throw new UserError(`${file}: a policy takes at most ${MOST_SECTIONS} sections`);
  for (const { name, where, entries } of sections) {
    const [kind, label] = splitName(name);
    const keys = ALLOWED.get(label === undefined ? kind : `${kind}:${label && 'NAME'}`);
    if (!keys)
      throw new UserError(`${where}: a policy cannot hold [${name}], only [${[...ALLOWED.keys()].join('], [')}]`);
    const odd = entries.find(({ key }) => !keys.includes(key));
    if (odd)
      throw new UserError(`${odd.where}: a policy cannot set "${odd.key}" in [${name}], only ${keys.join(', ')}`);
  }
  return sections;
}

/** Checks a policy file's keys and values. `isEmpty`: it sets nothing. */
export function parsePolicy(text: string, file: string): { policy: PolicyEntry; isEmpty: boolean } {
  const sections = checkedSections(text, file);
  const settings = sections.filter((each) => !isHeading(each));
  assemble(settings, [], {});
  const heading = sections.filter(isHeading).flatMap(({ entries }) => entries);
  const given = (key: string): string => heading.findLast((each) => each.key === key)?.value ?? '';
  const key = given('group') || EVERY_HUNTER;
  const hunters = given('hunters').match(/[^\s,]+/g) ?? [];
  const isEmpty = settings.every(({ entries }) => entries.length === 0);
  if (!/^[\w.-]{1,32}$/.test(key))
    throw new UserError(`${file}: a group's name is at most 32 letters, digits, _ - or .`);
  if (key === EVERY_HUNTER && hunters.length > 0) throw new UserError(`${file}: "hunters" needs a "group" in [policy]`);
  if (key !== EVERY_HUNTER && hunters.length === 0 && !isEmpty)
    throw new UserError(`${file}: the group ${key} needs "hunters" in [policy]`);
  return { policy: { kind: 'policy', key, hunters: key === EVERY_HUNTER ? ['*'] : hunters, text }, isEmpty };
}

/** Whether the host's config gives this key a value that holds for all of a rule or a service. */
function hostSets(own: Config, name: string, key: (typeof RULE_KEYS)[number]): boolean {
  const sections = sectionsFor(own, name.includes('/') ? name : `${name}/`);
  return own.hunterKeys.includes(key) || sections.some(([, section]) => section[key] !== undefined);
}

/** A host's config with policies beneath it. Throws if one of them holds what no policy may. */
export function withPolicies(own: Config, policies: readonly PolicyEntry[]): { config: Config; overridden: string[] } {
  if (policies.length > MOST_POLICIES) throw new UserError(`a fleet has at most ${MOST_POLICIES} policies`);
  const sections = policies.flatMap(({ key, text }) => checkedSections(text, `policy ${key}`));
  const fleet = assemble(
    sections.filter((each) => !isHeading(each)),
    [],
    {},
  );
  const overridden: string[] = [];

  const hunter = { ...own.hunter };
  for (const key of HUNTER_KEYS.filter((each) => fleet.hunterKeys.includes(each))) {
    if (own.hunterKeys.includes(key)) overridden.push(`[hunter] ${key}`);
    else Object.assign(hunter, { [key]: fleet.hunter[key] });
  }

  function yielding<Section extends Pick<Detector, (typeof RULE_KEYS)[number]>>(
    kind: string,
    name: string,
    section: Section,
  ) {
    const lost = RULE_KEYS.filter((key) => section[key] !== undefined && hostSets(own, name, key));
    overridden.push(...lost.map((key) => `[${kind}:${name}] ${key}`));
    return { ...section, ...Object.fromEntries(lost.map((key) => [key, undefined])) };
  }
  const rule = new Map(own.rule);
  for (const [name, section] of fleet.rule) {
    const set = Object.entries(own.rule.get(name) ?? {}).filter(([, value]) => value !== undefined);
    rule.set(name, { ...yielding('rule', name, section), ...Object.fromEntries(set) });
  }
  const detector = new Map(own.detector);
  for (const [name, section] of fleet.detector) {
    if (own.detector.has(name)) overridden.push(`[detector:${name}]`);
    else detector.set(name, yielding('detector', name, section));
  }
  return { config: { ...own, hunter, rule, detector }, overridden };
}
