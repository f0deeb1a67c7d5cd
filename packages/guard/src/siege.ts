import { targetOf } from '@bad-ips/core/net/address';
import { declaredName } from '@bad-ips/core/text/declared-name';
import { extensionOf, isAsset, isPageUrl, SERVICE_AGENT } from '@bad-ips/core/text/request-kinds';
import { forbiddenBy, isUnder, loopTest, resolvedPath, wildcard } from '@bad-ips/core/text/urls';

const MAX_TEXT = 2048;

export interface GuardedSiege {
  /** One that this guard does not know fits nothing. */
  pattern: string;
  path: string;
  reason: string;
  until: number;
}

/** The sieges in force, and all that is needed to tell what fits them. */
export interface SiegeList {
  active: GuardedSiege[];
  /** Paths that no siege covers. */
  never: readonly string[];
  traps: readonly string[];
  onceWords: readonly string[];
  robotsTxts: readonly string[];
  /** The addresses and /64s that are no strangers. */
  known?: string[];
}

/** What only a hunter can answer. */
export interface HostKnowledge {
  isKnown(target: string): boolean;
  matchesBadPattern(url: string): boolean;
}

/** Gives the siege that a stranger's request fits. */
export type SiegeTest = (address: string, url: string, agent: string, now: number) => GuardedSiege | undefined;

export function siegeTest(list: SiegeList, host?: HostKnowledge): SiegeTest {
  const known = new Set(list.known);
  const traps = list.traps.map(wildcard);
  const forbidders = list.robotsTxts.map(forbiddenBy);
  const isLoop = loopTest(list.onceWords);

  function fits(pattern: string, url: string, path: string, agent: string): boolean {
    const extension = extensionOf(path, path.length);
    if (isAsset(extension)) return false;
    if (pattern === 'trap') return traps.some((matches) => matches(url));
    if (pattern === 'pattern') return host?.matchesBadPattern(url) ?? false;
    const mark = url.indexOf('?');
    const query = mark < 0 ? '' : url.slice(mark + 1);
    if (!isPageUrl(path, query, extension)) return false;
    if (pattern === 'loop') return isLoop(url, mark < 0 ? url : url.slice(0, mark), query);
    if (pattern === 'forbidden') return forbidders.some((forbids) => forbids(url, declaredName(agent)));
    return pattern === 'page';
  }

  return (address, whole, agent, now) => {
    const url = whole.slice(0, MAX_TEXT);
    const path = resolvedPath(url);
    const siege = list.active.find(
      (each) => each.until > now && isUnder(path, each.path) && fits(each.pattern, url, path, agent),
    );
    if (!siege || list.never.some((part) => isUnder(path, part))) return undefined;
    if (SERVICE_AGENT.test(agent.slice(0, MAX_TEXT))) return undefined;
    const target = targetOf(address);
    return known.has(target) || host?.isKnown(target) ? undefined : siege;
  };
}
