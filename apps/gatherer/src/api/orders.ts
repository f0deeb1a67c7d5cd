export { describeNetwork, listNetworks, type NetworkRow } from '../networks/list.ts';
export { listBlocks, listObserved } from '../operator/listing.ts';
export * from '../operator/orders.ts';
export { whyOnFleet } from '../operator/why.ts';
