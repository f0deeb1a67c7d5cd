import { lookup } from 'node:dns/promises';
import { canonicalAddress } from '../net/address.ts';
import { hostNameOf, MOST_HOST_NAMES } from '../net/host-name.ts';
import { describeError, UserError } from '../text/user-error.ts';

/** The last good answer for each host name on the allow list. */
export type Resolved = Record<string, string[]>;

/** Of one name. */
const MOST_ADDRESSES = 64;

async function resolve(name: string): Promise<string[]> {
  const found = await lookup(name, { all: true });
  return [...new Set(found.flatMap(({ address }) => canonicalAddress(address) ?? []))].sort().slice(0, MOST_ADDRESSES);
}

/** Refuses one more name on a list that is full. */
export function checkRoomFor(name: string, listed: readonly string[]): void {
  if (listed.filter((each) => each !== name && hostNameOf(each)).length >= MOST_HOST_NAMES)
    throw new UserError(`the allow list holds at most ${MOST_HOST_NAMES} host names`);
}

/** For an order: a name that does not resolve is most likely mistyped. */
export async function resolveNow(names: readonly string[]): Promise<Resolved> {
  const resolved: Resolved = {};
  for (const name of names) {
    resolved[name] = await resolve(name).catch((error) => {
      throw new UserError(`${name} does not resolve: ${describeError(error)}`);
    });
  }
  return resolved;
}

export function addressesOf(name: string, resolved: Resolved | undefined): string[] {
  const addresses = resolved?.[name];
  if (!addresses) throw new UserError(`to allow a host name, run \`bad_ips allow ${name}\``);
  return addresses;
}

/**
 * Hands over each answer as it comes, and then rejects if there were names without one. They are asked one at a time,
 * since look-ups share their few threads with file access.
 */
export async function resolveEach(
  targets: readonly string[],
  take: (name: string, addresses: string[]) => void,
): Promise<void> {
  const failed: string[] = [];
  for (const name of new Set(targets.filter(hostNameOf))) {
    const addresses = await resolve(name).catch(() => undefined);
    if (addresses) take(name, addresses);
    else failed.push(name);
  }
  if (failed.length > 0)
    throw new UserError(`no answer for ${failed.join(', ')}; the last known addresses stay allowed`);
}

/** Without the names that are no longer listed. */
export function stillListed(resolved: Resolved | undefined, targets: readonly string[]): Resolved {
  return Object.fromEntries(Object.entries(resolved ?? {}).filter(([name]) => targets.includes(name)));
}

/** Puts an entry for each address in the place of a host name's. */
export function withAddresses<Entry extends { target: string }>(
  entries: readonly Entry[],
  resolved: Resolved = {},
): Entry[] {
  return entries.flatMap((entry) =>
    hostNameOf(entry.target) ? (resolved[entry.target] ?? []).map((target) => ({ ...entry, target })) : entry,
  );
}
