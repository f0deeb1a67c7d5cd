import { join } from 'node:path';
import { loadConfig } from '@bad-ips/core/config/load';
import { seal, signingKey } from '@bad-ips/core/protocol/signing';
import { parseToken } from '@bad-ips/core/protocol/token';
import Sqlite from 'better-sqlite3';
import { expect, test } from 'vitest';
import { openGatherer } from '../../apps/gatherer/dist/gatherer.js';
import { Node, sshFailures, startFleet } from '../support/fleet.js';
import { accusation, batchOf, connect } from '../support/messages.js';
import { makeNetwork } from '../support/namespaces.js';
import { badIps } from '../support/processes.js';
import { describeAsRoot, testSandbox } from '../support/sandbox.js';

/** 203.0.113.7, .8 and .9, and 10.0.0.1. */
const [ATTACKER, NEIGHBOUR, ALLOWED, PRIVATE] = ['cb00:7107', 'cb00:7108', 'cb00:7109', 'a00:1'].map(
  (ipv4) => `64:ff9b::${ipv4}`,
);
const TEREDO = '2001:0:c000:201:0:1:34ff:8ef8';
const WIDE = '64:ff9b::/64';

test('scan blocks such clients one by one, and never as a network', async () => {
  const crowd = Array.from({ length: 40 }, (_, i) => [
    `64:ff9b::c633:64${(i + 16).toString(16)}`,
    `64:ff9b:1:${i + 1}::1`,
    `2001:0:c000:${i + 1}::1`,
  ]).flat();
  const probes = (ip) => `${ip} - - [03/Mar/2025:11:00:05 +0100] "GET /.env HTTP/1.1" 404 1 "-" "x"\n`.repeat(20);
  const input = [...crowd, PRIVATE].map(probes).join('');
  const { stdout } = await badIps(['--config', '/dev/null', 'scan', '--format', 'json', '-'], { input });
  const { blocks, networks } = JSON.parse(stdout);
  expect(blocks.map(({ target }) => target).sort()).toEqual(crowd.sort());
  expect(networks).toEqual([]);
});

test("an earlier version's wide blocks neither spread nor outlive the upgrade, but an operator's do", async () => {
  const sandbox = testSandbox();
  const { gatherer, hunters } = await startFleet(sandbox, { hunters: ['alpha'] });
  const [alpha] = hunters;
  const token = parseToken((await gatherer.command('enroll', 'older')).trim(), 'hunter');
  const events = accusation(ATTACKER).map((event) => (event.type === 'block' ? { ...event, target: WIDE } : event));
  events.push({ type: 'traffic', at: Date.now(), totals: { visitors: [WIDE, '192.0.2.9'].map((ip) => [ip, [1]]) } });
  const message = seal(signingKey(token.keys), 'batch', batchOf('older', events));
  await connect(sandbox, token.redis).queue.add('batch', { from: 'older', message }, { jobId: 'older@1' });
  await alpha.untilFleetBlocks([ATTACKER]);
  expect(gatherer.query('gatherer', 'SELECT target FROM visitors')).toEqual([{ target: '192.0.2.9' }]);

  const given = '64:ff9b:1::/64';
  await gatherer.command('block', given);
  await alpha.untilFleetBlocks([ATTACKER, given]);
  await Promise.all([gatherer.daemon.stop(), alpha.daemon.stop()]);
  const stored = openGatherer({ config: loadConfig(gatherer.configFile), log: console });
  const entry = { ...stored.entries.get('block', ATTACKER), key: WIDE };
  const { until } = entry;
  stored.feed.put(entry);
  stored.feed.put({ kind: 'network', key: '2001::/32', prefixes: ['2001::/32'], until, reason: 'x', drop: true });
  stored.close();
  const db = new Sqlite(join(alpha.stateDir, 'hunter/hunter.db'));
  db.prepare("INSERT INTO entries VALUES ('block', ?, ?, ?)").run(WIDE, until, JSON.stringify(entry));
  const own = db.prepare("INSERT INTO blocks (target, service, reason, at, until, count) VALUES (?, ?, 'x', 1, ?, 1)");
  own.run('2001:0:c000:201::/64', 'ssh', until);
  own.run('2001:0:c000:202::/64', 'manual', until);
  db.close();
  await alpha.start();
  expect(await alpha.blocked()).toEqual(['2001:0:c000:202::/64', given, ATTACKER]);
  await gatherer.start();
  expect(gatherer.fleetBlocks()).toEqual([given, ATTACKER]);
  expect(gatherer.query('gatherer', "SELECT key FROM entries WHERE kind = 'network'")).toEqual([]);
});

describeAsRoot('in the kernel and the guard', () => {
  test.each(['nftables', 'ipset'])('%s drops the one client, and spares an allowed IPv4 address', async (firewall) => {
    const sandbox = testSandbox();
    const { hub, addHost } = await makeNetwork(sandbox);
    await hub.sh('for range in 64:ff9b::/96 2001::/32; do ip route add local $range dev lo; done');
    const host = await addHost('host');
    const node = new Node(sandbox, 'host', host);
    node.configure(
      `firewall = ${firewall}\n[global]\nnever_block_cidrs = 203.0.113.9\n[guard]\nlisten = 127.0.0.1:9472`,
    );
    await Promise.all([node.start('hunter'), host.agent()('serve')]);
    const internet = hub.agent();
    const reach = () => internet('reach', [ATTACKER, NEIGHBOUR, ALLOWED, PRIVATE, TEREDO, '2001:0:c000:201::1'], host);
    node.log([ALLOWED, PRIVATE, ATTACKER].map((ip) => sshFailures(ip, 5)).join(''));
    await node.command('block', TEREDO);
    await expect.poll(reach).toEqual([NEIGHBOUR, ALLOWED, PRIVATE, '2001:0:c000:201::1']);
    const guard = (ip) =>
      host.sh(`curl -s --noproxy '*' -o /dev/null -w '%{http_code}' -H 'X-Forwarded-For: ${ip}' 127.0.0.1:9472/check`);
    expect(await Promise.all([ATTACKER, NEIGHBOUR].map(guard))).toEqual(['403', '204']);

    await node.command('block', WIDE);
    await expect.poll(reach).toEqual([ALLOWED, PRIVATE, '2001:0:c000:201::1']);
    expect(await Promise.all([NEIGHBOUR, ALLOWED].map(guard))).toEqual(['403', '204']);
  });
});
