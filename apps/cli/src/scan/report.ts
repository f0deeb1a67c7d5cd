import { toJson } from '@bad-ips/core/text/json';
import { type Format, formatTable } from '../terminal/print.ts';
import type { ScanBlock } from './replay.ts';

export interface ReportStyle {
  format: Format;
  indent: number;
}

export interface LineCounts {
  lines: number;
  recognised: number;
  skipped: number;
}

interface ScanReport extends LineCounts {
  blocks: ScanBlock[];
  networks: { prefix: string; asn: number | null; badness: number; blocked: boolean; reasons: string[] }[];
}

const MOST_NETWORKS = 20;

/** Nothing here is a client's text: reasons and factors never quote one. */
function describe({ target, service, confidence, verdict, propagate, reasons, factors }: ScanBlock): string {
  const reach = propagate ? 'blocked on every host' : 'blocked on this host';
  const again = reasons.length > 1 ? `; blocked ${reasons.length} times` : '';
  let text = `${target}  ${service}  confidence ${confidence} (${verdict})  ${reach}\n  ${reasons[0]}${again}\n`;
  for (const { points, detail } of factors) {
    text += `  ${`${points > 0 ? '+' : ''}${Math.round(points)}`.padStart(4)}  ${detail}\n`;
  }
  return text;
}

function* paragraphs({ lines, recognised, blocks, networks }: ScanReport): Generator<string> {
  yield* blocks.map(describe);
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
  const fleet = blocks.filter(({ propagate }) => propagate).length;
  const outcome =
    blocks.length > 0 ? `${blocks.length} would be blocked, ${fleet} on every host` : 'no address would be blocked';
  yield recognised === 0 ? `${lines} lines, none recognised.` : `${lines} lines, ${recognised} recognised; ${outcome}.`;
}

export function renderReport(report: ScanReport, { format, indent }: ReportStyle): string {
  return format === 'text' ? [...paragraphs(report)].join('\n') : toJson(report, indent);
}
