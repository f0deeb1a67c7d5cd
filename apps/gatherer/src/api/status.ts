export { type HunterCondition, hunterConditions } from '../members/conditions.ts';
export { type GathererStatus, gathererStatus } from '../reports/status.ts';
