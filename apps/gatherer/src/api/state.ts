export { createGatherer, type Gatherer, type GathererOptions, openGatherer, scratchGatherer } from '../gatherer.ts';
export { readStrayOrders } from '../store/stray-orders.ts';
