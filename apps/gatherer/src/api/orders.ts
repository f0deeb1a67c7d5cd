export { describeNetwork, listCrawlers, listNetworks, type NetworkRow } from '../networks/list.ts';
export { listSieges } from '../networks/sieges.ts';
export * from '../orders/orders.ts';
export { listBlocks, listObserved } from '../reports/listing.ts';
export { whyOnFleet } from '../reports/why.ts';
