import { createReadStream, readFileSync } from 'node:fs';
import { createInterface } from 'node:readline';
import { parsePrefix } from '@bad-ips/core/net/prefix';
import { parse } from 'csv-parse/sync';
import { AS_CLASSES, type AsFacts, compileDirectory } from './as-directory.ts';
import { spanOf } from './route-key.ts';
import { compileRoutes, type Route } from './route-table.ts';

/** A route that few of bgp.tools' feeds see is a leak or a private arrangement. */
const LEAST_HITS = 10;

/** Nobody holds a route wider than a /8, and none narrower than a /24 or /48 is carried. */
export function isPlausibleRoute({ family, length }: { family: 4 | 6; length: number }): boolean {
  return family === 4 ? length >= 8 && length <= 24 : length >= 16 && length <= 48;
}

/** Throws on a file that is cut off or is not the table. */
export async function compileBgpTable(file: string): Promise<{ routes: Buffer; counts: Buffer }> {
  const routes: (Route & { hits: number })[] = [];
  const counts = new Map<number, AsFacts>();
  for await (const line of createInterface({ input: createReadStream(file) })) {
    if (!line.trim()) continue;
    const { CIDR, ASN: asn, Hits: hits } = JSON.parse(line);
    const prefix = parsePrefix(String(CIDR));
    if (!prefix || !isPlausibleRoute(prefix) || !(Number.isInteger(asn) && asn > 0 && hits >= LEAST_HITS)) continue;
    const { first, size } = spanOf(prefix);
    routes.push({ first, size, asn, hits });
    counts.set(asn, { routes: (counts.get(asn)?.routes ?? 0) + 1 });
  }
  if (routes.length === 0) throw new Error('it holds no route');
  // Of several origins for one prefix, the most widely seen comes last, and wins.
  routes.sort((a, b) => a.first - b.first || a.hits - b.hits);
  return { routes: compileRoutes(routes), counts: compileDirectory(counts) };
}

export function compileBgpAsns(file: string): Buffer {
  const rows: Record<string, string>[] = parse(readFileSync(file), {
    columns: true,
    bom: true,
    skip_empty_lines: true,
  });
  const facts = new Map<number, AsFacts>();
  for (const row of rows) {
    const asn = Number(/^AS(\d+)$/.exec(row.asn ?? '')?.[1]);
    const name = row.name?.replace(/\s+/g, ' ').trim() || undefined;
    if (asn) facts.set(asn, { name, class: AS_CLASSES.find((each) => each === row.class) ?? 'Unknown' });
  }
  if (facts.size === 0) throw new Error('it holds no AS');
  return compileDirectory(facts);
}
