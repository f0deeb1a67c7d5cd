import { canonicalAddress } from './address.ts';

/** `192.0.2.1:80` and `[2001:db8::1]:80` without the port. */
export function withoutPort(endpoint: string): string {
  return /^\[(.*)\](?::\d+)?$/.exec(endpoint)?.[1] ?? /^([\d.]+):\d+$/.exec(endpoint)?.[1] ?? endpoint;
}

/**
 * Walks X-Forwarded-For. Each proxy appends its peer, so `hops` are believed from the right for as long as their
 * writer is trusted. A hop that is no address ends the walk. `read` gives an address's canonical form.
 */
export function clientBehind(
  peer: string | undefined,
  hops: readonly string[],
  isTrusted: (ip: string) => boolean,
  read = canonicalAddress,
): string | undefined {
  let client = peer;
  for (let i = hops.length - 1; i >= 0 && client && isTrusted(client); i--) {
    const next = addressInHop(hops[i] ?? '', read);
    if (!next) break;
    client = next;
  }
  return client;
}

/** Some proxies add the port. */
export function addressInHop(hop: string, read = canonicalAddress): string | undefined {
  const text = hop.trim();
  return read(text) ?? read(withoutPort(text));
}
