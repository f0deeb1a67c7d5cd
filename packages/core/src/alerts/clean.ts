import type { Alert } from '../protocol/alert.ts';
import { printable } from '../text/printable.ts';

const MOST_CHARACTERS = 400;

function clean(text: string): string {
  const characters = [...printable(text.slice(0, 4 * MOST_CHARACTERS)).replace(/\p{Cs}/gu, '\ufffd')];
  return characters.slice(0, MOST_CHARACTERS).join('') + (characters.length > MOST_CHARACTERS ? '…' : '');
}

/** Caps each field, and makes control and direction characters visible. */
export function cleanAlert({ event, at, text, details }: Alert): Alert {
  const fields = Object.entries(details).map(([key, value]) => [key, typeof value === 'string' ? clean(value) : value]);
  return { event, at, text: clean(text), details: Object.fromEntries(fields) };
}

/** Clients link URLs and host names even in plain text. */
export function unlinked(text: string): string {
  return text.replaceAll('://', '[:]//').replace(/[.。．｡](?=\p{L}|\d+[\p{L}-])/gu, '[.]');
}
