export { type HunterCondition, hunterConditions } from '../fleet/members.ts';
export { type GathererStatus, gathererStatus } from '../operator/status.ts';
