import { existsSync, readFileSync } from 'node:fs';
import type { Config } from '@bad-ips/core/config/schema';
import { formatPrefix, parsePrefix } from '@bad-ips/core/net/prefix';
import type { OutsideClient } from '@bad-ips/core/platform/outside-client';
import { DAY } from '@bad-ips/core/text/duration';
import type { WithFeed } from '../feed/feed.ts';
import { routingFile } from '../intel/routing/files.ts';
import { type Download, refreshDownload } from '../outside/download.ts';
import type { State } from '../store/state.ts';

const SOURCES = [
  { kind: 'crawler', key: 'Googlebot', setting: 'googlebot_url' },
  { kind: 'crawler', key: 'Google special crawlers', setting: 'google_special_url' },
  { kind: 'crawler', key: 'Bingbot', setting: 'bingbot_url' },
  { kind: 'crawler', key: 'Applebot', setting: 'applebot_url' },
  { kind: 'proxy', key: 'Cloudflare IPv4', setting: 'cloudflare_ipv4_url' },
  { kind: 'proxy', key: 'Cloudflare IPv6', setting: 'cloudflare_ipv6_url' },
] as const;

/** The search engines' JSON, or one CIDR a line. What it lists is let through, so a huge range spoils the list. */
export function readRanges(file: string): string[] {
  const text = readFileSync(file, 'utf8').trim();
  const listed: unknown[] = text.startsWith('{')
    ? (JSON.parse(text).prefixes ?? []).map((each: Record<string, string>) => each.ipv4Prefix ?? each.ipv6Prefix)
    : text.split(/\s+/);
  if (listed.length === 0) throw new Error('it lists no range');
  return listed.map((each) => {
    const prefix = parsePrefix(String(each));
    if (!prefix) throw new Error('it is not a list of ranges');
    if (prefix.length < (prefix.family === 4 ? 12 : 28))
      throw new Error(`${formatPrefix(prefix)} is too wide to trust`);
    return formatPrefix(prefix);
  });
}

export function rangesFile(config: Config, setting: string): string {
  return routingFile(config, setting.replace(/_url$/, '.ranges'));
}

export function rangesDownload(url: string, file: string): Download {
  return { url, file, maxAge: DAY, maxBytes: 2 ** 20, validate: readRanges };
}

/** Feeds each owner's last good list. Throws if the latest attempt at any failed. */
export async function refreshRanges(
  { config, feed, meta }: Pick<State, 'config' | 'meta'> & WithFeed,
  client: OutsideClient,
): Promise<void> {
  const failures: string[] = [];
  for (const { kind, key, setting } of SOURCES) {
    const file = rangesFile(config, setting);
    const { error } = await refreshDownload(client, rangesDownload(config.robots[setting], file));
    if (client.signal.aborted) return;
    if (error) failures.push(`${key}: ${error}`);
    if (!existsSync(file)) continue;
    feed.transact(() => {
      feed.put({ kind, key, prefixes: readRanges(file) });
      meta.set(`ranges of ${key}`, true);
    });
  }
  if (failures.length > 0) throw new Error(failures.join('; '));
}
