import { isIP } from 'node:net';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { canonicalAddress, targetOf } from '../src/net/address.ts';
import { canonicalPrefix, contains, formatPrefix, prefixAround, subtract, toPrefix } from '../src/net/prefix.ts';

test.each([
  ['203.0.113.7', '203.0.113.7'],
  ['::ffff:203.0.113.7', '203.0.113.7'],
  ['::FFFF:cb00:7107', '203.0.113.7'],
  ['2001:DB8:0:0:1:0:0:1', '2001:db8::1:0:0:1'],
  ['fe80::1%eth0', 'fe80::1'],
  ['203.0.113.07', undefined],
  ['203.0.113', undefined],
  ['2001:db8::1::2', undefined],
  ['host.example', undefined],
])('%s is spelled %s', (text, canonical) => expect(canonicalAddress(text)).toBe(canonical));

test('IPv6 is blocked by /64, and host bits are cleared', () => {
  expect(targetOf('2001:db8:1:2:3:4:5:6')).toBe('2001:db8:1:2::/64');
  expect(['198.51.100.9/24', '198.51.100.9/32', '198.51.100.9/33'].map(canonicalPrefix)).toEqual([
    '198.51.100.0/24',
    '198.51.100.9',
    undefined,
  ]);
});

test('text is an address exactly when Node says so', () => {
  const texts = fc.oneof(fc.ipV4(), fc.ipV6(), fc.stringMatching(/^[0-9a-f:.]{2,20}$/));
  fc.assert(
    fc.property(texts, (text) => (canonicalAddress(text) !== undefined) === (isIP(text) !== 0)),
    { seed: 1, numRuns: 3000 },
  );
});

test('holes take out exactly their own addresses', () => {
  const whole = toPrefix('198.51.100.0/24');
  const at = (offset, length) => prefixAround(4, whole.first + BigInt(offset), length);
  const holes = fc.array(fc.tuple(fc.nat(255), fc.integer({ min: 25, max: 32 })).map((each) => at(...each)));
  const covered = (cut, offset) => {
    const holding = (prefixes) => prefixes.filter((each) => contains(each, at(offset, 32))).map(formatPrefix);
    return holding(subtract(whole, cut)).length === (holding(cut).length > 0 ? 0 : 1);
  };
  fc.assert(fc.property(holes, fc.nat(255), covered), { seed: 1, numRuns: 500 });
});
