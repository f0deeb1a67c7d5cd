export { tokenOf } from '../fleet/token.ts';
