import type { Gatherer } from '../gatherer.ts';

/** One row of `status` for each list, outside source and the AI. */
export function reviewStatus(_gatherer: Gatherer): { name: string; on: boolean; detail: string }[] {
  return [];
}
