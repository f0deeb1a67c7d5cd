import type { Log } from '@bad-ips/core/platform/log';
import { OutsideClient } from '@bad-ips/core/platform/outside-client';
import { every, type Service, ServiceGroup } from '@bad-ips/core/platform/service';
import { HOUR, MINUTE, SECOND } from '@bad-ips/core/text/duration';
import { PUBLISHED_RANGES } from '@bad-ips/core/trust/published-ranges';
import { CAUSES } from '@bad-ips/scoring/networks/visitor';
import { Counter, Gauge, type Registry } from 'prom-client';
import { refreshRouting } from '../intel/routing/downloads.ts';
import type { State } from '../store/state.ts';
import { refreshAiCrawlers } from './ai-crawlers.ts';
import { checkClaims, createResolver } from './engine-claims.ts';
import { refreshRanges } from './ranges.ts';
import type { UnknownParts } from './unknown.ts';
import { resolveUnknown } from './unknown.ts';
import type { JudgementParts } from './verdicts.ts';
import { ScopeJudgement } from './verdicts.ts';
import { forgetOldTraffic, sitesByHunter } from './visitors.ts';

const ROUND = 250;
/** Ingest shares the thread, so a round stops after this long, and any work rests this many times its own length. */
const ROUND_BUDGET = 40;
const REST = 20;

type NetworkParts = Pick<State, 'engineClaims' | 'paces'> & JudgementParts & UnknownParts;

/** Gives a function that judges the scopes with news, and says how many blocks it started. */
export function createJudging(parts: NetworkParts): () => number {
  const { feed, visitors } = parts;
  const resting = new Map<string, number>();
  let sites: ReturnType<typeof sitesByHunter> = new Map();
  let sitesDue = 0;
  const restAfter = (start: number): number => start + (performance.now() - start) * REST;

  return () => {
    const began = performance.now();
    for (const [scope, until] of resting) if (until <= began) resting.delete(scope);
    const due = visitors.someUnjudged().filter(({ scope }) => !resting.has(scope));
    if (due.length === 0) return 0;
    if (began >= sitesDue) {
      sites = sitesByHunter(parts);
      sitesDue = began + (performance.now() - began) * REST * 10;
    }
    return feed.transact(() => {
      const deadline = performance.now() + ROUND_BUDGET;
      let started = 0;
      for (const scope of due) {
        const start = performance.now();
        if (start > deadline) break;
        visitors.markJudged(scope.scope);
        started += new ScopeJudgement(parts, scope, sites).carryOut();
        resting.set(scope.scope, Math.min(restAfter(start), start + 5 * SECOND));
      }
      return started;
    });
  };
}

/** The downloads keep their own schedule; this only asks whether one is due. */
function atStartAndEvery(name: string, log: Log, task: () => Promise<void>): Service {
  let due = 0;
  return every(ROUND, name, log, async () => {
    if (performance.now() < due) return;
    due = performance.now() + HOUR;
    await task();
  });
}

export async function startNetworks(parts: NetworkParts, registry: Registry): Promise<Service> {
  const { config, feed, log, meta, networkBlocks } = parts;
  const resolver = createResolver(config);
  feed.transact(() => {
    for (const entry of PUBLISHED_RANGES) if (!meta.get(`ranges of ${entry.key}`)) feed.put(entry);
    // A network that was dropped under an earlier config is only refused from now on.
    const { drop, drop_guessing } = config.robots;
    for (const entry of drop ? [] : parts.entries.list('network')) {
      if (entry.drop && !(drop_guessing && entry.reason.startsWith(CAUSES.guess))) feed.put({ ...entry, drop: false });
    }
  });

  const registers = [registry];
  const started = new Counter({ name: 'bad_ips_network_blocks_total', help: 'Network blocks started.', registers });
  new Gauge({
    name: 'bad_ips_networks_blocked',
    help: 'ASes and prefixes that the guard refuses.',
    registers,
    collect() {
      this.set(networkBlocks.countInForce());
    },
  });

  const group = new ServiceGroup();
  const client = new OutsideClient(config);
  const judgeNews = createJudging(parts);
  group.add(every(ROUND, 'judging networks', log, () => started.inc(judgeNews())));
  group.add(every(MINUTE, 'forgetting old traffic', log, () => forgetOldTraffic(parts)));
  group.add(every(SECOND, 'verifying crawlers', log, () => checkClaims(parts, resolver, client.signal)));
  group.add(every(SECOND, 'looking up unknown addresses', log, () => resolveUnknown(parts, client)));
  group.add(atStartAndEvery('downloading routes', log, () => refreshRouting(parts, client)));
  group.add(atStartAndEvery('downloading crawler and proxy ranges', log, () => refreshRanges(parts, client)));
  group.add(atStartAndEvery("downloading AI crawlers' ranges", log, () => refreshAiCrawlers(parts, client)));
  group.add({
    stop() {
      resolver.cancel();
      return client.stop();
    },
  });
  return group;
}
