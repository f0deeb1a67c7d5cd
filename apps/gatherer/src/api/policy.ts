export { applyPolicy, type PolicyResult, proposedPolicies, undoPolicy } from '../orders/policy.ts';
