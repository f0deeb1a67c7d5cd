import { lookup } from 'node:dns/promises';
import { readFileSync } from 'node:fs';
import { networkInterfaces } from 'node:os';
import { canonicalAddress } from '../net/address.ts';
import type { RedisAddress } from '../net/endpoint.ts';
import { type Allowed, allowedAs } from './allow-list.ts';

function columnsOf(file: string): string[][] {
  try {
    return readFileSync(file, 'utf8')
      .split('\n')
      .map((line) => line.trim().split(/\s+/));
  } catch {
    return [];
  }
}

function canonical(texts: (string | undefined)[]): string[] {
  return [...new Set(texts.flatMap((text) => canonicalAddress(text ?? '') ?? []))];
}

export function ownAddresses(): string[] {
  return canonical(Object.values(networkInterfaces()).flatMap((list = []) => list.map(({ address }) => address)));
}

/** The kernel prints IPv4 gateways in host byte order, which is little-endian wherever Debian runs but s390x. */
function gateways(): string[] {
  return canonical([
    ...columnsOf('/proc/net/route').map(([, , hex = '']) => Buffer.from(hex, 'hex').reverse().join('.')),
    ...columnsOf('/proc/net/ipv6_route').map(([, , , , hex]) => hex?.match(/.{4}/g)?.join(':')),
  ]);
}

/** With systemd-resolved, /etc/resolv.conf names only the local stub. */
function resolvers(): string[] {
  const rows = ['/etc/resolv.conf', '/run/systemd/resolve/resolv.conf'].flatMap(columnsOf);
  return canonical(rows.filter(([word]) => word === 'nameserver').map(([, address]) => address));
}

/** What this host needs in order to stay on the network. */
export function hostAllowed(): Allowed[] {
  return [
    ...allowedAs("this host's gateway", gateways()),
    ...allowedAs("this host's resolver", resolvers()),
    ...allowedAs(
      "this host's own address",
      ownAddresses().filter((each) => each !== '127.0.0.1' && each !== '::1'),
    ),
  ];
}

/** Rejects if a name does not resolve. */
export async function redisAddresses({ servers }: RedisAddress): Promise<string[]> {
  const found = await Promise.all(servers.map(({ host }) => lookup(host, { all: true })));
  return canonical(found.flat().map(({ address }) => address));
}
