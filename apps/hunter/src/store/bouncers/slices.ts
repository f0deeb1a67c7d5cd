import { setImmediate as yieldToOthers } from 'node:timers/promises';

export const SLICE = 1000;

/** Hands out a long list in parts, with a pause after each, so that work on it delays no block. */
export async function* slicesOf<Item>(items: readonly Item[]): AsyncIterable<Item[]> {
  for (let start = 0; start < items.length; start += SLICE) {
    if (start > 0) await yieldToOthers();
    yield items.slice(start, start + SLICE);
  }
}
