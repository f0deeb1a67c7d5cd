import { parseConfig } from '@bad-ips/core/config/load';
import { clientBehind } from '@bad-ips/core/net/forwarded';
import { proxyTest, trustedProxies } from '@bad-ips/core/trust/proxies';
import { expect, test } from 'vitest';

const config = parseConfig('[global]\ntrusted_proxies = 192.0.2.0/24');
const isTrusted = proxyTest(trustedProxies(config));

test.each([
  ['a stranger is not believed', '203.0.113.1', '198.51.100.1', '203.0.113.1'],
  ['what the client wrote is not believed', '192.0.2.1', '198.51.100.1, 203.0.113.1, 192.0.2.2', '203.0.113.1'],
  ['a published proxy is believed', '173.245.48.1', '203.0.113.1:443', '203.0.113.1'],
  ['brackets and a port are dropped', '192.0.2.1', '[2001:DB8::1]:443', '2001:db8::1'],
  ['a hop that is no address ends the walk', '192.0.2.1', '203.0.113.1, unknown', '192.0.2.1'],
])('%s', (_, peer, header, client) => {
  expect(clientBehind(peer, header.split(','), isTrusted)).toBe(client);
});
