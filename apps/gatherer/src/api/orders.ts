export { describeNetwork, listNetworks, type NetworkRow } from '../networks/list.ts';
export { listBlocks, listObserved } from '../reports/listing.ts';
export * from '../orders/orders.ts';
export { whyOnFleet } from '../reports/why.ts';
