import { expect, test } from 'vitest';
import { Node, sshFailures, startFleet } from '../support/fleet.js';
import { testSandbox } from '../support/sandbox.js';

const [SEEN, ATTACKER] = ['203.0.113.7', '198.51.100.8'];

test("a dry run's evidence is only observed, and blocks nobody on other hosts", async () => {
  const { gatherer, hunters } = await startFleet(testSandbox());
  const [trial, other] = hunters;
  await trial.daemon.stop();
  await trial.start('hunter', '--dry-run');
  trial.log(sshFailures(SEEN, 12));
  for (let host = 100; host < 140; host++) trial.log(sshFailures(`203.0.113.${host}`, 2));
  await expect.poll(() => gatherer.query('gatherer', 'SELECT 1 FROM evidence WHERE weight > 0').length).toBe(92);
  other.log(sshFailures(ATTACKER, 8));
  await other.untilFleetBlocks([ATTACKER]);
  expect(await gatherer.json('list')).toMatchObject({
    blocks: [{ target: ATTACKER }],
    observed: expect.arrayContaining([expect.objectContaining({ target: SEEN, hunters: ['alpha'] })]),
  });
  expect(await trial.json('why', SEEN)).toMatchObject({ blocked: false, observed: [{ target: SEEN }] });
  expect(await gatherer.command('status')).toMatch(/alpha .*dry run/);
});

test('up --dry-run shows its reviews while alone, and only observes once another host has joined', async () => {
  const node = await new Node(testSandbox(), 'host').configure('').start('up', '--dry-run');
  node.log(sshFailures(ATTACKER, 8));
  await node.untilFleetBlocks([ATTACKER]);
  await node.command('enroll', 'mail');
  node.log(sshFailures(SEEN, 8));
  await expect
    .poll(() => node.json('list'))
    .toMatchObject({ blocks: [{ target: ATTACKER }], observed: [{ target: SEEN }] });
});

test.each(['up --dry-run', 'up', 'hunter --dry-run', 'hunter'])(
  'why and list say that nothing is dropped where the hunter only watches: %s',
  async (start) => {
    const node = await new Node(testSandbox(), 'host').configure('').start(...start.split(' '));
    node.log(sshFailures(ATTACKER, 8));
    await expect
      .poll(() => node.json('list'))
      .toMatchObject({
        blocks: [{ target: ATTACKER, watchOnly: true }],
      });
    expect(await node.json('why', ATTACKER)).toMatchObject({ dropped: false, watching: [expect.any(String)] });
    const why = await node.command('why', ATTACKER);
    expect(why).toMatch(/^\S+ is (blocked, but nothing is dropped|not blocked)\.\n +Watching +\S+ only watches/);
    expect(why).not.toMatch(/\d is dropped/);
    const list = await node.attempt('list');
    expect(list.stdout).toMatch(/198\.51\.100\.8 .*(not dropped|dry run)/);
    expect(list.stderr).toContain('only watches');
  },
);

test('mode = observe shows what would have been blocked in the log, the list and the API', async () => {
  const hunterConfig = '[rule:ssh]\nmode = observe';
  const { gatherer, gathererUrl, hunters } = await startFleet(testSandbox(), { hunters: ['alpha'], hunterConfig });
  hunters[0].log(sshFailures(SEEN, 12));
  await hunters[0].daemon.waitFor(/would have blocked 203.0.113.7/);
  for (const node of [hunters[0], gatherer]) {
    await expect.poll(() => node.json('list')).toMatchObject({ blocks: [], observed: [{ target: SEEN }] });
    expect(await node.command('list')).toMatch(/Only observed.*203.0.113.7/s);
  }
  expect(hunters[0].daemon.stderr.match(/would have blocked/g)).toHaveLength(1);
  const headers = { authorization: `Bearer ${(await gatherer.json('dashboard')).token}` };
  const { blocks } = await (await fetch(`${gathererUrl}/api/blocks?view=observed`, { headers })).json();
  expect(blocks).toMatchObject([{ target: SEEN, hunter: 'alpha' }]);
});
