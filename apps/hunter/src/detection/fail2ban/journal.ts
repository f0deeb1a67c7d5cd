import { journalField } from '../../sources/lines/entry.ts';
import { linesOf } from './files.ts';

type Fields = Record<string, unknown>;

/** Groups of `FIELD=value` terms, of which an entry must fit one. */
export function parseJournalMatch(text: string): string[][] {
  const groups: string[][] = [];
  for (const line of linesOf(text)) {
    groups.push([]);
    for (const word of line.match(/(?:"[^"]*"|'[^']*'|\S)+/g) ?? []) {
      const term = word.replace(/"([^"]*)"|'([^']*)'/g, '$1$2');
      if (term === '+') groups.push([]);
      else if (/^(?!__)[A-Z_][A-Z\d_]*=/.test(term)) groups.at(-1)?.push(term);
      else throw new Error(`journalmatch: expected FIELD=value, not "${term}"`);
    }
  }
  return groups.filter((group) => group.length > 0);
}

const fieldOf = (term: string): string => term.slice(0, term.indexOf('='));

/** Terms for one field are alternatives, and every field must fit. */
export function fits(group: readonly string[], fields: Fields): boolean {
  return group.map(fieldOf).every((name) => name in fields && group.includes(`${name}=${journalField(fields[name])}`));
}

/** Whether the group asks for something that no local user can claim. */
export function provesSender(group: readonly string[]): boolean {
  return group.some((term) => /^_(?:SYSTEMD_UNIT|UID)=|^_TRANSPORT=kernel$/.test(term));
}

/** An entry as fail2ban's patterns expect it. */
export function asLine(fields: Fields, message: string): string {
  const tag = journalField(fields.SYSLOG_IDENTIFIER) || journalField(fields._COMM);
  const pid = journalField(fields.SYSLOG_PID) || journalField(fields._PID);
  const uptime = Number(fields._SOURCE_MONOTONIC_TIMESTAMP ?? fields.__MONOTONIC_TIMESTAMP ?? 0) / 1e6;
  const parts = [
    journalField(fields._HOSTNAME),
    tag && `${tag}${pid ? `[${pid}]` : ''}:`,
    tag === 'kernel' && !pid && `[${uptime.toFixed(6).padStart(12)}]`,
    message,
  ];
  return parts.filter(Boolean).join(' ').replaceAll('\n', '\\n');
}
