import { openDatabase } from '@bad-ips/core/platform/database';
import { Replica } from '@bad-ips/core/platform/replica';
import { expect, test } from 'vitest';

const ENTRIES = 'CREATE TABLE entries (kind, key, until, entry, PRIMARY KEY (kind, key))';

test.each([0, 200])('the latest lift around a target is found among %i others', (others) => {
  const entries = new Replica(openDatabase(':memory:', [ENTRIES]), () => 100);
  const lift = (key, at, until = 200) => entries.apply({ op: 'put', entry: { kind: 'lift', key, at, until } });
  for (let i = 0; i < others; i++) lift(`192.0.2.${i}`, 99);
  lift('203.0.113.0/24', 10);
  lift('203.0.113.7', 20);
  lift('203.0.0.0/16', 30, 100);
  lift('2001:db8::/32', 40);
  const targets = ['203.0.113.7', '203.0.113.8', '2001:db8:0:7::/64', '198.51.100.1'];
  expect(targets.map((target) => entries.liftedAt(target))).toEqual([20, 10, 40, 0]);
});
