import { endpoint } from '../fields.ts';

export const bouncers = {
  listen: endpoint(
    'off',
    "The HOST:PORT at which the hunter serves its blocks to CrowdSec's clients and as a plain list, or off.",
  ),
};
