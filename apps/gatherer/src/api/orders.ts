export { describeNetwork, listCrawlers, listNetworks, type NetworkRow } from '../networks/list.ts';
export * from '../orders/orders.ts';
export { listBlocks, listObserved } from '../reports/listing.ts';
export { whyOnFleet } from '../reports/why.ts';
