import { appendFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { Node, sshFailures } from '../support/fleet.js';
import { startGuardedFleet } from '../support/guarded-fleet.js';
import { sayAsSshd, startJournal } from '../support/journal.js';
import { makeHost, makeNetwork } from '../support/namespaces.js';
import { BAD_IPS } from '../support/processes.js';
import { describeAsRoot, testSandbox } from '../support/sandbox.js';

const [ATTACKER, BYSTANDER] = ['203.0.113.7', '203.0.113.8'];
const SSH = 'ssh -F /dev/null -o StrictHostKeyChecking=no -o UserKnownHostsFile=/dev/null -o ConnectTimeout=2';

/** A real sshd that writes to the file that the hunter follows. */
async function startSshd({ host, dir }, port = 22) {
  await host.sh(`mkdir /run/sshd; ssh-keygen -q -t ed25519 -N '' -f ${dir}/key
    mount -t tmpfs none /var/log`);
  writeFileSync(
    join(dir, 'sshd_config'),
    `Port ${port}\nHostKey ${dir}/key\nPidFile none\nUsePAM no\nPasswordAuthentication yes\n`,
  );
  // From OpenSSH 9.8 on, sshd itself would hang up on a recent guesser. Earlier ones refuse the setting.
  if (/^persourcepenalties /m.test(await host.sh(`/usr/sbin/sshd -T -f ${dir}/sshd_config`))) {
    appendFileSync(join(dir, 'sshd_config'), 'PerSourcePenalties no\n');
  }
  host.start(['/usr/sbin/sshd', '-D', '-f', `${dir}/sshd_config`, '-E', `${dir}/auth.log`]);
  await expect.poll(() => readFileSync(join(dir, 'auth.log'), 'utf8')).toMatch(/listening/);
}

describeAsRoot('end to end', () => {
  test('an ssh attack on one host is blocked on both, and unblock opens both', { timeout: 180_000 }, async () => {
    const { hub, gatherer, hunters } = await startGuardedFleet(testSandbox(), ['nftables', 'firewalld'], {
      prepare: startSshd,
    });
    const reached = (from) =>
      Promise.all(
        hunters.map(async ({ host }) => {
          const answer = await hub.sh(`${SSH} -b ${from} -o BatchMode=yes root@${host.address} 2>&1 || true`);
          return /Permission denied/.test(answer) ? 'sshd' : /timed out/.test(answer) && 'nothing';
        }),
      );
    const guess = (user) =>
      hub.sh(`timeout 6 sshpass -p wrong ${SSH} -b ${ATTACKER} ${user}@${hunters[0].host.address} || true`);
    await Promise.all(['admin', 'oracle', 'test', 'pi', 'ubnt', 'guest'].map(guess));
    await hunters[1].untilFleetBlocks([ATTACKER]);
    await expect.poll(() => reached(ATTACKER)).toEqual(['nothing', 'nothing']);
    await expect.poll(() => reached(BYSTANDER)).toEqual(['sshd', 'sshd']);

    await gatherer.command('unblock', ATTACKER);
    await expect.poll(() => reached(ATTACKER)).toEqual(['sshd', 'sshd']);
  });

  test('a stranger who mistypes one account loses only the port of sshd', { timeout: 180_000 }, async () => {
    const sandbox = testSandbox();
    const { hub, addHost } = await makeNetwork(sandbox);
    const host = await addHost('host');
    const node = new Node(sandbox, 'host', host);
    await host.sh(`cp /etc/passwd /run/passwd; echo 'fay:*:4321:4321::/:/bin/sh' >> /run/passwd
      mount --bind /run/passwd /etc/passwd`);
    await node.configure('firewall = nftables').start('hunter');
    // After the hunter, which so has not seen the port before the block.
    await startSshd({ host, dir: node.dir }, 2222);
    const [inside, outside] = [host.agent(), hub.agent()];
    for (const port of [22, 443]) await inside('serve', port);
    const ports = ['22/tcp', '443/tcp', '2222/tcp'];
    const openTo = (from) => outside('openTo', from, host, ports);

    for (const pause of [4000, 6500, 3000, 5000, 0]) {
      await hub.sh(`timeout 6 sshpass -p wrong ${SSH} -p 2222 -b ${ATTACKER} fay@${host.address} || true`);
      await sleep(pause);
    }
    const block = { target: ATTACKER, service: 'ssh', scope: 'service', ports: ['2222/tcp'] };
    await expect.poll(() => node.json('list')).toMatchObject({ blocks: [block] });
    await expect.poll(() => openTo(ATTACKER)).toEqual(['22/tcp', '443/tcp']);
    expect(await openTo(BYSTANDER)).toEqual(ports);
    expect(await node.command('why', ATTACKER)).toMatch(/blocked at ssh only.*ports of ssh \(2222\/tcp\)/s);

    await node.daemon.stop();
    await host.sh('nft flush ruleset');
    await node.start('hunter');
    expect(await openTo(ATTACKER)).toEqual(['22/tcp', '443/tcp']);
    await node.daemon.stop();
    await node.command('unblock', ATTACKER);
    expect(await openTo(ATTACKER)).toEqual(ports);
  });

  test('up finds the log and blocks, or without the right only watches', async () => {
    const host = await makeHost(testSandbox());
    await host.sh('mount -t tmpfs none /var/log; mount -t tmpfs none /var/lib; touch /var/log/auth.log');
    await host.sh(`printf '[global]\\noffline = 1\\n' > /run/offline.conf`);
    const up = (...before) => host.start([...before, ...BAD_IPS, 'up', '--config', '/run/offline.conf']);
    const daemon = up();
    await daemon.waitFor(/following \/var\/log\/auth.log.*blocking with nftables/s);
    await host.sh(`printf '%s' '${sshFailures(ATTACKER, 8)}' >> /var/log/auth.log`);
    await expect.poll(() => host.sh('nft list ruleset')).toContain(ATTACKER);
    await host.sh(`${BAD_IPS.join(' ')} pause`);
    await expect.poll(() => host.sh('nft list ruleset')).not.toContain(ATTACKER);
    await host.sh(`${BAD_IPS.join(' ')} resume`);
    await expect.poll(() => host.sh('nft list ruleset')).toContain(ATTACKER);
    expect(await daemon.stop()).toBe(0);

    await host.sh(`${BAD_IPS.join(' ')} allow --local ${ATTACKER}`);
    expect(await host.sh('nft list ruleset')).not.toContain(ATTACKER);
    await up('setpriv', '--bounding-set', '-net_admin').waitFor(/only watching: no right.*hunter ready/s);
  });

  test('the journal is followed from its cursor, and a local user cannot fake sshd in it', async () => {
    const host = await makeHost(testSandbox());
    await startJournal(host);
    const say = (ip, count, user) => sayAsSshd(host, sshFailures(ip, count).replace(/^.*?\]: /gm, ''), user);
    const start = async () => {
      const daemon = host.start([...BAD_IPS, 'hunter']);
      await daemon.waitFor(/following journal.*hunter ready/s);
      return daemon;
    };
    await (await start()).stop();
    await say(BYSTANDER, 8, 'setpriv --reuid 1234 --regid 1234 --clear-groups');
    const daemon = await start();
    await say(ATTACKER, 3);
    await expect.poll(() => host.sh(`${BAD_IPS.join(' ')} status`)).toMatch(/journal: 11 lines/);
    await daemon.stop();
    await say(ATTACKER, 2);
    await start();
    await expect.poll(() => host.sh('nft list ruleset')).toContain(ATTACKER);
    expect(await host.sh('nft list ruleset')).not.toContain(BYSTANDER);

    await host.sh(`mount -t tmpfs none /run/log/journal; touch /var/log/auth.log
      printf '[global]\\nstate_dir = /var/lib/other\\n[hunter]\\nlisten = off\\n' > /run/other.conf`);
    const unreadable = host.start([...BAD_IPS, 'hunter', '--dry-run', '--config', '/run/other.conf']);
    await unreadable.waitFor(/following \/var\/log\/auth.log/);
    expect(unreadable.stderr).not.toContain('following journal');
  });
});
