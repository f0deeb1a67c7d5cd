import { UserError } from '@bad-ips/core/text/user-error';
import type { Role } from '../fields.ts';
import { CLIENT_WORD, INDENT, METHOD, NUMBERS, type Part, type Variable } from './parts.ts';

/** The parts between two quotes or tabs. Both servers escape those in every value, so no client can move them. */
export interface Cell {
  parts: Part[];
  /** The quote or tab after it; empty for the last. */
  end: string;
}

export const isFree = (part: Part): part is Variable => typeof part !== 'string' && part.shape === undefined;
const isClientWord = (part: Part): boolean => typeof part !== 'string' && part.shape === CLIENT_WORD;
const isFence = (part: Part): boolean => typeof part === 'string' && /[^\w.:-]/.test(part.replaceAll(INDENT, ''));

const isUrl = ({ role }: Variable): boolean => role === 'url' || role === 'path' || role === 'hostAndUrl';

/** `$host$uri$is_args$args` and `%U%q` have nothing between their variables, so each is read as one. */
function joinUrls(parts: readonly Part[]): Part[] {
  const joined: Part[] = [];
  for (const part of parts.filter((each) => each !== '')) {
    const last = joined.at(-1);
    const role = typeof last === 'object' && typeof part === 'object' ? roleOfPair(last, part) : undefined;
    if (role) joined.splice(-1, 1, { name: `${(last as Variable).name}${(part as Variable).name}`, role });
    else joined.push(part);
  }
  return joined;
}

function roleOfPair(first: Variable, second: Variable): Role | undefined {
  if (isUrl(first) && (second.role ?? 'query') === 'query') return first.role;
  return isUrl(second) && !first.role ? 'hostAndUrl' : undefined;
}

/** A text up to the request that holds spaces and has no clear end. Honest requests would then look malformed. */
function runOn({ parts }: Cell): Variable | undefined {
  const request = parts.findLastIndex((part) => isFree(part) && (part.role === 'request' || isUrl(part)));
  const isMark = (part: Part): boolean =>
    typeof part === 'string' ? /[|=[\]]/.test(part) : part.role === 'status' || part.role === 'time';
  return parts.find((part, at): part is Variable => {
    if (at > request || !isFree(part) || isUrl(part) || part.role === 'user' || part.role === 'referrer') return false;
    const rest = parts.slice(at + 1);
    const next = rest.findIndex(isFree);
    return next >= 0 && !rest.slice(0, next).some(isMark);
  });
}

/** A word of any length is found in linear time only if a space parts it from the last text of any length. */
function freeCrowdedWords({ parts }: Cell): void {
  let isCrowded = false;
  for (const part of parts) {
    if (typeof part === 'string') isCrowded &&= !part.includes(' ');
    else if (part.shape === undefined || part.shape === CLIENT_WORD || part.shape === METHOD) {
      if (isCrowded) part.shape = undefined;
      isCrowded = true;
    }
  }
}

function cellsOf(parts: readonly Part[]): Cell[] {
  let cell: Cell = { parts: [], end: '' };
  const cells = [cell];
  for (const part of parts.flatMap((each): Part[] => (typeof each === 'string' ? each.split(/(["\t])/) : [each]))) {
    if (part === '"' || part === '\t') {
      cell.end = part;
      cell = { parts: [], end: '' };
      cells.push(cell);
    } else if (part !== '') cell.parts.push(part);
  }
  return cells;
}

/** Whether the parts on one side of a variable, from the nearest outwards, fix where it stands. */
function isFixed(side: readonly Part[]): boolean {
  const word = side.findIndex(isClientWord);
  const isSpaced = word < 0 || side.slice(0, word).some((part) => typeof part === 'string' && part.includes(' '));
  // A client's word could join a list of numbers, and shift the rest.
  const canShift = word >= 0 && side.some((part) => typeof part !== 'string' && part.shape === NUMBERS);
  return isSpaced && !canShift && !side.some(isFree);
}

/** Whether a character that no address holds stands between a variable and the nearest text of a client. */
function isFenced(side: readonly Part[]): boolean {
  const client = side.findIndex((part) => isFree(part) || isClientWord(part));
  return client < 0 || side.slice(0, client).some(isFence);
}

function isSafe({ parts }: Cell, variable: Variable): boolean {
  const at = parts.indexOf(variable);
  const sides = [parts.slice(0, at).reverse(), parts.slice(at + 1)];
  if (isFree(variable)) return sides.every((side) => isFixed(side) && isFenced(side));
  const [before, after] = [parts[at - 1], parts[at + 1]];
  const standsApart =
    (before === undefined || isFence(before) || (at === 1 && typeof before === 'string')) && typeof after !== 'object';
  return standsApart && sides.every(isFenced) && sides.some(isFixed);
}

/** Leaves each role to one variable: the first that no client can displace. */
function assignRoles(cells: readonly Cell[]): Set<Role> {
  const roles = new Set<Role>();
  const unsafe: Variable[] = [];
  for (const cell of cells) {
    for (const part of cell.parts) {
      if (typeof part === 'string' || !part.role) continue;
      const isAtRisk = (part.role === 'peer' || part.role === 'forwardedFor') && !isSafe(cell, part);
      if (isAtRisk) unsafe.push({ ...part });
      if (isAtRisk || roles.has(part.role)) part.role = undefined;
      else roles.add(part.role);
    }
  }
  const name = unsafe.find(({ role }) => role && !roles.has(role))?.name;
  if (name) throw new UserError(`a client's text could pass for ${name}; put ${name} between double quotes of its own`);
  return roles;
}

/** Refuses a format from which the client's address and request cannot be read with certainty. */
export function layOut(parts: readonly Part[]): Cell[] {
  if (parts.some((part) => typeof part === 'string' && /[\\\r\n]/.test(part)))
    throw new UserError('it writes a backslash or a line break of its own, which cannot be read');
  const cells = cellsOf(joinUrls(parts));
  cells.forEach(freeCrowdedWords);
  const roles = assignRoles(cells);
  if (!roles.has('peer')) throw new UserError('it has no client address; add $remote_addr in nginx, or %a in Apache');
  if (
    !roles.has('request') &&
    !(roles.has('method') && (roles.has('url') || roles.has('hostAndUrl') || roles.has('path')))
  )
    throw new UserError('it has no request; add "$request" in nginx, or \\"%r\\" in Apache');
  if (!roles.has('status')) throw new UserError('it has no status; add $status in nginx, or %>s in Apache');
  const endless = cells.map(runOn).find(Boolean)?.name;
  if (endless) throw new UserError(`nothing shows where ${endless} ends; put it between double quotes of its own`);
  const first = cells[0]?.parts.find((part) => (typeof part === 'string' ? part.trim() : !isClientWord(part)));
  if (first && isFree(first)) {
    const cure = `put ${first.name} between double quotes`;
    throw new UserError(`it starts with a client's text, which could pass for another service's line; ${cure}`);
  }
  return cells;
}
