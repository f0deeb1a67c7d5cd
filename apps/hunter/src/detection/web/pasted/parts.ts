import type { Role } from '../fields.ts';

export interface Variable {
  /** As the operator wrote it. */
  name: string;
  /** A pattern with no capturing group. Unset: any text, which a client may have chosen. */
  shape?: string;
  role?: Role;
}

/** A format is a list of literal text and variables. */
export type Part = string | Variable;

/** Stands for the start of a continued line. Apache logs its indentation, which pasting may have changed. */
export const INDENT = '\v';

export const NUMBER = String.raw`(?:\d{1,20}(?:\.\d{1,9})?|-|)`;
/** nginx gives a number for each upstream server that it tried. */
export const NUMBERS = `${NUMBER}(?:(?:, | : )(?:\\d{1,20}(?:\\.\\d{1,9})?|-)){0,20}?`;
export const STATUS = String.raw`\d{3}`;
export const METHOD = '[A-Z_-]*';
export const LOCAL_TIME = String.raw`\d\d/\w{3}/\d{4}:\d\d:\d\d:\d\d [+-]\d{4}`;
/** A name or an address that the server chose. */
export const WORD = String.raw`[\w.:-]{0,255}`;
/** A client's text that holds no space. */
export const CLIENT_WORD = '[^ ]*?';

/** The entries of a table whose keys list several names each. */
export function byName(table: Record<string, Omit<Variable, 'name'>>): Map<string, Omit<Variable, 'name'>> {
  return new Map(Object.entries(table).flatMap(([names, meaning]) => names.split(' ').map((name) => [name, meaning])));
}

export const escapePattern = (text: string): string => text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
