export {
  type HunterStatusReport,
  hunterStatus,
  lastDaemonState,
  listAllowed,
  listBlocks,
  listObserved,
} from '../operator/status.ts';
export { whyOnHost } from '../operator/why.ts';
export { readMeta, writeMeta } from '../store/meta.ts';
export { openOrReplaceState, openState } from '../store/state.ts';
