import { setImmediate as yieldToOthers } from 'node:timers/promises';
import { ListIndex } from '@bad-ips/core/net/list-index';
import type { OutsideClient } from '@bad-ips/core/platform/outside-client';
import type { Factor } from '@bad-ips/scoring/review/confidence';
import { listedFactors } from '@bad-ips/scoring/review/listed';
import type { State } from '../../store/state.ts';
import { type Copy, fetchCopy, readCopy } from './copy.ts';
import { partsOf } from './parts.ts';
import { type Subscription, subscriptionsOf } from './settings.ts';

/** The lists that add points. They stay on the gatherer, in memory, so that a review reads no file. */
export class ListScores {
  readonly #lists = new Map<string, { points: number; until: number; index: ListIndex<ScoredPart> }>();

  async use({ name, points }: Subscription, { prefixes, until }: Copy): Promise<void> {
    const index = new ListIndex<ScoredPart>();
    for (const part of partsOf(name, prefixes)) {
      index.set(part.key, part);
      await yieldToOthers();
    }
    this.#lists.set(name, { points, until, index });
  }

  /** For a command, which has no daemon to do it. */
  async load({ config, log }: Pick<State, 'config' | 'log'>, client: OutsideClient): Promise<void> {
    const load = async (list: Subscription): Promise<void> => {
      const failure = await fetchCopy(list, client);
      if (failure) log.warn(`the list ${list.name} is not up to date: ${failure}`);
      await this.use(list, await readCopy(list));
    };
    await Promise.all(
      subscriptionsOf(config)
        .filter(({ action }) => action === 'score')
        .map(load),
    );
  }

  factors(ip: string): Factor[] {
    const holding = [...this.#lists].filter(
      ([, { until, index }]) => until > Date.now() && index.holding(ip).length > 0,
    );
    return listedFactors(holding.map(([list, { points }]) => ({ list, points })));
  }
}

type ScoredPart = ReturnType<typeof partsOf>[number];

export interface WithListScores {
  listScores: ListScores;
}
