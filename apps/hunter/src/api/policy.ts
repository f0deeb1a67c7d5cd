export { checkPolicies } from '../policy/check.ts';
