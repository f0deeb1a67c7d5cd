export { lookUpWhois } from '../intel/whois/look-up.ts';
