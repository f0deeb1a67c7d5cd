import { BACK_END_NAMES } from '@bad-ips/core/config/sections/fleet';
import { expect, test } from 'vitest';
import { BACK_ENDS } from '../dist/api/firewall.js';

test('the config offers exactly the back ends that exist, in the order in which auto tries them', () => {
  expect(BACK_ENDS.map(({ name }) => name)).toEqual(BACK_END_NAMES);
});
