import { LAST_PORT, type Port, PROTOCOLS, partsOf } from '@bad-ips/core/net/port';
import { splitEntry } from '../blocking/entry.ts';
import { FAMILIES, familyOf } from './back-end.ts';

/** Rich rules, spelt as firewalld lists them. */

export const SETS = FAMILIES.flatMap((family) => [`bad_ips${family}`, `bad_ips${family}_spare`]);
const OTHER_PROTOCOLS = ['icmp', 'ipv6-icmp', 'sctp', 'gre', 'esp'];

/** A rich rule cannot leave a port out, and one that accepted it would open it past the zones. So all else is named. */
function allBut(openPorts: readonly Port[]): string[] {
  const ranges = PROTOCOLS.flatMap((protocol) => {
    const open = openPorts.map(partsOf).flatMap((port) => (port.protocol === protocol ? port.number : []));
    return [0, ...open].flatMap((before, index) => {
      const [first, last] = [before + 1, (open[index] ?? LAST_PORT + 1) - 1];
      return first > last ? [] : `port port="${first === last ? first : `${first}-${last}`}" protocol="${protocol}" `;
    });
  });
  return [...ranges, ...OTHER_PROTOCOLS.map((name) => `protocol value="${name}" `)];
}

/** They drop what is in our sets. */
export function setRules(openPorts: readonly Port[]): string[] {
  return (openPorts.length > 0 ? allBut(openPorts) : ['']).flatMap((match) =>
    SETS.map((name) => `rule family="ipv${name.includes('6') ? 6 : 4}" source ipset="${name}" ${match}drop`),
  );
}

/** In a set of addresses with ports, firewalld would match the sender's port. So each such entry is a rule. */
export function portRule(entry: string): string[] {
  const { target, port } = splitEntry(entry);
  if (!port) return [];
  const { number, protocol } = partsOf(port);
  return [
    `rule family="ipv${familyOf(target)}" source address="${target}" port port="${number}" protocol="${protocol}" drop`,
  ];
}
