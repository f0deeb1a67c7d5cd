export { adminToken, signInUrl } from '../http/token.ts';
