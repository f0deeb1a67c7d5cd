import { toPrefix } from '@bad-ips/core/net/prefix';
import { PrefixTable } from '@bad-ips/core/net/prefix-table';
import { FAMILIES, familyOf } from './back-end.ts';
import { runTool } from './tool.ts';

/** Past this many targets, one listing is quicker than a deletion for each. */
const MOST_BLIND_DELETIONS = 3;

/** conntrack also fails when there was nothing to delete. */
function conntrack(verb: '-L' | '-D', family: 4 | 6, ...filter: string[]): Promise<string> {
  return runTool('conntrack', [verb, '-f', `ipv${family}`, ...filter]).catch((error: Error) => {
    if (error.message.includes('not installed')) throw error;
    return '';
  });
}

async function withConnections(targets: readonly string[]): Promise<Set<string>> {
  const table = new PrefixTable<string>();
  for (const target of targets) table.set(toPrefix(target), target);
  const connected = new Set<string>();
  for (const family of FAMILIES) {
    for (const [, source = ''] of (await conntrack('-L', family)).matchAll(/^.*? src=(\S+)/gm)) {
      const target = table.lookup(source);
      if (target) connected.add(target);
    }
  }
  return connected;
}

/** Makes the kernel forget the connections that these targets opened. Rejects if conntrack is not installed. */
export async function cutConnections(targets: readonly string[]): Promise<void> {
  for (const target of targets.length > MOST_BLIND_DELETIONS ? await withConnections(targets) : targets) {
    await conntrack('-D', familyOf(target), '-s', target);
  }
}
