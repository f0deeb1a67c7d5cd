import type { Config } from '../config/schema.ts';
import { hostNameOf } from '../net/host-name.ts';
import { type Prefix, toPrefix } from '../net/prefix.ts';
import { PrefixTable } from '../net/prefix-table.ts';
import { throughNat64 } from '../net/shared.ts';
import type { Allowed } from '../protocol/listing.ts';
import { type Resolved, withAddresses } from './named-hosts.ts';

export type { Allowed };

export function allowedAs(why: string, targets: readonly string[]): Allowed[] {
  return targets.map((target) => ({ target, why }));
}

const RESERVED = [
  ...allowedAs('loopback', ['127.0.0.0/8', '::1']),
  ...allowedAs('link-local', ['169.254.0.0/16', 'fe80::/10']),
  ...allowedAs('not a host address', ['0.0.0.0/8', '224.0.0.0/3', '::', 'ff00::/8']),
];
const PRIVATE = allowedAs('a private range', [
  '10.0.0.0/8',
  '172.16.0.0/12',
  '192.168.0.0/16',
  '100.64.0.0/10',
  'fc00::/7',
]);

/** The protected addresses that no client on the internet has. */
export function localAllowed({ global }: Config): Allowed[] {
  return [...RESERVED, ...(global.protect_private_ranges ? PRIVATE : [])];
}

/** The part of the allow list that follows from the config, and from the answers for its host names. */
export function configuredAllowed(config: Config, resolved?: Resolved): Allowed[] {
  const { global } = config;
  return [
    ...localAllowed(config),
    ...withAddresses(
      global.never_block_cidrs.map((target) => ({
        target,
        why: `listed in never_block_cidrs${hostNameOf(target) ? ` as ${target}` : ''}`,
      })),
      resolved,
    ),
    ...allowedAs('a trusted proxy', global.trusted_proxies),
    ...allowedAs('a sender of syslog', config.syslog.senders),
  ];
}

/** Addresses that are never blocked, each with its reason. An IPv4 address is also allowed through NAT64. */
export class AllowList {
  readonly prefixes: Prefix[] = [];
  readonly #reasons = new PrefixTable<string>();

  constructor(entries: Iterable<Allowed>) {
    for (const { target, why } of entries) {
      const prefix = toPrefix(target);
      for (const each of prefix.family === 4 ? [prefix, throughNat64(prefix)] : [prefix]) {
        this.prefixes.push(each);
        this.#reasons.set(each, why);
      }
    }
  }

  /** Why all of `target` is allowed, or undefined. A prefix that is only partly allowed gets holes instead. */
  why(target: string): string | undefined {
    return this.#reasons.lookup(target);
  }
}
