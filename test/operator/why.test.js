import { expect, test } from 'vitest';
import { Node, sshFailures, startFleet } from '../support/fleet.js';
import { startGuardedFleet } from '../support/guarded-fleet.js';
import { describeAsRoot, testSandbox } from '../support/sandbox.js';

const [ATTACKER, INSIDE] = ['203.0.113.7', '198.51.100.77'];

test('why, report and the API name each block and allow entry that covers an address', async () => {
  const { gatherer, gathererUrl, hunters } = await startFleet(testSandbox());
  const [alpha, beta] = hunters;
  const { token } = await gatherer.json('dashboard');
  const api = async (path) =>
    (await fetch(`${gathererUrl}/api/${path}`, { headers: { authorization: `Bearer ${token}` } })).json();

  alpha.log(sshFailures(ATTACKER, 8, () => 'root'));
  await gatherer.command('block', '198.51.100.0/24', '--reason', 'spam run');
  await beta.untilFleetBlocks(['198.51.100.0/24', ATTACKER]);
  for (const node of [gatherer, alpha]) {
    const why = await node.json('why', ATTACKER);
    expect(why).toMatchObject({
      blocked: true,
      by: [
        { origin: 'local', hosts: ['alpha'], lift: `bad_ips unblock ${ATTACKER}` },
        { origin: 'review', hosts: 'all' },
      ],
      accounts: [{ name: 'root', failures: 8, logins: 0 }],
    });
    expect(why.lines[0].line).toContain(`for root from ${ATTACKER}`);
  }
  const covered = { blocked: true, by: [{ target: '198.51.100.0/24', reason: 'spam run' }] };
  for (const answer of [
    gatherer.json('why', INSIDE),
    beta.json('why', INSIDE),
    gatherer.json('report', INSIDE),
    beta.json('report', INSIDE),
    api(`address?target=${INSIDE}`),
  ]) {
    expect(await answer).toMatchObject(covered);
  }
  expect(await gatherer.command('report', INSIDE)).not.toContain('not blocked');
  expect(await beta.command('why', INSIDE)).toMatch(/is blocked.*spam run.*bad_ips unblock 198.51.100.0\/24/s);
  expect((await api(`blocks?search=${INSIDE}`)).blocks).toMatchObject([{ target: '198.51.100.0/24' }]);

  await alpha.command('block', '192.0.2.128/25', '192.0.2.9');
  await alpha.command('allow', INSIDE);
  await expect
    .poll(() => gatherer.json('why', INSIDE))
    .toMatchObject({ blocked: true, allowedBy: [{ target: INSIDE, hosts: ['alpha'] }] });
  expect(await alpha.json('why', INSIDE)).toMatchObject({ ...covered, blocked: false });
  expect((await api('blocks?search=192.0.2.9')).blocks).toMatchObject([{ hunter: 'alpha' }]);
  expect(await gatherer.json('why', '192.0.2.200')).toMatchObject({ blocked: true, by: [{ hosts: ['alpha'] }] });
  await gatherer.command('unblock', '192.0.2.128/25');
  await expect.poll(() => gatherer.json('why', '192.0.2.200')).toMatchObject({ blocked: false, by: [] });
});

test('a refused network shows as blocked, and is no longer dropped once drop is off', async () => {
  const node = await new Node(testSandbox(), 'host').configure('[robots]\ndrop = 1').start('up');
  for (let host = 1; host <= 40; host++) node.log(sshFailures(`203.0.113.${host}`, 2));
  const network = (enforcedBy) => ({
    blocked: true,
    by: [{ target: '203.0.113.0/24', origin: 'network', enforcedBy }],
  });
  await expect.poll(() => node.json('why', '203.0.113.200', '--local')).toMatchObject(network('firewall'));
  node.configure('').daemon.child.kill('SIGHUP');
  await expect.poll(() => node.json('why', '203.0.113.200', '--local')).toMatchObject(network('guard'));
  expect(await node.command('report', '203.0.113.200')).toMatch(/blocked on the web.*403 page/s);
});

describeAsRoot('a fleet in which one host drops and one only watches', () => {
  test('why and list tell the two apart', { timeout: 120_000 }, async () => {
    const { gatherer, hunters } = await startGuardedFleet(testSandbox(), ['nftables', 'none']);
    const [dropping, watching] = hunters;
    await gatherer.command('block', ATTACKER);
    await watching.command('block', '198.51.100.0/24');
    await expect
      .poll(async () => (await gatherer.json('list')).blocks.map(({ target, watchOnly }) => [target, watchOnly]).sort())
      .toEqual([
        ['198.51.100.0/24', true],
        [ATTACKER, undefined],
      ]);
    await Promise.all(hunters.map((hunter) => hunter.untilFleetBlocks([ATTACKER])));
    await expect.poll(() => gatherer.json('why', ATTACKER)).toMatchObject({ dropped: true, watching: [watching.name] });
    expect(await gatherer.command('why', ATTACKER)).toMatch(/is blocked\..*every host that does not only watch/s);
    expect(await gatherer.command('why', INSIDE)).toMatch(/but nothing is dropped.*would be dropped/s);
    expect(await dropping.json('why', ATTACKER)).toMatchObject({ blocked: true, dropped: true, watching: [] });
    expect(await watching.json('why', ATTACKER)).toMatchObject({ blocked: true, dropped: false });
  });
});
