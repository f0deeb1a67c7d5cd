import { printable } from '@bad-ips/core/text/printable';
import type { Report } from '../model.ts';
import { type Section, sectionsOf, time, WEEKDAYS } from './sections.ts';

const SHADES = '·░▒▓█';

export function sectionAsText({ title, figures }: Section): string {
  const width = Math.max(0, ...figures.map(({ label }) => label.length)) + 2;
  const lines = figures.map(({ label, text }) => `${label}:`.padEnd(width) + text);
  return [`--- ${title} ---`, ...(lines.length ? lines : ['none'])].map(printable).join('\n');
}

function heatMapAsText(heatMap: number[][]): string {
  const most = Math.max(1, ...heatMap.flat());
  const shade = (count: number): string => SHADES.charAt(Math.ceil((count / most) * 4)).repeat(2);
  const hours = Array.from({ length: 8 }, (_, i) => String(i * 3).padEnd(6)).join('');
  const rows = heatMap.map((row, day) => `${WEEKDAYS[day]} ${row.map(shade).join('')}`);
  return ['--- Peak Attack Times (UTC) ---', `    ${hours}`.trimEnd(), ...rows, `█ is up to ${most} blocks`].join('\n');
}

export function asText(report: Report): string {
  const head = `=== ${report.title} ===\nGenerated: ${time(report.generatedAt)}`;
  const heatMap = report.trends ? [heatMapAsText(report.trends.heatMap)] : [];
  return `${[head, ...sectionsOf(report).map(sectionAsText), ...heatMap].join('\n\n')}\n`;
}
