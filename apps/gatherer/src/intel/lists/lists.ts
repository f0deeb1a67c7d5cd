import { readFileSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import type { Config } from '@bad-ips/core/config/schema';
import { roleDir } from '@bad-ips/core/config/state-dir';
import type { Log } from '@bad-ips/core/platform/log';
import type { OutsideClient } from '@bad-ips/core/platform/outside-client';
import { DAY } from '@bad-ips/core/text/duration';
import type { Listing } from '@bad-ips/scoring/asn/bad-asn';
import { refreshDownload } from '../../outside/download.ts';

export const LIST_NAMES = ['spamhaus', 'brianhama', 'lethal'] as const;
type ListName = (typeof LIST_NAMES)[number];
type Row = [asn: string, description: string];

const linesOf = (text: string): string[] => text.trim().split(/\r?\n/);

function spamhaus(text: string): Row[] {
  const records = linesOf(text).map((line) => JSON.parse(line));
  const metadata = records.pop();
  if (metadata.type !== 'metadata' || metadata.records !== records.length) throw new Error('the list is cut off');
  return records.map(({ asn, asname, domain, cc }) => [String(asn), `${asname}, ${domain}, ${cc}`]);
}

/** Some of its rows are not valid CSV, so each is split at its first comma. */
function brianhama(text: string): Row[] {
  const unquote = (field: string): string =>
    field
      .trim()
      .replace(/^"(.*)"$/, '$1')
      .replaceAll('""', '"');
  const [header = '', ...lines] = linesOf(text);
  if (!/^"?ASN"?,"?Entity/.test(header)) throw new Error('not the expected list');
  if (!/["\n]$/.test(text)) throw new Error('the list is cut off');
  return lines.filter(Boolean).map((line) => {
    const comma = line.indexOf(',');
    return [unquote(line.slice(0, comma)), unquote(line.slice(comma + 1))];
  });
}

function lethal(text: string): Row[] {
  // Loaded here, which keeps it out of the bundle that `scan` has in the hunter's package.
  const { parse }: typeof import('csv-parse/sync') = createRequire(import.meta.url)('csv-parse/sync');
  const [header, ...rows] = parse(text, { bom: true, skip_empty_lines: true });
  if (header?.[0] !== 'ASN') throw new Error('not the expected list');
  return rows.map(([asn = '', ...fields]) => [asn, fields.map((field) => field.trim()).join(', ')]);
}

function readList(name: ListName, file: string): Map<number, string> {
  const rows = { spamhaus, brianhama, lethal }[name](readFileSync(file, 'utf8'));
  const list = new Map(rows.map(([asn, description]) => [Number(asn.replace(/^AS/i, '')), description]));
  list.delete(Number.NaN);
  if (list.size === 0) throw new Error('the list is empty');
  return list;
}

export function listFile(config: Config, name: ListName): string {
  return join(roleDir(config, 'gatherer'), 'lists', name);
}

function cachedList(config: Config, name: ListName): Map<number, string> {
  try {
    return readList(name, listFile(config, name));
  } catch {
    // No copy yet, which `status` shows.
    return new Map();
  }
}

export function loadListings(config: Config): Map<number, Listing> {
  const merged = new Map<number, Listing>();
  for (const name of config.bad_asn.enabled ? LIST_NAMES : []) {
    for (const [asn, text] of cachedList(config, name)) merged.set(asn, { ...merged.get(asn), [name]: text });
  }
  return merged;
}

/** Changes whenever a list is replaced. */
export function listsVersion(config: Config): string {
  return LIST_NAMES.map((name) => {
    try {
      const { ino, size, mtimeMs } = statSync(listFile(config, name));
      return `${ino} ${size} ${mtimeMs}`;
    } catch {
      return 'no copy';
    }
  }).join();
}

/** Fetches the lists that are due. */
export async function refreshLists(config: Config, client: OutsideClient, log: Log): Promise<void> {
  const refresh = async (name: ListName): Promise<void> => {
    const url = config.bad_asn[`${name}_url`];
    const validate = (file: string): void => {
      const { size } = readList(name, file);
      // A CSV file has no end mark, so a cut between two rows shows only in its size.
      if (!url.startsWith('file:') && size < cachedList(config, name).size / 2) throw new Error('the list is cut off');
    };
    const file = listFile(config, name);
    const { error } = await refreshDownload(client, { url, file, maxAge: DAY, maxBytes: 2 ** 22, validate });
    if (error && !client.signal.aborted) log.warn(`the ${name} list of bad ASes is not up to date: ${error}`);
  };
  if (config.bad_asn.enabled) await Promise.all(LIST_NAMES.map(refresh));
}
