import type { Fields, Role } from '../fields.ts';
import { type Cell, isFree } from './layout.ts';
import { escapePattern, INDENT, type Part, type Variable } from './parts.ts';

/** The parts from one free text to the next. Each run is searched for once, which keeps the work linear. */
interface Run {
  /** The free text before it. */
  gap: Variable | undefined;
  pattern: RegExp;
  roles: Role[];
}

const QUOTE = 34;
const TAB = 9;
const BACKSLASH = 92;

const isApacheUser = (part: Part): boolean => typeof part !== 'string' && /^%[<>]?u$/.test(part.name);

function sourceOf(part: Part): string {
  // White space is trimmed from a line whose last values are empty.
  if (typeof part === 'string') return escapePattern(part).replaceAll(' ', '(?: |$)').replaceAll(INDENT, ' {0,80}');
  return part.role ? `(${part.shape})` : `(?:${part.shape})`;
}

function runsOf({ parts }: Cell): Run[] {
  const starts = [-1, ...parts.flatMap((part, i) => (isFree(part) ? [i] : []))];
  return starts.map((start, i) => {
    const own = parts.slice(start + 1, starts[i + 1]);
    const gap = parts[start] as Variable | undefined;
    const source = own.map(sourceOf).join('');
    return {
      gap,
      pattern: new RegExp(i === starts.length - 1 ? `${source}$` : source, gap ? 'g' : 'y'),
      roles: own.flatMap((part) => (typeof part !== 'string' && part.role ? [part.role] : [])),
    };
  });
}

function endOfCell(text: string, start: number): number {
  for (let at = start; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === QUOTE || code === TAB) return at;
    if (code === BACKSLASH) at++;
  }
  return text.length;
}

function readCell(text: string, runs: readonly Run[], fields: Fields): boolean {
  let at = 0;
  for (const { gap, pattern, roles } of runs) {
    pattern.lastIndex = at;
    const match = pattern.exec(text);
    if (!match) return false;
    if (gap?.role) fields[gap.role] = text.slice(at, match.index);
    for (const [i, role] of roles.entries()) fields[role] = match[i + 1];
    at = match.index + match[0].length;
  }
  return true;
}

/** Reads the lines that have this layout from `start` to their end. */
export function matcherOf(layout: readonly Cell[]): (text: string, start: number) => Fields | undefined {
  const cells = layout.map((cell) => ({ runs: runsOf(cell), end: cell.end, hasUser: cell.parts.some(isApacheUser) }));
  return (text, start) => {
    const fields: Fields = {};
    let at = start;
    for (const { runs, end, hasUser } of cells) {
      let stop = endOfCell(text, at);
      // Apache writes an empty user name as two bare quotes.
      const isEmptyUser = hasUser && text.startsWith('""', stop);
      if (isEmptyUser) stop = endOfCell(text, stop + 2);
      if ((text[stop] ?? (end === '\t' ? end : '')) !== end) return undefined;
      if (!readCell(text.slice(at, stop), runs, fields)) return undefined;
      if (isEmptyUser && fields.user === '""') fields.user = '';
      at = stop + 1;
    }
    return fields;
  };
}
