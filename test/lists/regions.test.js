import { expect, test } from 'vitest';
import { sshFailures } from '../support/fleet.js';
import { subscribedFleet } from './subscribed-fleet.js';

// These addresses are only looked up, in the data that ships with the product.
const [IN_ICELAND, IN_ICELAND_6, IN_AS15169] = ['130.208.1.1', '2a00:c88::1', '8.8.8.8'];

test('a country is blocked at one service, and an AS is exempt at it', async () => {
  const fleet = await subscribedFleet(
    '[list:north]\ncountries = is\nservice = ssh\n[list:staff]\nasns = AS15169\nservice = ssh\naction = exempt',
  );
  await fleet.refresh();
  for (const address of [IN_ICELAND, IN_ICELAND_6]) {
    const [onFleet, onHost] = fleet.whys(address);
    expect(onFleet).toMatchObject({ blocked: true, by: [{ list: 'north', scope: 'service', service: 'ssh' }] });
    expect(onHost.by).toMatchObject([{ ports: ['22/tcp'] }]);
    expect(fleet.guard.policy.refusalOf(address, '/')).toBeUndefined();
  }
  const atOnePort = await fleet.inFirewall();
  fleet.host.desired.useListening({ ssh: ['22/tcp', '2222/tcp'] });
  expect(await fleet.inFirewall()).toBe(2 * atOnePort);

  const lines = [IN_AS15169, '203.0.113.7'].flatMap((ip) =>
    sshFailures(ip, 6, () => 'root')
      .trim()
      .split('\n'),
  );
  await fleet.play(lines.map((text) => ({ at: fleet.now, source: 'auth.log', text })));
  expect([...new Set(fleet.host.blocks().map(({ target }) => target))]).toEqual(['203.0.113.7']);
}, 60_000);
