import { addressInHop, clientBehind } from '@bad-ips/core/net/forwarded';
import { ListIndex } from '@bad-ips/core/net/list-index';
import { parsePrefix } from '@bad-ips/core/net/prefix';
import { PrefixTable } from '@bad-ips/core/net/prefix-table';
import { declaredName } from '@bad-ips/core/text/declared-name';
import { AiRules } from './ai-rules.ts';
import type { BlockChange, BlockedNetwork, GuardList, ListPart, Refusal, SiteSettings } from './list.ts';
import { openPathsOf } from './open-paths.ts';
import { type HostKnowledge, type SiegeTest, siegeTest } from './siege.ts';

const LOOPBACK = ['127.0.0.0/8', '::1'];

function put<Value>(table: PrefixTable<Value>, targets: readonly string[], value: Value): void {
  for (const target of targets) {
    const prefix = parsePrefix(target);
    if (prefix) table.set(prefix, value);
  }
}

/** The decision that the hunter's endpoint and the middleware share. */
export class Policy {
  readonly site: SiteSettings;
  readonly isOpen: (url: string) => boolean;
  readonly #paused: boolean;
  readonly #allowed = new PrefixTable<true>();
  readonly #proxies = new PrefixTable<true>();
  readonly #networks = new PrefixTable<Omit<BlockedNetwork, 'prefixes'>>();
  /** The crawlers refused in each prefix, by name. */
  readonly #crawlers = new PrefixTable<Map<string, BlockedNetwork>>();
  readonly #ai: AiRules | undefined;
  readonly #blocks = new PrefixTable<number>();
  readonly #lists: Pick<ListIndex<ListPart>, 'holding'>;
  #siege: SiegeTest | undefined;

  /** A hunter passes the index that it keeps up to date. */
  constructor(
    {
      paused,
      allowed,
      proxies,
      networks,
      crawlers = [],
      aiRules,
      lists,
      site,
      sieges,
    }: Omit<GuardList, 'version' | 'blocks'>,
    index: Pick<ListIndex<ListPart>, 'holding'> = new ListIndex(lists),
  ) {
    this.#lists = index;
    this.site = site;
    this.isOpen = openPathsOf(site);
    this.#paused = paused;
    if (aiRules?.length) this.#ai = new AiRules(aiRules, (ip, url) => this.#allowed.lookup(ip) || this.isOpen(url));
    this.besiege(sieges);
    put(this.#allowed, [...allowed, ...proxies], true);
    put(this.#proxies, [...LOOPBACK, ...proxies], true);
    // Where two networks share a prefix, the latest end time wins.
    for (const { prefixes, ...network } of [...networks].sort((a, b) => a.until - b.until))
      put(this.#networks, prefixes, network);
    const names = new Map<string, Map<string, BlockedNetwork>>();
    for (const crawler of crawlers) {
      for (const prefix of crawler.prefixes)
        names.set(prefix, (names.get(prefix) ?? new Map()).set(crawler.name, crawler));
    }
    for (const [prefix, refused] of names) put(this.#crawlers, [prefix], refused);
  }

  /** Replaces the sieges in force. */
  besiege(sieges: GuardList['sieges'], host?: HostKnowledge): void {
    this.#siege = sieges && siegeTest(sieges, host);
  }

  apply([target, until]: BlockChange): void {
    put(this.#blocks, [target], until);
  }

  /** `chain` is X-Forwarded-For with the peer last. Each hop is believed only if the one after it is a trusted proxy. */
  clientOf(chain: string): string | undefined {
    const hops = chain.split(',');
    // A proxy on a unix socket has no address, and is trusted.
    while (hops.at(-1)?.trim() === 'unix:') hops.pop();
    return clientBehind(addressInHop(hops.pop() ?? ''), hops, (ip) => this.#proxies.lookup(ip) === true);
  }

  /** Before any login is considered. */
  refusalOf(address: string, url: string, agent = '', now = Date.now(), method = 'GET'): Refusal | undefined {
    if (this.#paused) return undefined;
    const refusal = this.#refusalOfAnyone(address, url, agent, now, method);
    return this.#ai ? this.#ai.overrule(refusal, address, url, agent, now) : refusal;
  }

  #refusalOfAnyone(address: string, url: string, agent: string, now: number, method: string): Refusal | undefined {
    const refusal = this.#refusalByAddress(address, url, agent, now);
    if (refusal || !this.#siege || (method !== 'GET' && method !== 'HEAD')) return refusal;
    const siege = this.#siege(address, url, agent, now);
    if (!siege || this.#allowed.lookup(address) || this.isOpen(url)) return undefined;
    return { address, until: siege.until, siege: true, network: { key: 'siege', reason: siege.reason } };
  }

  #refusalByAddress(address: string, url: string, agent: string, now: number): Refusal | undefined {
    const refusal = this.#refusalByConduct(address, url, agent, now);
    if (refusal && !refusal.network) return refusal;
    const parts = this.#lists.holding(address).filter((each) => each.until > now && !each.offWeb);
    const part = parts.find(({ action }) => action === 'block') ?? parts.find(({ action }) => action === 'challenge');
    if (!part || this.#allowed.lookup(address)) return refusal;
    const listed = { address, until: part.until, list: { name: part.list, action: part.action } };
    if (part.action === 'block') return listed;
    if (refusal || this.isOpen(url)) return refusal;
    return { ...listed, network: { key: part.list, reason: `it is on the list ${part.list}` } };
  }

  #refusalByConduct(address: string, url: string, agent: string, now: number): Refusal | undefined {
    const until = this.#blocks.lookup(address, (end) => end > now);
    const network = until ? undefined : this.#networks.lookup(address, (each) => each.until > now);
    if (!(until || network)) return this.#refusalByName(address, url, agent, now);
    if (this.#allowed.lookup(address)) return undefined;
    if (until) return { address, until };
    if (!network || this.isOpen(url)) return undefined;
    return { address, until: network.until, network: { key: network.key, reason: network.reason } };
  }

  #refusalByName(address: string, url: string, agent: string, now: number): Refusal | undefined {
    const crawler = this.#crawlers.lookup(address) && declaredName(agent);
    if (!crawler || this.#allowed.lookup(address) || this.isOpen(url)) return undefined;
    const refused = this.#crawlers.lookup(address, (names) => (names.get(crawler)?.until ?? 0) > now)?.get(crawler);
    return refused && { address, until: refused.until, network: { key: refused.key, reason: refused.reason, crawler } };
  }
}
