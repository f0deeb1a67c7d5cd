// The time of one look-up, from text, among 1,000,000 prefixes. Half of the look-ups aim at a prefix.

import { formatAddress, prefixAround, sizeOf } from '@bad-ips/core/net/prefix';
import { PrefixTable } from '@bad-ips/core/net/prefix-table';
import { random } from './random.js';

const COUNT = 1_000_000;
const LOOKUPS = 100_000;

const word = () => BigInt(random(65536) * 65536 + random(65536));
const FAMILIES = [
  { family: 4, address: word, length: () => (random(2) ? 24 : 18 + random(15)) },
  {
    family: 6,
    address: () => (1n << 125n) | (word() << 93n) | (word() << 61n) | word(),
    length: () => (random(2) ? 48 : 32 + random(33)),
  },
];

for (const { family, address, length } of FAMILIES) {
  const table = new PrefixTable();
  const targets = [];
  for (let i = 0; i < COUNT; i++) {
    const prefix = prefixAround(family, address(), length());
    table.set(prefix, i);
    if (targets.length < LOOKUPS) targets.push(prefix.first + sizeOf(prefix) - 1n, address());
  }
  const texts = JSON.parse(JSON.stringify(targets.map((value) => formatAddress(family, value))));
  const rounds = [0, 1, 2, 3, 4].map(() => {
    const start = process.cpuUsage();
    for (let i = 0; i < LOOKUPS; i++) {
      if (table.lookup(texts[i]) === undefined && i % 2 === 0) throw new Error(`${texts[i]} was not found`);
    }
    const { user, system } = process.cpuUsage(start);
    return (user + system) / LOOKUPS;
  });
  console.log(
    `IPv${family}: ${rounds.sort((a, b) => a - b)[2].toFixed(2)} µs of processor time a look-up (median of 5 rounds)`,
  );
}
