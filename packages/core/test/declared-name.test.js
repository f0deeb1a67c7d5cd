import { DECLARED_NAME, declaredName } from '@bad-ips/core/text/declared-name';
import fc from 'fast-check';
import { expect, test } from 'vitest';

const CHROME =
  'Mozilla/5.0 (Linux; Android 13; Phone) AppleWebKit/537.36 (KHTML, like Gecko) Chrome/120.0 Safari/537.36';

test.each([
  ['Mozilla/5.0 (compatible; ExampleBot/7.0; +http://example.org/robot/)', 'examplebot'],
  [`${CHROME} (compatible; Surveyor/2)`, 'surveyor'],
  [`${CHROME}; 99Spider`, '99spider'],
  [`${CHROME} Lookout/1.2 (+https://example.org/bot.html)`, 'lookout'],
  [`${CHROME} (+https://example.org/about)`, 'example.org'],
  ['Example web spider/4.0', 'example'],
  ['research-project (mailto:ann@example.org)', 'research-project'],
  [`${'x'.repeat(90)}bot`, 'x'.repeat(40)],
  [CHROME, undefined],
  [CHROME.replace('Phone', 'CUBOT X30'), undefined],
  ['Mozilla/4.0 (compatible; MSIE 8.0; Windows NT 6.1; Trident/4.0)', undefined],
  ['python-requests/2.31.0', undefined],
  [`${' '.repeat(600)}LateBot`, undefined],
])('%s declares %s', (agent, name) => {
  expect(declaredName(agent)).toBe(name);
});

test('any text gives a name that the gatherer accepts, or none', () => {
  const piece = fc.oneof(
    fc.string({ unit: 'binary' }),
    fc.constantFrom('bot', 'compatible; ', 'http://', '@', 'a.b', '/1'),
  );
  fc.assert(
    fc.property(fc.array(piece), (pieces) => {
      expect(declaredName(pieces.join('')) ?? 'none').toMatch(DECLARED_NAME);
    }),
  );
});
