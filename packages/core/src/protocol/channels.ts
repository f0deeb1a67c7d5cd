/** Every name in Redis. The ACL rules of hunters and workers are built from these. */
export const QUEUE_PREFIX = 'badips';
export const EVIDENCE_QUEUE = 'evidence';
/** Workers may use every queue whose name starts with this. */
export const REVIEW_QUEUE = 'review';
export const FEED_STREAM = 'badips:feed';

export function inboxOf(hunter: string): string {
  return `badips:inbox:${hunter}`;
}

/** Where a stream's messages are pushed. Redis's numbered databases share their channels, so the name holds the fleet's key. */
export function channelOf(stream: string, gathererKey: string): string {
  return `${stream}@${gathererKey}`;
}

/** Pushed in place of feed messages that hunters should fetch at their own pace. */
export const LOOK_IN_STREAM = '';

export function snapshotPageKey(digest: string): string {
  return `badips:snapshot:${digest}`;
}

/** Starts with the hunter's name, so that its Redis user can write its own jobs and no others. */
export function jobIdOf(hunter: string, nonce: string): string {
  return `${hunter}@${nonce}`;
}
