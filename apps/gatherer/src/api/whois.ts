export { lookUpWhois } from '../whois/look-up.ts';
