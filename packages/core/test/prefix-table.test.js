import { contains, formatPrefix, parsePrefix, prefixAround } from '@bad-ips/core/net/prefix';
import { PrefixTable } from '@bad-ips/core/net/prefix-table';
import fc from 'fast-check';
import { expect, test } from 'vitest';

// Few bits vary, so that the prefixes often nest.
const prefixes = (family, bits, mask) =>
  fc
    .tuple(fc.bigInt(0n, 2n ** BigInt(bits) - 1n), fc.oneof(fc.nat(bits), fc.constant(bits)))
    .map(([value, length]) => prefixAround(family, value & mask, length));
const prefix = fc.oneof(prefixes(4, 32, 0x80808081n), prefixes(6, 128, 0x8000_0001_8000_0000_0001_0000_8000_0001n));

test('finds the narrowest prefix that holds the target', () => {
  const property = fc.property(fc.array(prefix, { maxLength: 60, size: 'max' }), prefix, (entries, target) => {
    const table = new PrefixTable();
    for (const entry of entries) table.set(entry, formatPrefix(entry));
    const [narrowest] = entries.filter((entry) => contains(entry, target)).sort((a, b) => b.length - a.length);
    expect(table.lookup(formatPrefix(target))).toBe(narrowest && formatPrefix(narrowest));
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});

test('reads IPv6 text as the full parser does', () => {
  const parts = fc.array(fc.constantFrom('1', 'fe', 'fe', '0', '', '12345', 'A'), { maxLength: 10, size: 'max' });
  const property = fc.property(parts, (groups) => {
    const text = groups.join(':');
    const parsed = parsePrefix(text);
    const table = new PrefixTable();
    table.set(parsed ?? parsePrefix('::/0'), true);
    expect(table.lookup(text)).toBe(parsed && true);
  });
  fc.assert(property, { seed: 1, numRuns: 2000 });
});
