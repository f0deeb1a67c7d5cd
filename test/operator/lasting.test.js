import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Node, sshFailures } from '../support/fleet.js';
import { startGuardedFleet } from '../support/guarded-fleet.js';
import { sayAsSshd, startJournal } from '../support/journal.js';
import { makeHost } from '../support/namespaces.js';
import { describeAsRoot, testSandbox } from '../support/sandbox.js';

/** Gives a host a hosts file of its own, and no other way to resolve a name. */
async function ownNames({ host, dir }, text) {
  const write = (lines) => writeFileSync(join(dir, 'hosts'), `${lines}\n`);
  write(text);
  await host.sh(
    `mount --bind ${dir}/hosts /etc/hosts; echo 'hosts: files' > /run/nss; mount --bind /run/nss /etc/nsswitch.conf`,
  );
  return write;
}

async function lone(name) {
  const sandbox = testSandbox();
  const host = await makeHost(sandbox);
  return Object.assign(new Node(sandbox, name, host), { host });
}

describeAsRoot('host names on the allow list', () => {
  test.each(['hunter', 'up'])('%s follows a name, and keeps its last answer', { timeout: 90_000 }, async (role) => {
    const node = await lone('host');
    const answer = await ownNames(node, '203.0.113.1 office.example\n203.0.113.11 home.example');
    node.configure('[global]\nnever_block_cidrs = office.example\nresolve_interval = 1s');
    await node.start(role);
    await node.command('allow', 'Home.Example');
    expect((await node.attempt('allow', 'typo.example')).stderr).toMatch(/typo\.example does not resolve/);
    const allowed = () =>
      node.query(
        'hunter',
        "SELECT value FROM meta WHERE key = 'resolved' UNION SELECT entry FROM entries WHERE kind = 'allow'",
      );
    answer('203.0.113.2 office.example\n203.0.113.12 home.example');
    await expect
      .poll(() =>
        JSON.stringify(allowed())
          .match(/203\.0\.113\.\d+/g)
          .filter((ip) => !ip.endsWith('2')),
      )
      .toEqual([]);

    answer('');
    await node.daemon.stop();
    await node.start(role);
    await node.daemon.waitFor(/no answer for office\.example/);
    node.log([2, 12, 1, 11].map((last) => sshFailures(`203.0.113.${last}`, 6)).join(''));
    await expect.poll(() => node.blocked()).toEqual(['203.0.113.1', '203.0.113.11']);
    await node.command('allow', '--remove', 'home.example');
    await node.command('block', '203.0.113.12');
  });
});

describeAsRoot('a block without end', () => {
  test('reaches every back end, says so, and can be lifted', { timeout: 120_000 }, async () => {
    const { hub, gatherer, hunters } = await startGuardedFleet(testSandbox(), ['nftables', 'ipset', 'firewalld']);
    const reached = () =>
      Promise.all(
        hunters.map(async ({ host }) => {
          const code = await hub.sh(
            `curl -s -m 1 --noproxy '*' --interface 203.0.113.7 http://${host.address}:9 || echo $?`,
          );
          return { 7: 'refused', 28: 'dropped' }[Number(code)];
        }),
      );
    expect(await gatherer.command('block', '203.0.113.7', '--for', 'forever')).toMatch(/on the fleet for ever\./);
    await expect.poll(reached).toEqual(['dropped', 'dropped', 'dropped']);
    expect(await hunters[0].command('why', '203.0.113.7')).toMatch(/ for ever: /);
    await hunters[0].command('block', '203.0.113.8', '--for', 'forever');
    await expect.poll(() => gatherer.command('list')).toMatch(/203\.0\.113\.8 .* never /);
    await gatherer.command('unblock', '203.0.113.7');
    await expect.poll(reached).toEqual(['refused', 'refused', 'refused']);
  });
});

describeAsRoot('discover = 1', () => {
  test('reads the journal beside named files, and counts a line in both once', { timeout: 60_000 }, async () => {
    const node = await lone('host');
    await startJournal(node.host);
    await node.host.sh('touch /var/log/auth.log');
    await node.configure(`file_sources = ${node.logFile} /var/log/auth.log\ndiscover = 1`).start('hunter');
    const twice = sshFailures('203.0.113.1', 3);
    await node.host.sh(`printf '%s' '${twice}' >> /var/log/auth.log`);
    await sayAsSshd(node.host, (twice + sshFailures('203.0.113.2', 6)).replace(/^.*?\]: /gm, ''));
    node.log(sshFailures('203.0.113.3', 6));
    await expect.poll(() => node.blocked()).toEqual(['203.0.113.2', '203.0.113.3']);
    const rows = JSON.parse((await node.attempt('doctor', '--format', 'json')).stdout);
    expect(rows.find(({ name }) => name === 'sources').detail).toMatch(/^the journal, .*auth\.log/);
  });
});
