import { printable } from '@bad-ips/core/text/printable';
import { type ComponentChildren, h } from 'preact';
import { render } from 'preact-render-to-string';
import type { Report } from '../model.ts';
import { lifeCycleSection, number, type Section, sectionsOf, spanOf, time, WEEKDAYS } from './sections.ts';

// Tables and inline styles only, even for charts: mail clients drop style sheets and SVG.
const MUTED = 'color:#5b6678;';
const HEAT = ['#eef1f6', '#cdd9fb', '#93aef5', '#557ce8', '#2447b8'];

function box(tag: string, style: string, ...children: ComponentChildren[]) {
  return h(tag, { style }, ...children);
}

function table(rows: ComponentChildren, style = 'border-collapse:collapse') {
  return box('table', `width:100%;table-layout:fixed;font-size:14px;${style}`, rows);
}

function card(title: string, body: ComponentChildren, urgent = false) {
  const colours = urgent ? 'background:#fff8eb;border:1px solid #f0c987' : 'background:#fff;border:1px solid #e1e5ec';
  const heading = box('h2', 'font-size:15px;margin:0 0 8px', printable(title));
  return box('div', `${colours};border-radius:10px;padding:14px 16px;margin:12px 0`, heading, body);
}

function withCommands(text: string): ComponentChildren {
  return text.split('`').map((part, index) => (index % 2 ? box('code', 'font-weight:600', part) : part));
}

function sectionCard({ title, figures, bars, urgent, hasCommands }: Section) {
  const most = Math.max(1, ...figures.map(({ value = 0 }) => value));
  const cell = 'padding:4px 8px 4px 0;vertical-align:top;overflow-wrap:anywhere;';
  const longest = Math.max(0, ...figures.map(({ label }) => label.length));
  const width = Math.min(50, 4 + Math.ceil(longest * 2.5));
  const rows = figures.map(({ label, text, value = 0 }) => {
    const bar = `height:6px;border-radius:3px;margin-top:3px;background:${HEAT[3]};width:${Math.round((value / most) * 100)}%`;
    const name = box('td', `${cell}${MUTED}width:${width}%`, printable(label));
    const content = hasCommands ? withCommands(printable(text)) : printable(text);
    return h('tr', null, name, box('td', cell, content, bars && box('div', bar)));
  });
  return card(title, rows.length ? table(rows) : box('p', `${MUTED}margin:0`, 'None'), urgent);
}

/** What needs the reader comes first, and the offenders' long cards last. */
function cardsOf(report: Report) {
  const { hunters, trends, offenders = [], recommendations } = report;
  const sections = sectionsOf({ ...report, offenders: [] });
  const figures = hunters.flatMap(({ name, warnings }) => warnings.map((text) => ({ label: name, text })));
  // Recommendations name those hunters already.
  if (figures.length > 0 && !recommendations) sections.push({ title: 'Hunters to Check', urgent: true, figures });
  return [
    sections.toSorted((a, b) => Number(!a.urgent) - Number(!b.urgent)).map(sectionCard),
    trends && heatMapCard(trends.heatMap),
    offenders.length > 0 && box('h2', 'font-size:17px;margin:22px 4px 0', 'Top Offenders'),
    offenders.map(lifeCycleSection).map(sectionCard),
  ];
}

function heatMapCard(heatMap: number[][]) {
  const most = Math.max(1, ...heatMap.flat());
  const label = `${MUTED}font-size:11px;`;
  const hours = [0, 6, 12, 18].map((hour) => h('td', { colSpan: 6, style: label }, `${hour}:00`));
  const rows = heatMap.map((row, day) => {
    const cells = row.map((count) =>
      h('td', { title: `${count}`, style: `height:16px;background:${HEAT[Math.ceil((count / most) * 4)]}` }),
    );
    return h('tr', null, box('td', label, WEEKDAYS[day]), cells);
  });
  const head = h('tr', null, box('td', 'width:28px'), hours);
  return card('Peak Attack Times (UTC)', table([head, rows], 'border-spacing:2px'));
}

function headline({ totals, recent }: Report) {
  const tile = (value: number, label: string) =>
    box('td', 'vertical-align:top', box('div', 'font-size:26px;font-weight:700', number(value)), label);
  const added = tile(recent.added, `new in ${spanOf(recent.span)}`);
  const tiles = h('tr', null, tile(totals.uniqueAddresses, 'blocked now'), added, tile(totals.flagged, 'to review'));
  return table(tiles, 'margin-top:14px;color:#fff');
}

export function asHtml(report: Report): string {
  const head = h(
    'head',
    null,
    h('meta', { charset: 'utf-8' }),
    h('meta', { name: 'viewport', content: 'width=device-width,initial-scale=1' }),
    h('title', null, report.title),
  );
  const banner = box(
    'div',
    'background:#16213a;color:#fff;border-radius:10px;padding:18px 16px',
    box('h1', 'font-size:20px;margin:0', report.title),
    box('div', 'color:#b7c2d8;font-size:13px', time(report.generatedAt)),
    headline(report),
  );
  const body = box(
    'body',
    'margin:0;padding:12px;background:#f4f6fa;color:#18202f;font:14px/1.45 system-ui,Segoe UI,Arial,sans-serif',
    box('div', 'max-width:720px;margin:0 auto', banner, cardsOf(report)),
  );
  return `<!doctype html>${render(h('html', { lang: 'en' }, head, body))}\n`;
}
