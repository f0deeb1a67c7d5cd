import { printable } from '@bad-ips/core/text/printable';
import { print, printTable } from './print.ts';

const GAP = '  ';
const INDENT = '    ';
const NARROWEST = 40;

function wrap(text: string, width: number): string[] {
  return (text.match(new RegExp(`\\S.{0,${width - 1}}(?= |$)|\\S{${width}}`, 'gu')) ?? []).map((line) =>
    line.trimEnd(),
  );
}

function fit(rows: string[][], width: number): string[] {
  const widths = (rows[0] ?? [])
    .slice(0, -1)
    .map((_, i) => rows.reduce((most, row) => Math.max(most, row[i]?.length ?? 0), 0));
  const startOf = (column: number): number => widths.slice(0, column).reduce((sum, each) => sum + each + GAP.length, 0);
  while (startOf(widths.length) + (rows[0]?.at(-1)?.length ?? 0) > width) {
    const widest = Math.max(...widths);
    widths[widths.indexOf(widest)] = widest - 1;
  }
  return rows.flatMap((row) => {
    const lines = [''];
    for (const [i, cell] of row.entries()) {
      const start = startOf(i);
      if (start + cell.length > width) lines.push(...wrap(cell, width - INDENT.length).map((part) => INDENT + part));
      else if ((lines.at(-1)?.length ?? 0) > Math.max(0, start - GAP.length)) lines.push(' '.repeat(start) + cell);
      else lines.push(`${lines.pop()?.padEnd(start)}${cell}`);
    }
    return lines.map((line) => line.trimEnd()).filter(Boolean);
  });
}

/** Undefined for a pipe, which gets whole lines. */
function screenWidth(): number | undefined {
  const { isTTY, columns } = process.stdout;
  const width = Math.floor(Number(process.env.COLUMNS)) || (isTTY && (columns || 80));
  return width ? Math.max(NARROWEST, width) : undefined;
}

/** `text` after `lead`, with its further lines under its first. After a long lead, it starts on the next line. */
export function hanging(lead: string, text: string): string {
  const width = screenWidth();
  const [head, body] = [printable(lead), printable(text)];
  if (!width || head.length + body.length <= width) return `${head}${body}`.trimEnd();
  const isBeside = head.length <= width / 2;
  const indent = isBeside ? ' '.repeat(head.length) : INDENT;
  const lines = wrap(body, width - indent.length).map((line, i) => (isBeside && i === 0 ? head : indent) + line);
  return [...(isBeside ? [] : wrap(head, width - GAP.length).map((line) => GAP + line)), ...lines].join('\n');
}

/** Texts in one column, each after its label. */
export function labelled(rows: readonly (readonly [label: string, text: string])[]): string[] {
  const widest = rows.reduce((most, [label]) => Math.max(most, label.length), 0);
  return rows.map(([label, text]) => hanging(`${GAP}${label.padEnd(widest)}${GAP}`, text));
}

/** A table as wide as the terminal, or as COLUMNS: a row goes on below, and nothing is cut. A pipe gets whole lines. */
export function printFitted(rows: readonly (readonly (string | number)[])[]): void {
  const width = screenWidth();
  if (!width) printTable(rows);
  else {
    const cells = rows.map((row) => row.map((cell) => printable(String(cell))));
    print(fit(cells, width).join('\n'));
  }
}
