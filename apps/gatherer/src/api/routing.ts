export { learn } from '../intel/routing/learned.ts';
export { openRouting, type Routing } from '../intel/routing/routing.ts';
