import { writeFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { DAY } from '@bad-ips/core/text/duration';
import { expect, test } from 'vitest';
import { Node } from '../support/fleet.js';
import { startJournal } from '../support/journal.js';
import { makeNetwork } from '../support/namespaces.js';
import { describeAsRoot, testSandbox } from '../support/sandbox.js';

const SSH = 'ssh -F /dev/null -o StrictHostKeyChecking=no -o UserKnownHostsFile=/dev/null -o ConnectTimeout=3';
const [GUESSER, SCANNER, WEB, SHOP, REPEATER, OFFICE, TYPIST] = [1, 2, 3, 4, 5, 6, 7].map((n) => `203.0.113.${n}`);

// fail2ban's action does nothing here, so that only the hunter's blocks reach the kernel.
const jails = (dir) => `[DEFAULT]
ignoreip = 127.0.0.1/8 office.example
banaction = nftables-idle
banaction_allports = nftables-idle
backend = polling
maxretry = 3
bantime = 1h
bantime.increment = true
[sshd]
enabled = true
backend = systemd
mode = aggressive
# journald may not learn the name of a process that ends at once, and here sshd has no unit.
journalmatch = SYSLOG_IDENTIFIER=sshd + SYSLOG_IDENTIFIER=sshd-session
[nginx-http-auth]
enabled = true
logpath = ${dir}/error*.log
[shop]
enabled = true
port = http
logpath = ${dir}/access.log
maxretry = 2
bantime = -1
[coupons]
enabled = true
filter = shop[door=coupon]
port = http
logpath = ${dir}/access.log
maxretry = 1
bantime = 2
bantime.increment = false
[recidive]
enabled = true
logpath = ${dir}/fail2ban.log
maxretry = 2
bantime.increment = false
`;

async function startServices(host, dir) {
  const files = {
    hosts: `${OFFICE} office.example\n127.0.0.1 localhost\n`,
    sshd_config: `HostKey ${dir}/key\nPidFile none\nUsePAM no\nPasswordAuthentication yes\n`,
    htpasswd: 'ann:{PLAIN}right\n',
    'nginx.conf': `daemon off; user root; pid ${dir}/nginx.pid; error_log ${dir}/error.log; events {}
      http { access_log ${dir}/access.log; server { listen 80; location /shop { return 402; }
        location /staff { auth_basic staff; auth_basic_user_file ${dir}/htpasswd; } } }`,
  };
  for (const [name, text] of Object.entries(files)) writeFileSync(`${dir}/${name}`, text);
  await host.sh(`mount --bind ${dir}/hosts /etc/hosts
    echo 'hosts: files' > /run/nss; mount --bind /run/nss /etc/nsswitch.conf`);
  await startJournal(host);
  // The real sshd logs to /dev/log, so this host needs a /dev of its own.
  await host.sh(`umount /usr/sbin/sshd; mkdir /run/sshd /run/dev /var/lib/nginx; ssh-keygen -q -t ed25519 -N '' -f ${dir}/key
    mount -t tmpfs none /run/dev; cp -a /dev/null /dev/zero /dev/urandom /dev/random /run/dev
    ln -s /run/systemd/journal/dev-log /run/dev/log; mount --bind /run/dev /dev
    if /usr/sbin/sshd -T -f ${dir}/sshd_config | grep -q '^persourcepenalties '; then echo 'PerSourcePenalties no' >> ${dir}/sshd_config; fi`);
  host.start(['/usr/sbin/sshd', '-D', '-f', `${dir}/sshd_config`]);
  host.start(['nginx', '-e', 'stderr', '-c', `${dir}/nginx.conf`]);
  await expect.poll(() => host.sh('ss -Hltn')).toMatch(/(?=.*:22 )(?=.*:80 )/s);
}

describeAsRoot("beside Debian's fail2ban", () => {
  test('the imported set-up blocks each attacker that fail2ban bans', { timeout: 120_000 }, async () => {
    const sandbox = testSandbox();
    const { hub, addHost } = await makeNetwork(sandbox);
    const host = await addHost('host');
    const node = new Node(sandbox, 'host', host);
    const { dir } = node;
    const from = `${dir}/fail2ban`;
    await startServices(host, dir);
    await host.sh(
      `cp -r /etc/fail2ban ${from}; rm -r ${from}/jail.d; touch ${dir}/fail2ban.log; mkdir ${dir}/badips.d`,
    );
    const files = {
      'jail.local': jails(dir),
      'fail2ban.local': `[DEFAULT]\nlogtarget = ${dir}/fail2ban.log\nsocket = /run/f2b.sock\npidfile = /run/f2b.pid\ndbfile = /run/f2b.db\n`,
      'action.d/nftables-idle.conf': '[Definition]\nactionban = true\n',
      'filter.d/shop.conf': '[Definition]\nfailregex = ^<HOST> .*"POST /shop/<door> [^"]*" 402\n[Init]\ndoor = login\n',
    };
    for (const [name, text] of Object.entries(files)) writeFileSync(`${from}/${name}`, text);
    await host.start(['fail2ban-server', '-c', from, '-f', 'start']).waitFor(/Server ready/);
    node.configure('firewall = nftables');
    writeFileSync(`${dir}/badips.d/fail2ban.conf`, await node.command('import', 'fail2ban', '--from', from));
    await node.start('hunter');
    const theirLog = () => host.sh(`cat ${dir}/fail2ban.log`);
    await expect.poll(async () => (await theirLog()).match(/Jail '.*' started/g)?.length).toBe(5);

    const request = (ip, path, flags = '-X POST') =>
      hub
        .sh(`curl -s -o /dev/null -m 1 --noproxy '*' --interface ${ip} ${flags} http://${host.address}${path}; echo $?`)
        .catch(() => 'dropped');
    const times = (count, act) => Promise.all(Array.from({ length: count }, (_, index) => act(index)));
    const guess = (ip, user) => hub.sh(`timeout 6 sshpass -p wrong ${SSH} -b ${ip} ${user}@${host.address} || true`);
    const comeBack = async () => {
      await request(REPEATER, '/shop/coupon');
      await expect.poll(theirLog).toContain(`Unban ${REPEATER}`);
      await sleep(1000);
      await request(REPEATER, '/shop/coupon');
    };
    await Promise.all([
      // fail2ban counts two lines for each name that does not exist.
      times(2, (index) => guess(GUESSER, `guess${index}`)),
      // Only the filter's further modes count a failed negotiation.
      times(3, () => hub.sh(`${SSH} -c aes128-cbc -b ${SCANNER} root@${host.address} || true`)),
      times(3, () => request(WEB, '/staff', '-u ann:wrong')),
      times(2, () => request(SHOP, '/shop/login')),
      times(4, () => request(OFFICE, '/shop/login')),
      times(2, () => request(TYPIST, '/staff', '-u ann:wrong')),
      comeBack(),
    ]);

    const banned = async () => [...new Set((await theirLog()).match(/(?<=\] Ban )\S+/g))].sort();
    const attackers = [GUESSER, SCANNER, WEB, SHOP, REPEATER];
    await expect.poll(banned).toEqual(attackers);
    await expect.poll(theirLog).toContain(`[recidive] Ban ${REPEATER}`);
    await expect.poll(() => node.blocked()).toEqual(attackers);
    const { blocks } = await node.json('list');
    const daysOf = (ip) =>
      Math.round((Date.parse(blocks.find(({ target }) => target === ip).until) - Date.now()) / DAY);
    expect([WEB, REPEATER, SHOP].map(daysOf)).toEqual([0, 7, 36_500]);
    const isDropped = async (ip) => (await request(ip, '/shop', '')) === 'dropped';
    expect(await Promise.all([...attackers, OFFICE, TYPIST].map(isDropped))).toEqual([
      ...attackers.map(() => true),
      false,
      false,
    ]);
  });
});
