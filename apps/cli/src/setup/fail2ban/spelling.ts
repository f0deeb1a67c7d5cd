// How fail2ban's values are written in our config.
import { DAY, FOR_EVER, HOUR, MINUTE, SECOND } from '@bad-ips/core/text/duration';
import type { Jail } from './read.ts';

export type Settings = Record<string, string | number | undefined>;

const UNITS = Object.entries({ d: DAY, h: HOUR, m: MINUTE });

export function timeText(seconds: number): string {
  const span = Math.max(1, Math.ceil(seconds)) * SECOND;
  if (seconds < 0 || span >= FOR_EVER) return 'forever';
  const [unit, size] = UNITS.find(([, each]) => span % each === 0) ?? ['s', SECOND];
  return `${span / size}${unit}`;
}

/** In a config, `#` and `;` after a space start a comment. */
function withoutComment(pattern: string): string {
  return pattern.replace(/(?<=\s)[#;]/g, (mark) => `\\x${mark.charCodeAt(0).toString(16)}`);
}

/** An empty group keeps a pattern from being taken for a comment, a quoted value, a section or a key. */
export function patternsText(patterns: readonly string[]): string {
  return patterns.map((each) => withoutComment(each).replace(/^(?=[#;"'[]|\w+\s+=)/, '(?:)')).join('\n');
}

export function filterText({ path, options }: NonNullable<Jail['filter']>): string {
  const quoted = (value: string): string =>
    /^[\w.-]+$/.test(value) ? value : value.includes('"') ? `'${value}'` : `"${value}"`;
  const given = Object.entries(options).map(([key, value]) => `${key}=${quoted(withoutComment(value))}`);
  return given.length > 0 ? `${path}[${given.join(', ')}]` : path;
}

/** Spaces and commas part a list, so a wildcard stands in for them. */
export function pathText(path: string): string {
  return path.replace(/[\s,]/g, '?');
}

/** Keys with no value are left out. */
export function sectionText(name: string, settings: Settings): string {
  const given = Object.entries(settings).filter(([, value]) => value !== undefined && value !== '');
  return [`[${name}]`, ...given.map(([key, value]) => `${key} = ${`${value}`.replaceAll('\n', '\n  ')}`)].join('\n');
}
