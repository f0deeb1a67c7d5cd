import { type Port, partsOf } from '@bad-ips/core/net/port';
import { toPrefix } from '@bad-ips/core/net/prefix';
import { PrefixTable } from '@bad-ips/core/net/prefix-table';
import { splitEntry } from '../blocking/entry.ts';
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

function deletion(target: string, protocol?: string, port?: string | number): string {
  return ['-s', target, ...(protocol ? ['-p', protocol] : []), ...(port ? ['--dport', port] : [])].join(' ');
}

function blindDeletion(entry: string): string {
  const { target, port } = splitEntry(entry);
  return port ? deletion(target, partsOf(port).protocol, partsOf(port).number) : deletion(target);
}

/** Only for what is connected. conntrack cannot spare a port, so beside open ports each other one is named. */
async function listedDeletions(entries: readonly string[], openPorts: readonly string[]): Promise<Set<string>> {
  const tables = new Map<string | undefined, PrefixTable<string>>();
  for (const { target, port } of entries.map(splitEntry)) {
    const table = tables.get(port) ?? new PrefixTable();
    table.set(toPrefix(target), target);
    tables.set(port, table);
  }
  const deletions = new Set<string>();
  for (const family of FAMILIES) {
    const connections = (await conntrack('-L', family)).matchAll(
      /^(\w+) .*? src=(\S+) \S+(?: sport=\d+ dport=(\d+))?/gm,
    );
    for (const [, protocol, source = '', number] of connections) {
      const port = `${number}/${protocol}`;
      if (openPorts.includes(port)) continue;
      const whole = tables.get(undefined)?.lookup(source);
      const target = whole ?? tables.get(port)?.lookup(source);
      if (target) deletions.add(whole && openPorts.length === 0 ? deletion(whole) : deletion(target, protocol, number));
    }
  }
  return deletions;
}

/** Makes the kernel forget the connections that these entries drop. Rejects if conntrack is not installed. */
export async function cutConnections(entries: readonly string[], openPorts: readonly Port[]): Promise<void> {
  if (entries.length === 0) return;
  const isBlind = entries.length <= MOST_BLIND_DELETIONS && openPorts.length === 0;
  const deletions = isBlind ? entries.map(blindDeletion) : [...(await listedDeletions(entries, openPorts))];
  for (const each of deletions) await conntrack('-D', familyOf(each), ...each.split(' '));
}
