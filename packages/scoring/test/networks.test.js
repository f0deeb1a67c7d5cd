import { forbiddenBy } from '@bad-ips/core/text/urls';
import { kindOfNetwork } from '@bad-ips/scoring/networks/network-kind';
import { expect, test } from 'vitest';

test("reads robots.txt's rules for every robot, and for one", () => {
  const forbids = forbiddenBy(
    'User-agent: one\nDisallow: /\n\nUser-agent: *\nUser-agent: two\nDisallow: /search # slow\nAllow: /search/help\nDisallow: /*.pdf$\nDisallow:',
  );
  const urls = ['/', '/search?q=1', '/search/help', '/a/b.pdf', '/a/b.pdf.html'];
  expect(urls.filter((url) => forbids(url))).toEqual(['/search?q=1', '/a/b.pdf']);
  expect(urls.filter((url) => forbids(url, 'one'))).toEqual(urls);
});

test.each([
  [{ name: 'Example Hosting', size: 2 ** 20 }, 'hosting'],
  [{ name: 'Example Hosting', class: 'Eyeball' }, 'consumer'],
  [{ name: 'Example Broadband' }, 'consumer'],
  [{ name: 'Example', size: 2 ** 22 }, 'consumer'],
  [{ name: 'Example', class: 'Content', size: 2 ** 24 }, 'cloud'],
  [{ name: 'Example' }, 'unknown'],
])('%o is %s', (facts, kind) => {
  expect(kindOfNetwork({ asn: 64500, size: 256, ...facts })).toBe(kind);
});
