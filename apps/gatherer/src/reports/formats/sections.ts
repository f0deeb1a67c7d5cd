import { describeNotice } from '@bad-ips/core/protocol/notice';
import { formatDuration, isForEver } from '@bad-ips/core/text/duration';
import type { Count } from '../../store/figures.ts';
import type { LifeCycle, Report, Share } from '../model.ts';

interface Figure {
  label: string;
  text: string;
  /** The plain number, for spreadsheets and bars. */
  value?: number;
}

/** The wording of a report, shared by text, CSV and HTML. All of it may hold hostile text. */
export interface Section {
  title: string;
  figures: Figure[];
  bars?: boolean;
  /** Asks the reader to do something. */
  urgent?: boolean;
  /** Backticks in its texts mark commands. */
  hasCommands?: boolean;
}

export const WEEKDAYS = ['Mon', 'Tue', 'Wed', 'Thu', 'Fri', 'Sat', 'Sun'];
export const number = (value: number): string => value.toLocaleString('en-US');
export const time = (at: number): string => `${new Date(at).toISOString().slice(0, 19).replace('T', ' ')} UTC`;
const endTime = (until: number): string => (isForEver(until - Date.now()) ? 'never' : time(until));
export const spanOf = (span: number): string => formatDuration(span).replace(/^1d$/, '24h');

const figure = (label: string, value: number, text = number(value)): Figure => ({ label, value, text });
const listed = (counts: Count[]): string => counts.map(({ name, count }) => `${name}: ${number(count)}`).join(', ');

function shares(title: string, list: Share[]): Section {
  const figures = list.map(({ code, name, addresses, percent }, i) => {
    const label = `${i + 1}. ${code && name && name !== code ? `${code} (${name})` : code || name}`;
    return figure(label, addresses, `${number(addresses)} IPs (${percent.toFixed(1)}%)`);
  });
  return { title, figures, bars: true };
}

export function lifeCycleSection(life: LifeCycle): Section {
  const { firstSeen, propagated } = life;
  const narrow = life.blocked && life.by.every(({ scope }) => scope === 'service') ? life.by : [];
  const rows: [string, string | null | 0][] = [
    ['First seen', firstSeen && `${time(firstSeen.at)} (${firstSeen.hunter})`],
    ['Total blocks', number(life.totalBlocks)],
    ['Services', life.services.map(({ name, count }) => `${name} (${count})`).join(', ')],
    ['Last blocked', life.lastBlocked && time(life.lastBlocked)],
    ['Expires', life.expires ? endTime(life.expires) : 'not blocked now'],
    ['Closes only', narrow.map(({ service, hosts }) => `the ${service} ports on ${hosts}`).join(', ')],
    ['Whois', life.whois],
    ['Verdict', life.verdict && `${life.verdict.replace('_', ' ')} (confidence: ${life.confidence}%)`],
    ['Reason', life.reason],
    ['Propagated', propagated ? `Yes (${propagated.confirmed}/${propagated.hunters} hunters)` : 'No'],
  ];
  return { title: `IP: ${life.target}`, figures: rows.flatMap(([label, text]) => (text ? [{ label, text }] : [])) };
}

/** The two totals count different things, which puzzles a reader most when the first is the larger. */
function explainTotals({ uniqueAddresses, blocks }: Report['totals']): Figure[] {
  if (uniqueAddresses <= blocks) return [];
  const text =
    "IPs include the fleet's blocks, which outlast the hunters' own. Total Blocks counts only the hunters' own.";
  return [{ label: 'Why more IPs', text }];
}

function statusSections({ hunters, totals, recent }: Report): Section[] {
  const { mostActive } = totals;
  return [
    {
      title: 'Per-Hunter Summary',
      bars: true,
      figures: hunters.map(({ name, blocked, services }) =>
        figure(name, blocked, `${number(blocked)} blocked IPs${blocked ? ` (${listed(services)})` : ''}`),
      ),
    },
    {
      title: 'Aggregate Statistics',
      figures: [
        figure('Total Unique IPs', totals.uniqueAddresses),
        figure('Total Blocks (sum)', totals.blocks),
        figure('Average per hunter', totals.averagePerHunter),
        {
          label: 'Most active hunter',
          text: mostActive ? `${mostActive.name} (${number(mostActive.count)} blocks)` : 'none',
        },
        figure('Blocked on the fleet', totals.fleetBlocks),
        figure('With a warning flag', totals.flagged),
        ...explainTotals(totals),
      ],
    },
    {
      title: `Recent Activity (Last ${spanOf(recent.span)})`,
      figures: [
        figure('New blocks', recent.added),
        figure('Expired', recent.expired),
        figure('Net change', recent.net, `${recent.net > 0 ? '+' : ''}${number(recent.net)}`),
      ],
    },
    {
      title: 'Hunter Comparison (Last 24h)',
      figures: hunters.map(({ name, lastDay, latest, warnings }) => {
        const last = latest ? `, latest ${latest.target} (${latest.service})` : '';
        return figure(name, lastDay, `${number(lastDay)} blocks${last}${warnings.map((w) => ` [${w}]`).join('')}`);
      }),
    },
  ];
}

export function sectionsOf(report: Report): Section[] {
  const { history, countries, networks, trends, offenders = [], recommendations } = report;
  const sections = statusSections(report);
  if (report.paused)
    sections.unshift({ title: 'Paused', urgent: true, figures: [{ label: 'Fleet', text: 'enforces nothing' }] });
  if (report.notices.length > 0) {
    const figures = report.notices.map((notice, i) => ({ label: `${i + 1}`, text: describeNotice(notice, time) }));
    sections.push({ title: 'Notices', urgent: true, figures });
  }
  if (recommendations) {
    sections.push({
      title: 'Recommendations',
      urgent: recommendations.length > 0,
      hasCommands: true,
      figures: recommendations.map((text, i) => ({ label: `${i + 1}`, text })),
    });
  }
  if (history) {
    const figures = [figure('Blocks', history.blocks), figure('Unique IPs', history.addresses)];
    sections.push({ title: `History (Last ${spanOf(history.span)})`, figures });
  }
  if (countries) sections.push(shares('Top Offending Countries', countries));
  if (networks) sections.push(shares('Top ASes', networks));
  if (trends) {
    const services = trends.services.map(({ name, count, before }) =>
      figure(name, count, `${number(count)} (${number(before)} in the period before)`),
    );
    sections.push(
      { title: 'Blocks per Day', bars: true, figures: trends.days.map(({ name, count }) => figure(name, count)) },
      { title: 'Service Trends', bars: true, figures: services },
    );
  }
  return [...sections, ...offenders.map(lifeCycleSection)];
}
