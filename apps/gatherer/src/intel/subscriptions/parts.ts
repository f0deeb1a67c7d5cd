import { MOST_PREFIXES_A_PART } from '@bad-ips/core/protocol/lists';

function hashOf(text: string): number {
  let hash = 0;
  for (let i = 0; i < text.length; i++) hash = Math.imul(hash ^ text.charCodeAt(i), 0x9e3779b1);
  return hash >>> 16;
}

/**
 * Splits a list by hash, so that a changed entry changes one part. Networks come first and apart from hosts, since a
 * hunter plans its whole firewall anew for them.
 */
export function partsOf(name: string, prefixes: readonly string[]): { key: string; prefixes: string[] }[] {
  const groups = { networks: [] as string[], hosts: [] as string[] };
  for (const each of prefixes) groups[each.includes('/') && !each.endsWith('/64') ? 'networks' : 'hosts'].push(each);
  return Object.entries(groups).flatMap(([group, members]) => {
    const count = 2 ** Math.max(0, Math.ceil(Math.log2((2 * members.length) / MOST_PREFIXES_A_PART)));
    const buckets = Array.from({ length: count }, (): string[] => []);
    for (const member of members) buckets[hashOf(member) % count]?.push(member);
    return buckets.flatMap((bucket, index) =>
      Array.from({ length: Math.ceil(bucket.length / MOST_PREFIXES_A_PART) }, (_, piece) => ({
        key: `${name}/${group}/${count}/${index}/${piece}`,
        prefixes: bucket.slice(piece * MOST_PREFIXES_A_PART, (piece + 1) * MOST_PREFIXES_A_PART),
      })),
    );
  });
}
