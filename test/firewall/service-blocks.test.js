import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { expect, test } from 'vitest';
import { Node } from '../support/fleet.js';
import { makeNetwork } from '../support/namespaces.js';
import { freePort, run } from '../support/processes.js';
import { describeAsRoot, testSandbox } from '../support/sandbox.js';
import { asUnit } from '../support/units.js';

const [STRANGER, OTHER, THIRD] = ['203.0.113.7', '203.0.113.8', '203.0.113.9'];
const detector = (name, more = '') =>
  `[detector:${name}]\npatterns = ${name} denied <USER> from <IP>\nsuccess_patterns = ${name} admitted <USER> from <IP>\n${more}\n`;
/** Their clients retry by themselves, so a few failures at once are no sign of an attack. */
const DETECTORS = [
  detector('door', 'traits = retries\nports = 7000/tcp'),
  detector('wiki', 'traits = retries web'),
  detector('other', 'traits = retries'),
].join('');
const typos = (service, ip, count = 5, user = 'fay') => `${service} denied ${user} from ${ip}\n`.repeat(count);
const listed = async (node, ...flags) =>
  (await node.json('list', ...flags)).blocks
    .map(({ target, scope, ports = [] }) => [target, scope, ...ports].join(' '))
    .sort();

test('the guard refuses for a web service alone, and list, why, unblock and allow tell the truth', async () => {
  const port = await freePort();
  const node = new Node(testSandbox(), 'host');
  const config = `never_block_ports = 443/udp\n[guard]\nlisten = 127.0.0.1:${port}\n[rule:web]\nports = 80/tcp 443\n`;
  await node.configure(config + DETECTORS).start('hunter');
  const guard = (path, ip = '') => fetch(`http://127.0.0.1:${port}${path}`, { headers: { 'x-forwarded-for': ip } });
  const statuses = () => Promise.all([STRANGER, OTHER, THIRD].map(async (ip) => (await guard('/check', ip)).status));
  const { version } = await (await guard('/list')).json();
  expect(await statuses()).toEqual([204, 204, 204]);

  node.log(typos('door', STRANGER) + typos('wiki', OTHER, 5, 'gus') + typos('other', THIRD, 5, 'hal'));
  const all = [`${STRANGER} service 7000/tcp`, `${OTHER} service 80/tcp 443/tcp`, `${THIRD} all`];
  await expect.poll(() => listed(node)).toEqual(all);
  expect(await statuses()).toEqual([204, 403, 403]);
  const refused = (blocks) => blocks.flatMap(([target, until]) => (until > 0 ? target : [])).sort();
  expect(refused((await (await guard('/list')).json()).blocks)).toEqual([OTHER, THIRD]);
  expect(refused((await (await guard(`/list?since=${version}`)).json()).changes)).toEqual([OTHER, THIRD]);
  expect(await node.command('list')).toContain('door only (7000/tcp)');
  expect(await node.json('why', STRANGER)).toMatchObject({
    blocked: true,
    by: [{ scope: 'service', ports: ['7000/tcp'] }],
  });
  expect(await node.command('why', THIRD)).toContain('every port but 443/udp');

  await node.command('allow', OTHER);
  await node.command('unblock', STRANGER, THIRD);
  expect(await listed(node)).toEqual([]);
  expect(await statuses()).toEqual([204, 204, 204]);
  node.log(typos('door', STRANGER, 4) + typos('door', THIRD, 5, 'hal'));
  await expect.poll(() => listed(node)).toEqual([`${THIRD} service 7000/tcp`]);
});

test('an unblock clears the failures that were counted during a service block', async () => {
  const node = await new Node(testSandbox(), 'host').configure(DETECTORS).start('hunter');
  node.log(typos('door', STRANGER, 7));
  await expect.poll(() => listed(node)).toEqual([`${STRANGER} service 7000/tcp`]);
  await node.command('unblock', STRANGER);
  node.log(typos('door', STRANGER, 4) + typos('door', OTHER, 5, 'gus'));
  await expect.poll(() => listed(node)).toEqual([`${OTHER} service 7000/tcp`]);
});

test.each([
  ['never_block_ports = 65536', /a port such as/],
  [`never_block_ports = ${Array.from({ length: 33 }, (_, index) => index + 1)}`, /at most 64 ports/],
  ['[rule:ssh/failed-password]\nports = 22', /set them in \[rule:ssh\]/],
])('a bad list of ports is refused (%#)', async (text, message) => {
  const { code, stderr } = await new Node(testSandbox(), 'host').configure(text).attempt('hunter', '--test-config');
  expect([code > 0, stderr]).toEqual([true, expect.stringMatching(message)]);
});

describeAsRoot('service blocks in the kernel', () => {
  async function setUp() {
    const sandbox = testSandbox();
    const { hub, addHost } = await makeNetwork(sandbox);
    const host = await addHost('host');
    const [inside, outside] = [host.agent(), hub.agent()];
    for (const port of [7000, 7001]) await inside('serve', port);
    const node = new Node(sandbox, 'host', host).configure(`firewall = nftables\n${DETECTORS}`);
    const reaches = (from, ports) =>
      expect
        .poll(() => outside('openTo', from, host, ['7000/tcp', '7001/tcp']))
        .toEqual(ports.map((port) => `${port}/tcp`));
    return { sandbox, host, node, reaches };
  }

  test('a pause and a login lift one', async () => {
    const { node, reaches } = await setUp();
    await node.start('up');
    node.log(typos('door', STRANGER));
    await reaches(STRANGER, [7001]);
    await node.command('pause');
    await reaches(STRANGER, [7000, 7001]);
    await node.command('resume');
    await reaches(STRANGER, [7001]);
    node.log(`wiki admitted fay from ${STRANGER}\n`);
    await reaches(STRANGER, [7000, 7001]);
  });

  test('on a full disk they begin and end, and are saved later', async () => {
    const { host, node, reaches } = await setUp();
    await host.sh(`mkdir ${node.stateDir}; mount -t tmpfs -o size=4m none ${node.stateDir}`);
    await node.start('hunter');
    node.log(typos('door', OTHER, 5, 'gus'));
    await reaches(OTHER, [7001]);
    await host.sh(`cat /dev/zero > ${node.stateDir}/filler || true`);
    node.log(`${typos('door', STRANGER)}wiki admitted gus from ${OTHER}\n`);
    await node.daemon.waitFor(/disk is full/);
    await reaches(STRANGER, [7001]);
    await reaches(OTHER, [7000, 7001]);
    await host.sh(`rm ${node.stateDir}/filler`);
    await expect.poll(() => listed(node)).toEqual([`${STRANGER} service 7000/tcp`]);
  });

  test("the web's ports are those that nginx listens on, without loopback's and other services'", async () => {
    const { host, node } = await setUp();
    const listens = ['8443', '127.0.0.1:8080', '993'].map((each) => `listen ${each};`).join(' ');
    const file = join(node.dir, 'nginx.conf');
    writeFileSync(file, `daemon off; pid /run/nginx.pid; events {} http { access_log off; server { ${listens} } }`);
    await host.sh('mount -t tmpfs none /var/lib/nginx');
    host.start(['nginx', '-e', 'stderr', '-c', file]);
    await expect.poll(() => host.sh('ss -lnt')).toContain(':8443');
    await node.start('hunter');
    node.log(typos('wiki', STRANGER));
    await expect.poll(() => listed(node)).toEqual([`${STRANGER} service 80/tcp 443/tcp 443/udp 8443/tcp`]);
  });

  test("with its unit's rights, the hunter knows a socket by its control group", async () => {
    const top = ['/sys/fs/cgroup/unified', '/sys/fs/cgroup'].find((each) => existsSync(`${each}/cgroup.controllers`));
    const { sandbox, host, node } = await setUp();
    const ours = join(top, basename(sandbox.dir));
    mkdirSync(`${ours}/system.slice/nginx.service`, { recursive: true });
    await host.sh(`mount --bind ${ours} ${top}`);
    const listen = `require('net').createServer().listen(8443, () => console.log('listening'))`;
    const enter = `echo $$ > ${top}/system.slice/nginx.service/cgroup.procs; exec "$@"`;
    const server = host.start(['sh', '-ec', enter, 'sh', process.execPath, '-e', listen]);
    try {
      await server.waitFor(/listening/);
      await (await asUnit(host, 'hunter', node.configFile)).waitFor(/hunter ready/);
      node.log(typos('wiki', STRANGER));
      await expect.poll(() => listed(node)).toEqual([`${STRANGER} service 80/tcp 443/tcp 443/udp 8443/tcp`]);
    } finally {
      await server.stop();
      await host.sh(`umount ${top}`);
      await run(['find', ours, '-depth', '-type', 'd', '-delete']);
    }
  });
});
