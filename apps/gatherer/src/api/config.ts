export { checkGathererConfig } from '../check.ts';
