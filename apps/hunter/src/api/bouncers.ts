export { BouncerKeys } from '../store/bouncers/keys.ts';
export { bouncersFile, openBouncers } from '../store/bouncers/open.ts';
