import { toJson } from '@bad-ips/core/text/json';
import { printable } from '@bad-ips/core/text/printable';

export type Format = 'text' | 'json';

/** Data, to standard output. */
export function print(text: string): void {
  process.stdout.write(`${text}\n`);
}

/** Anything that is not data, to standard error. */
export function notice(text: string): void {
  process.stderr.write(`${printable(text)}\n`);
}

export function printJson(value: unknown): void {
  print(toJson(value, 2));
}

/** What a command has done, as a sentence or as data. */
export function printOutcome(format: Format, sentence: string, data: object): void {
  if (format === 'json') printJson(data);
  else print(sentence);
}

type Rows = readonly (readonly (string | number)[])[];

/** Aligned columns. Cells may hold hostile text. */
export function formatTable(rows: Rows): string {
  const cells = rows.map((row) => row.map((cell) => printable(String(cell))));
  const widths = (cells[0] ?? []).map((_, i) => cells.reduce((most, row) => Math.max(most, row[i]?.length ?? 0), 0));
  const lines = cells.map((row) => row.map((cell, i) => cell.padEnd(widths[i] ?? 0)).join('  '));
  return lines.map((line) => line.trimEnd()).join('\n');
}

export function printTable(rows: Rows): void {
  print(formatTable(rows));
}

/** A long list, for one cell of a table. */
export function someOf(items: readonly string[]): string {
  return items.slice(0, 3).join(' ') + (items.length > 3 ? ` and ${items.length - 3} more` : '');
}
