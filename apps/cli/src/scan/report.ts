import { describeNotice, type Notice } from '@bad-ips/core/protocol/notice';
import { counted } from '@bad-ips/core/text/counted';
import { toJson } from '@bad-ips/core/text/json';
import { printable } from '@bad-ips/core/text/printable';
import { type Format, formatTable, someOf } from '../terminal/print.ts';
import type { ScanBlock } from './replay.ts';
import type { ReplayedCrawler } from './scopes.ts';
import type { ReplayedSiege } from './siege-replay.ts';

export interface ReportStyle {
  format: Format;
  indent: number;
}

export interface LineCounts {
  lines: number;
  recognised: number;
  skipped: number;
}

/** What the reading thread adds to the report. */
export interface Reading extends LineCounts {
  sieges: ReplayedSiege[];
}

interface ScanReport extends Reading {
  blocks: ScanBlock[];
  notices: Notice[];
  networks: { prefix: string; asn: number | null; badness: number; blocked: boolean; reasons: string[] }[];
  crawlers: ReplayedCrawler[];
}

const MOST_NETWORKS = 20;

/** Nothing here is a client's text: reasons and factors never quote one. */
function describe({ target, service, scope, confidence, verdict, propagate, reasons, factors }: ScanBlock): string {
  const local = scope === 'all' ? 'blocked on this host' : `only ${service} closed, on this host`;
  const reach = propagate ? 'blocked on every host' : local;
  const again = reasons.length > 1 ? `; blocked ${reasons.length} times` : '';
  let text = `${target}  ${service}  confidence ${confidence} (${verdict})  ${reach}\n  ${reasons[0]}${again}\n`;
  for (const { points, detail } of factors) {
    text += `  ${`${points > 0 ? '+' : ''}${Math.round(points)}`.padStart(4)}  ${detail}\n`;
  }
  return text;
}

function* paragraphs({
  lines,
  recognised,
  blocks,
  notices,
  networks,
  crawlers,
  sieges,
}: ScanReport): Generator<string> {
  yield* blocks.map(describe);
  for (const notice of notices) yield `${printable(describeNotice(notice, (at) => new Date(at).toISOString()))}\n`;
  const refused = networks.filter(({ blocked }) => blocked);
  if (refused.length > 0) {
    yield formatTable([
      ['NETWORK', 'AS', 'BADNESS', 'REASONS'],
      ...refused
        .slice(0, MOST_NETWORKS)
        .map(({ prefix, asn, badness, reasons }) => [prefix, asn ?? '-', Math.round(badness), reasons.join('; ')]),
    ]);
    if (refused.length > MOST_NETWORKS) yield `--format json lists all ${refused.length} networks.`;
  }
  if (crawlers.length > 0) {
    yield formatTable([
      ['CRAWLER', 'AS', 'REFUSED ONLY IN', 'REASONS'],
      ...crawlers
        .slice(0, MOST_NETWORKS)
        .map(({ name, asn, prefixes, reasons }) => [name, asn ?? '-', someOf(prefixes), reasons.join('; ')]),
    ]);
    if (crawlers.length > MOST_NETWORKS) yield `--format json lists all ${crawlers.length} crawlers.`;
  }
  if (sieges.length > 0) {
    const time = (at: number): string => new Date(at).toISOString();
    yield formatTable([
      ['SIEGE FROM', 'UNTIL', 'REASON'],
      ...sieges.slice(0, MOST_NETWORKS).map(({ since, until, reason }) => [time(since), time(until), reason]),
    ]);
    if (sieges.length > MOST_NETWORKS) yield `--format json lists all ${sieges.length} sieges.`;
  }
  const fleet = blocks.filter(({ propagate }) => propagate).length;
  const others = Object.entries({ network: refused, crawler: crawlers }).flatMap(([noun, { length }]) =>
    length > 0 ? counted(length, noun) : [],
  );
  const outcome = [
    blocks.length > 0 ? `${blocks.length} would be blocked, ${fleet} on every host` : 'no address would be blocked',
    ...(others.length > 0 ? [`the guard would refuse ${others.join(' and ')}`] : []),
    ...(sieges.length > 0 ? ['strangers would be challenged during a siege'] : []),
  ].join('; ');
  yield recognised === 0 ? `${lines} lines, none recognised.` : `${lines} lines, ${recognised} recognised; ${outcome}.`;
}

export function renderReport(report: ScanReport, { format, indent }: ReportStyle): string {
  return format === 'text' ? [...paragraphs(report)].join('\n') : toJson(report, indent);
}
