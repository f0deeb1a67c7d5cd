import type { GathererStatus } from '@bad-ips/gatherer/api/status';
import { someOf } from '../terminal/print.ts';

export function describeDifferences(hunters: GathererStatus['hunters']): string {
  const odd = hunters
    .filter(({ differs }) => differs.length > 0)
    .map(({ name, differs }) => `${name} (${differs.join(', ')})`);
  return odd.length > 0 ? `${someOf(odd)}; see bad_ips policy show` : 'none';
}
