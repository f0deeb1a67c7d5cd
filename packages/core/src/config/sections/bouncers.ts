import { endpoint } from '../fields.ts';

export const bouncers = {
  listen: endpoint('off', "Where the hunter serves its blocks to CrowdSec's bouncers and as a plain list, or off."),
};
