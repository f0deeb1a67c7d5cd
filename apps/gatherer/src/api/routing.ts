export { type Origin, openRouting } from '../routing/routing.ts';
