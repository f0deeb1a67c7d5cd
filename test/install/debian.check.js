// The Debian packages on two machines with a real systemd and sshd. The tests are one story, in order.
import { afterAll, beforeAll, expect, test } from 'vitest';
import { useRelease } from '../support/installed.js';
import { makeNetwork } from '../support/namespaces.js';
import { Sandbox } from '../support/processes.js';
import { bootMachine } from './machine.js';

const ATTACKER = '203.0.113.7';
const built = useRelease();
const sandbox = new Sandbox();
let hub;
let mailHost;
let control;
let mail;
let rulesBefore;

const rulesOf = (machine) => machine.sh('nft list ruleset');
const unit = async (machine, role, property) =>
  (await machine.sh(`systemctl show --value -p ${property} bad_ips-${role}`)).trim();

const install = (machine, roles) => machine.install(...roles.map((role) => built(`bad-ips-${role}_`)));

function override(role, setting) {
  const folder = `/run/systemd/system/bad_ips-${role}.service.d`;
  return control.sh(`mkdir ${folder}; cat > ${folder}/test.conf; systemctl daemon-reload`, `[Service]\n${setting}`);
}

beforeAll(async () => {
  const network = await makeNetwork(sandbox);
  hub = network.hub;
  mailHost = await network.addHost('mail');
  control = await bootMachine(sandbox, 'control', await network.addHost('control'));
  mail = await bootMachine(sandbox, 'mail', mailHost);
  const names = `${control.address} control.example.net\n${mail.address} mail.example.net\n`;
  for (const machine of [control, mail]) await machine.sh('cat >> /etc/hosts', names);
  const key = await control.sh(`ssh-keygen -q -t ed25519 -N '' -f /root/.ssh/id_ed25519
    ssh-keyscan mail.example.net > /root/.ssh/known_hosts; cat /root/.ssh/id_ed25519.pub`);
  await mail.sh('mkdir -p /root/.ssh; cat > /root/.ssh/authorized_keys', key);
  await mail.sh('nft add table inet mine');
  rulesBefore = await rulesOf(mail);
});
afterAll(async () => {
  await Promise.all([control, mail].map((machine) => machine?.powerOff()));
  await sandbox.close();
});

test('the hunter runs once it is installed', async () => {
  await install(mail, ['hunter']);
  expect(await unit(mail, 'hunter', 'ActiveState')).toBe('active');
  expect(await mail.sh('bad_ips doctor')).toContain('the hunter runs');
  expect(await mail.sh('man bad_ips')).toContain('intrusion blocker');
});

test('a fleet is set up as the fleet page says', async () => {
  await install(control, ['hunter', 'gatherer']);
  // The host has tried `up` before, as the README suggests.
  await control.sh(`systemctl stop bad_ips-hunter
    bad_ips up 2>/root/up.log & until grep -q 'hunter ready' /root/up.log; do kill -0 $!; sleep 1; done
    bad_ips allow 198.51.100.9; kill $!; wait $!; systemctl start bad_ips-hunter`);
  await control.sh(`bad_ips init --fleet control.example.net:9479
    systemctl enable --now bad_ips-gatherer
    bad_ips enroll "$(hostname)" | bad_ips init --join
    bad_ips enroll mail | ssh root@mail.example.net bad_ips init --join`);
  const heardFrom = async () =>
    JSON.parse(await control.sh('bad_ips status --format json')).gatherer.hunters.filter(({ silent }) => !silent);
  await expect.poll(heardFrom).toHaveLength(2);
  for (const machine of [control, mail]) expect(await machine.sh('bad_ips doctor')).toContain('Redis accepts');
  await expect.poll(() => mail.sh('bad_ips list --allowed')).toContain('198.51.100.9');
});

test('guessing passwords on one host gets the attacker blocked on both', async () => {
  const options = '-o StrictHostKeyChecking=no -o UserKnownHostsFile=/dev/null -o ConnectTimeout=2';
  await hub.sh(`for user in admin oracle test git ubuntu pi guest ftp; do
    timeout 8 sshpass -p wrong ssh -b ${ATTACKER} ${options} $user@${mail.address} true & sleep 0.3; done; wait`);
  for (const machine of [mail, control]) await expect.poll(() => rulesOf(machine)).toContain(ATTACKER);
});

test("root's commands leave the gatherer's folder to its user", async () => {
  await control.sh(`bad_ips report; bad_ips analyze ${ATTACKER}; bad_ips dashboard; bad_ips backup /root/backup.db
    systemctl stop bad_ips-gatherer; bad_ips restore /root/backup.db`);
  expect(await control.sh('find /var/lib/bad_ips/gatherer ! -user bad_ips')).toBe('');
  await control.sh('systemctl start bad_ips-gatherer');
});

test('syslog, lists, bouncers and alerts by command work inside the units', async () => {
  const [listed, reported] = ['198.51.100.77', '203.0.113.40'];
  const config = `[list:ours]\nurl = file:///etc/bad_ips/ours.txt
[alert:file]\ntype = command\ncommand = /usr/bin/tee -a /var/log/alerts/blocks.json\nevents = block
[bouncers]\nlisten = ${control.address}:8080
[syslog]\ntcp = ${control.address}:514\nsenders = 192.0.2.1`;
  await control.sh('cat > /etc/bad_ips/badips.d/more.conf', config);
  // docs/install.md gives these two overrides.
  await override('hunter', 'CapabilityBoundingSet=CAP_NET_BIND_SERVICE');
  await override('gatherer', 'ReadWritePaths=/var/log/alerts');
  await control.sh(`echo ${listed} > /etc/bad_ips/ours.txt; install -d -o bad_ips /var/log/alerts
    systemctl restart bad_ips-gatherer bad_ips-hunter`);
  const key = (await control.sh('bad_ips bouncer add edge')).trim();

  await hub.sh(`for port in 1 2 3 4 5 6; do echo "Failed password for root from ${reported} port 400$port ssh2"; done |
    logger --tcp --server ${control.address} --port 514 --tag sshd`);
  for (const address of [listed, reported]) await expect.poll(() => rulesOf(mail)).toContain(address);
  await expect.poll(() => control.sh('cat /var/log/alerts/* || true')).toContain(reported);
  const plainList = `curl -fsS --noproxy '*' 'http://${control.address}:8080/blocklist.txt?key=${key}'`;
  await expect.poll(() => hub.sh(plainList)).toContain(reported);
});

test('a worker joins', async () => {
  // A worker needs a source to ask, so it alone is not offline.
  const source = '[ai_analysis]\nai_model = local\nlocal_model = test\nlocal_url = http://127.0.0.1:1';
  await control.sh('cat > /etc/worker.conf', source);
  await override('worker', 'BindReadOnlyPaths=/etc/worker.conf:/etc/bad_ips/badips.d/test.conf');
  await control.sh(
    'bad_ips enroll spare --worker | bad_ips init --join --worker; systemctl enable --now bad_ips-worker',
  );
  expect(await unit(control, 'worker', 'ActiveState')).toBe('active');
});

test.each(['hunter', 'gatherer', 'worker'])(
  'the %s reloads, refuses a bad config, and returns after a crash',
  async (role) => {
    const pid = await unit(control, role, 'MainPID');
    await control.sh(`systemctl reload bad_ips-${role}`);
    await expect.poll(() => control.sh(`journalctl _PID=${pid}`)).toContain('reloaded the config');

    await control.sh('echo nonsense > /etc/bad_ips/badips.d/bad.conf');
    expect((await control.attempt(`systemctl reload bad_ips-${role}`)).code).toBe(1);
    await control.sh('rm /etc/bad_ips/badips.d/bad.conf');
    expect(await unit(control, role, 'MainPID')).toBe(pid);

    await control.sh(`kill -9 ${pid}`);
    await expect.poll(() => unit(control, role, 'NRestarts')).toBe('1');
    await expect.poll(() => unit(control, role, 'ActiveState')).toBe('active');
  },
);

test('at boot the blocks are back before sshd starts, with no gatherer', async () => {
  await control.sh('systemctl stop bad_ips-gatherer');
  const witness = '[Service]\nExecStartPre=sh -c "nft list ruleset > /run/rules-at-start"';
  await mail.sh('mkdir /etc/systemd/system/ssh.service.d; cat > /etc/systemd/system/ssh.service.d/test.conf', witness);
  await mail.powerOff();
  await mailHost.sh('nft flush ruleset; nft add table inet mine');
  await mail.boot();
  expect(await mail.sh('cat /run/rules-at-start')).toContain(ATTACKER);
});

test('an upgrade restarts the hunter and keeps the blocks', async () => {
  const pid = await unit(mail, 'hunter', 'MainPID');
  await install(mail, ['hunter']);
  expect([pid, '0']).not.toContain(await unit(mail, 'hunter', 'MainPID'));
  expect(await rulesOf(mail)).toContain(ATTACKER);
});

test.each([
  ['ipset', 'update-alternatives --set iptables /usr/sbin/iptables-legacy', 'iptables -t raw -S; ipset list'],
  ['firewalld', 'systemctl start firewalld', 'nft list table inet bad_ips'],
])("the hunter's unit has the rights for %s", async (firewall, prepare, show) => {
  await control.sh(`${prepare}; printf '[hunter]\\nfirewall = ${firewall}\\n' > /etc/bad_ips/badips.d/firewall.conf
    rm -f /run/xtables.lock; systemctl restart bad_ips-hunter`);
  await expect.poll(() => control.sh(show)).toContain(ATTACKER);
  expect((await control.attempt('bad_ips doctor')).stdout).toMatch(new RegExp(`ok +firewall +${firewall}`));
});

test('a purge removes our rules and nothing else', async () => {
  await mail.sh('dpkg --purge bad-ips-hunter');
  expect(await rulesOf(mail)).toBe(rulesBefore);
  await control.sh('dpkg --purge bad-ips-gatherer bad-ips-hunter');
  // firewalld keeps what it deletes as .old.
  expect(await control.sh('find /etc/systemd /etc/firewalld /usr -name "*bad?ips*" ! -name "*.old"')).toBe('');
  expect(await rulesOf(control)).not.toContain(ATTACKER);
  await control.sh('test -f /etc/bad_ips/badips.conf; test -f /var/lib/bad_ips/gatherer/gatherer.db');
});
