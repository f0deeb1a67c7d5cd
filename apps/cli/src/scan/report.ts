import type { ScanBlock } from '@bad-ips/hunter/scan/replay';
import type { Format } from '../commands/declare.ts';
import { notice, print, printTable, toJson } from '../terminal/print.ts';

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

function printText({ lines, recognised, blocks, networks }: ScanReport): void {
  if (blocks.length > 0) print(blocks.map(describe).join('\n'));
  const refused = networks.filter(({ blocked }) => blocked);
  if (refused.length > 0) {
    printTable([
      ['NETWORK', 'AS', 'BADNESS', 'REASONS'],
      ...refused
        .slice(0, MOST_NETWORKS)
        .map(({ prefix, asn, badness, reasons }) => [prefix, asn ?? '-', Math.round(badness), reasons.join('; ')]),
    ]);
    if (refused.length > MOST_NETWORKS) notice(`--format json lists all ${refused.length} networks.`);
  }
  if (recognised === 0) {
    print(`${lines} lines, none recognised.`);
    return;
  }
  const fleet = blocks.filter(({ propagate }) => propagate).length;
  const outcome =
    blocks.length > 0 ? `${blocks.length} would be blocked, ${fleet} on every host` : 'no address would be blocked';
  print(`${lines} lines, ${recognised} recognised; ${outcome}.`);
}

export function printReport(report: ScanReport, { format, indent }: ReportStyle): void {
  if (format === 'text') printText(report);
  else print(toJson(report, indent));
}
