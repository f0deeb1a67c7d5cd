export { createGatherer, type Gatherer, type GathererOptions, openGatherer, scratchGatherer } from '../gatherer.ts';
