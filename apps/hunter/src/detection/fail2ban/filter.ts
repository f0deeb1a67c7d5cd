import { describeError } from '@bad-ips/core/text/user-error';
import { DateFinder } from './dates.ts';
import type { Definition } from './definition.ts';
import { linesOf } from './files.ts';
import { BoundedRegex } from './regex.ts';
import { withGroups } from './tags.ts';

const MOST_LINES = 100;
const MOST_PATTERNS = 1000;
const QUOTED = 200;
export const ADDRESS_GROUPS = ['ip4', 'ip6', 'dns', 'host'];

export interface NamedPattern {
  /** For messages. */
  name: string;
  regex: BoundedRegex;
}

/** A filter, ready to run on one type of log. */
export interface Filter {
  prefix: NamedPattern | undefined;
  failures: NamedPattern[];
  ignored: NamedPattern[];
  maxLines: number;
  dates: DateFinder;
}

/** The patterns that a jail adds. */
export type Extras = Record<'failregex' | 'ignoreregex', readonly string[]>;

function naming<T>(name: string, build: () => T): T {
  try {
    return build();
  } catch (error) {
    throw new Error(`${name}: ${describeError(error)}`);
  }
}

export function compileFilter(definition: Definition, extras: Extras): Filter {
  const maxLines = Number(definition.get('maxlines') || 1);
  if (!Number.isInteger(maxLines) || maxLines < 1 || maxLines > MOST_LINES)
    throw new Error(`maxlines must be from 1 to ${MOST_LINES}`);
  const takesNames = definition.get('usedns') !== 'no';
  const pattern = (label: string, source: string): NamedPattern => {
    // Patterns share their beginnings, so the end tells them apart.
    const name = `${label} "${source.length > QUOTED ? `...${source.slice(-QUOTED)}` : source}"`;
    return naming(name, () => ({
      name,
      regex: new BoundedRegex(withGroups(source, takesNames), maxLines > 1 ? 'm' : ''),
    }));
  };
  const patterns = (key: keyof Extras): NamedPattern[] => {
    const sources = [definition.get(key), ...extras[key].map((each) => definition.expand(each))].flatMap(linesOf);
    if (sources.length > MOST_PATTERNS) throw new Error(`${key} has more than ${MOST_PATTERNS} patterns`);
    return sources.map((source, i) => pattern(`${key} ${i + 1}`, source));
  };
  const prefregex = definition.get('prefregex');
  const prefix = prefregex ? pattern('prefregex', prefregex) : undefined;
  const failures = patterns('failregex');
  if (failures.length === 0) throw new Error('it has no failregex');
  for (const { name, regex } of failures) {
    if ([...ADDRESS_GROUPS, 'mlfid'].some((group) => regex.names.has(group) || prefix?.regex.names.has(group)))
      continue;
    throw new Error(`${name} has no <HOST> or <ADDR>`);
  }
  // A tag that is left alone on a line names an option's value that the filter does not know.
  const unknown = linesOf(definition.get('failregex')).find((line) => /^<[a-z][\w-]*>$/.test(line));
  if (unknown) throw new Error(`${unknown} is not defined; check the options`);
  const datepattern = definition.get('datepattern');
  const dates = naming(`datepattern "${datepattern}"`, () => new DateFinder(datepattern));
  return { prefix, failures, ignored: patterns('ignoreregex'), maxLines, dates };
}
