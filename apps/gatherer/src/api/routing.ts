export { type Origin, openRouting } from '../intel/routing/routing.ts';
