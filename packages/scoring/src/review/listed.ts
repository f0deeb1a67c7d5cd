import type { Factor } from './factor.ts';

/** Lists feed one another, so two listings are not two witnesses: the highest counts. */
export function listedFactors(lists: readonly { list: string; points: number }[]): Factor[] {
  if (lists.length === 0) return [];
  const names = [...new Set(lists.map(({ list }) => list))];
  const detail = `It is on the list${names.length > 1 ? 's' : ''} ${names.join(', ')}.`;
  return [{ name: 'listed', points: Math.max(...lists.map(({ points }) => points)), detail }];
}
