export { handOver } from '../operator/handover.ts';
export * from '../operator/orders.ts';
