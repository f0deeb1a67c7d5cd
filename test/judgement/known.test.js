import { utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { DAY, SECOND } from '@bad-ips/core/text/duration';
import { expect, test } from 'vitest';
import { Node, sshFailures, sshLogin, sshTypos, startFleet } from '../support/fleet.js';
import { sayAsSshd, startJournal } from '../support/journal.js';
import { makeHost } from '../support/namespaces.js';
import { BAD_IPS } from '../support/processes.js';
import { describeAsRoot, testSandbox } from '../support/sandbox.js';

const [OFFICE, HOME, STRANGER] = ['192.0.2.40', '192.0.2.41', '198.51.100.9'];
const SOON = { timeout: 20_000 };

const column = (node, role, query) => node.query(role, query).map((row) => Object.values(row).join(' '));
const noticed = (node, role = 'hunter') => column(node, role, 'SELECT target, user FROM notices ORDER BY 1, 2');
const known = (node) => column(node, 'hunter', 'SELECT DISTINCT target FROM logins ORDER BY 1');
const knownToFleet = (node) => column(node, 'hunter', "SELECT key FROM entries WHERE kind = 'known' ORDER BY 1");
const closed = (node) => column(node, 'hunter', 'SELECT target FROM service_blocks ORDER BY 1');
const logins = (gatherer) =>
  column(gatherer, 'gatherer', "SELECT ip, user FROM evidence WHERE kind = 'success' ORDER BY 1, 2");

test("a known address's typos give a notice and no block, also after a restart, until that account logs in", async () => {
  const { gatherer, hunters } = await startFleet(testSandbox());
  const [alpha, beta] = hunters;
  alpha.log(sshLogin(OFFICE, 'gus', 120 * SECOND) + sshTypos(OFFICE, 'fay'));
  await expect.poll(() => noticed(gatherer, 'gatherer'), SOON).toEqual([`${OFFICE} fay`]);
  await alpha.daemon.stop();
  await alpha.start();

  const notice = { target: OFFICE, service: 'ssh', user: 'fay' };
  expect((await alpha.json('status')).hunter).toMatchObject({ blocks: 0, notices: [notice] });
  expect((await gatherer.json('status')).gatherer.notices).toMatchObject([{ ...notice, hunter: 'alpha' }]);
  for (const [node, where] of [
    [alpha, 'ssh'],
    [gatherer, 'ssh on alpha'],
  ]) {
    const sentence = `The account fay has failed at ${where} from the known address ${OFFICE}`;
    expect(await node.command('status')).toContain(sentence);
    expect(await node.command('why', OFFICE)).toContain(sentence);
  }
  expect((await gatherer.json('why', HOME)).notices).toEqual([]);

  alpha.log(sshTypos(OFFICE, 'gus'));
  await expect.poll(() => noticed(gatherer, 'gatherer'), SOON).toEqual([`${OFFICE} fay`, `${OFFICE} gus`]);
  alpha.log(sshLogin(HOME, 'gus') + sshLogin(OFFICE, 'fay'));
  await expect.poll(() => noticed(gatherer, 'gatherer'), SOON).toEqual([`${OFFICE} gus`]);
  expect([noticed(alpha), closed(alpha), await gatherer.blocked()]).toEqual([[`${OFFICE} gus`], [], []]);
  beta.log(sshLogin(OFFICE, 'gus'));
  await expect.poll(() => noticed(gatherer, 'gatherer'), SOON).toEqual([]);
}, 90_000);

test("a stranger's typos close one service on one host, and a login on another host lifts that", async () => {
  const { gatherer, hunters, gathererUrl } = await startFleet(testSandbox());
  const [alpha, beta] = hunters;
  const { token } = await gatherer.json('dashboard');
  const api = async (path, body) => {
    const headers = { authorization: `Bearer ${token}`, 'content-type': 'application/json' };
    const post = body && { method: 'POST', body: JSON.stringify(body) };
    return (await fetch(`${gathererUrl}/api/${path}`, { headers, ...post })).json();
  };
  alpha.log(sshTypos(HOME, 'fay'));
  const block = { target: HOME, service: 'ssh', scope: 'service' };
  await expect
    .poll(async () => (await api('blocks?view=all')).blocks, SOON)
    .toMatchObject([{ ...block, hunter: 'alpha' }]);
  expect([closed(alpha), closed(beta)]).toEqual([[HOME], []]);
  expect((await gatherer.json('list')).blocks).toMatchObject([{ ...block, hunters: ['alpha'] }]);
  expect((await gatherer.json('why', HOME)).by).toMatchObject([{ ...block, hosts: ['alpha'] }]);
  expect(await gatherer.command('report', HOME)).toMatch(/Closes only: +the ssh ports on alpha/);
  expect((await api('confirm', { target: HOME })).error).toContain('its block at ssh on alpha ends by itself');

  beta.log(sshLogin(HOME, 'fay'));
  await expect.poll(() => closed(alpha), SOON).toEqual([]);
  expect(await gatherer.blocked()).toEqual([]);
  alpha.log(sshTypos(HOME, 'gus'));
  await expect.poll(() => noticed(alpha), SOON).toEqual([`${HOME} gus`]);
  expect(closed(alpha)).toEqual([]);
}, 90_000);

test('the first start learns from old logs before it judges, blocks nobody for them, and tells the fleet once', async () => {
  const sandbox = testSandbox();
  const { gatherer, hunters } = await startFleet(sandbox, { hunters: ['beta'] });
  const alpha = new Node(sandbox, 'alpha');
  const token = `token = ${(await gatherer.command('enroll', 'alpha')).trim()}`;
  const { logFile } = alpha;
  alpha.log(sshLogin('192.0.2.11', 'ann', DAY) + sshFailures(STRANGER, 30));
  writeFileSync(`${logFile}.1`, sshLogin('192.0.2.12', 'bob', 5 * DAY) + sshLogin('192.0.2.99', 'early', -5 * DAY));
  const packed =
    sshLogin('192.0.2.98', 'late', 31 * DAY) + [22, 21, 20].map((days) => sshLogin(OFFICE, 'gus', days * DAY)).join('');
  writeFileSync(`${logFile}.2.gz`, gzipSync(packed));
  writeFileSync(`${logFile}.3.gz`, 'damaged');
  writeFileSync(`${logFile}-20200101`, sshLogin('192.0.2.13', 'cy', 9 * DAY));
  writeFileSync(`${logFile}.other`, sshLogin('192.0.2.97', 'elsewhere', DAY));
  // A stamp without a year, in a file that was last written a year ago.
  const yesterday = new Date(Date.now() - DAY).toString();
  writeFileSync(`${logFile}.9`, sshLogin('192.0.2.96', 'gone').replace(/^\S+/, `${yesterday.slice(4, 10)} 00:00:00`));
  utimesSync(`${logFile}.9`, new Date(), new Date(Date.now() - 366 * DAY));

  await alpha.configure(token).start('hunter');
  alpha.log(sshTypos(OFFICE, 'fay'));
  await expect.poll(() => noticed(alpha), SOON).toEqual([`${OFFICE} fay`]);
  const learned = ['192.0.2.11', '192.0.2.12', '192.0.2.13', OFFICE];
  // On a busy machine the last old log is read after the new lines, which wait for 3 s at most.
  await expect.poll(() => known(alpha), SOON).toEqual(learned);
  expect([closed(alpha), await alpha.blocked()]).toEqual([[], []]);
  await expect.poll(() => knownToFleet(hunters[0]), SOON).toEqual(learned);

  await alpha.daemon.stop();
  const added = join(alpha.dir, 'more.log');
  writeFileSync(added, sshLogin(HOME, 'fay', 2 * DAY));
  await alpha.configure(`${token}\nfile_sources = ${logFile} ${added}`).start();
  await expect.poll(() => knownToFleet(hunters[0]), SOON).toEqual([...learned, HOME]);
  expect(logins(gatherer)).toEqual([
    '192.0.2.11 ann',
    '192.0.2.12 bob',
    '192.0.2.13 cy',
    `${OFFICE} gus`,
    `${HOME} fay`,
  ]);
  expect(await gatherer.blocked()).toEqual([]);
}, 90_000);

test('a hunter without a fleet learns again after it was killed midway, and from a log that appears later', async () => {
  const sandbox = testSandbox();
  const node = new Node(sandbox, 'host');
  node.configure(`file_sources = ${node.dir}/*.log`);
  node.log(sshLogin(HOME, 'fay', DAY));
  const noise = gzipSync(sshFailures(STRANGER, 10_000));
  const copy = `${node.logFile}.1.gz`;
  writeFileSync(copy, Buffer.concat([...new Array(150).fill(noise), gzipSync(sshLogin(OFFICE, 'gus', 3 * DAY))]));
  const first = sandbox.start(node.argv(['hunter']));
  await first.waitFor(/following/);
  await expect.poll(() => known(node), { ...SOON, interval: 10 }).toEqual([HOME]);
  await first.stop('SIGKILL');
  expect(known(node)).toEqual([HOME]);

  await node.start('hunter');
  await expect.poll(() => known(node), { timeout: 60_000 }).toEqual([OFFICE, HOME]);
  node.log(sshTypos(OFFICE, 'fay'));
  await expect.poll(() => noticed(node), SOON).toEqual([`${OFFICE} fay`]);
  expect(await node.command('status')).toContain('The account fay has failed');

  writeFileSync(join(node.dir, 'new.log.1'), sshLogin('192.0.2.7', 'ann', DAY));
  writeFileSync(join(node.dir, 'new.log'), '');
  await expect.poll(() => known(node), SOON).toContain('192.0.2.7');
  expect(await node.blocked()).toEqual([]);
}, 120_000);

describeAsRoot('the journal', () => {
  test('is learned from, but not what a local user wrote in the name of sshd', async () => {
    const host = await makeHost(testSandbox());
    await startJournal(host);
    const login = (ip) => `Accepted password for gus from ${ip} port 4000 ssh2\n`;
    await sayAsSshd(host, login(OFFICE));
    await sayAsSshd(host, login(STRANGER), 'setpriv --reuid 1234 --regid 1234 --clear-groups');
    await host.sh(`printf '[global]\\noffline = 1\\n' > /run/offline.conf`);
    await host.start([...BAD_IPS, 'up', '--config', '/run/offline.conf']).waitFor(/learned 1 login/);
    await expect
      .poll(() => host.sh(`${BAD_IPS.join(' ')} why ${OFFICE}`), SOON)
      .toContain('gus: 0 failed, 1 logged in');
  }, 60_000);
});
