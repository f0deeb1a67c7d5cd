import type { Gatherer } from '../gatherer.ts';

export function suspicionOf(_gatherer: Gatherer, _asn: number): number {
  return 0;
}
