import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { connect as connectTls } from 'node:tls';
import { expect, test } from 'vitest';
import { Node } from '../support/fleet.js';
import { freePort, ROOT, run, until } from '../support/processes.js';
import { describeAsRoot, testSandbox } from '../support/sandbox.js';

let pid = 100;
const times = (count, line) => Array.from({ length: count }, (_, i) => line(i));
const guess = (ip) => `Failed password for root from ${ip} port ${++pid} ssh2`;
const framed = (message, id = ++pid) => `<38>1 ${new Date().toJSON()} gate sshd ${id} - - ${message}`;
const counted = (text) => `${Buffer.byteLength(text)} ${text}`;
const attack = (ip) => times(6, () => `${framed(guess(ip))}\n`).join('');

const blocks = (node) => node.query('hunter', 'SELECT target FROM blocks ORDER BY 1').map(({ target }) => target);
const untilBlocked = (node, ...ips) =>
  until(
    () => `blocks of ${ips}, not only ${blocks(node)}:\n${node.daemon.stderr}`,
    () => ips.every((ip) => blocks(node).includes(ip)),
    15_000,
  );
const sourcesRow = async (node) =>
  JSON.parse((await node.attempt('doctor', '--format', 'json')).stdout).find(({ name }) => name === 'sources');

function startListener(sandbox, settings) {
  const senders = 'senders = 127.0.0.1, 127.0.0.2, 203.0.113.99';
  return new Node(sandbox, 'host').configure(`lenient = 0\n[syslog]\n${senders}\n${settings}`).start('hunter');
}

async function logger(port, options, messages) {
  const argv = ['logger', '-n', '127.0.0.1', '-P', `${port}`, '-t', 'sshd', ...options];
  for (const message of messages) expect((await run([...argv, `--id=${++pid}`, message])).code).toBe(0);
}

async function dial(port, localAddress = '127.0.0.1') {
  const socket = connect({ host: '127.0.0.1', port, localAddress, noDelay: true }).resume();
  socket.on('error', () => {});
  const ended = new Promise((resolve) => socket.on('close', resolve));
  await once(socket, 'connect');
  return Object.assign(socket, { ended });
}

test("logger's messages block over TCP, and over UDP only count; a port in use is reported and tried again", async () => {
  const port = await freePort();
  const squatter = createServer().listen(port, '127.0.0.1');
  const node = await startListener(testSandbox(), `udp = ${port}\ntcp = ${port}`);
  await expect
    .poll(() => sourcesRow(node), { timeout: 15_000 })
    .toMatchObject({ ok: false, cure: expect.stringContaining('free port') });
  squatter.close();
  await node.daemon.waitFor(/following syslog over TCP/);

  const login = 'Accepted password for root from 203.0.113.2 port 1 ssh2';
  await logger(port, ['-d'], [...times(6, () => guess('203.0.113.1')), login]);
  await logger(
    port,
    ['-T'],
    times(6, () => guess('203.0.113.99')),
  );
  const ways = [['--rfc3164'], ['--rfc5424'], ['--rfc5424', '--octet-count']];
  const attackers = ways.map((_, i) => `198.51.100.${i + 1}`);
  for (const [i, way] of ways.entries())
    await logger(
      port,
      ['-T', ...way],
      times(6, () => guess(attackers[i])),
    );
  await untilBlocked(node, ...attackers);
  await expect
    .poll(() => node.command('status'), { timeout: 10_000 })
    .toMatch(/syslog over UDP at 127\.0\.0\.1:\d+: 7 lines since start, 7 recognised.*TCP at \S+ 24 lines/s);
  expect(blocks(node)).toEqual(attackers);
  expect(node.query('hunter', 'SELECT * FROM logins')).toEqual([]);
  expect((await sourcesRow(node)).detail).toMatch(/UDP at \S+ \(it blocks nobody without trust_udp\), syslog over TCP/);
});

test('a stream is framed safely, senders are kept apart, and each limit holds', async () => {
  const port = await freePort();
  const node = await startListener(testSandbox(), `tcp = ${port}`);
  const refused = async (text, why, from) => {
    const socket = await dial(port, from);
    socket.write(`${text}\n${attack('203.0.113.1')}`);
    await socket.ended;
    await node.daemon.waitFor(why);
  };
  await refused('', /refused 127\.0\.0\.3: it is not in \[syslog\] senders/, '127.0.0.3');
  await refused('65537 <38>', /over 64 KB/);
  await refused(`<38>${'x'.repeat(65_536)}`, /over 64 KB/);
  for (const start of ['123456 ', '012 ', '12x', '{"MESSAGE":""}']) await refused(start, /neither <PRI> nor a length/);

  const [one, two] = [await dial(port), await dial(port, '127.0.0.2')];
  one.write(counted(framed(`Invalid user x\n${attack('203.0.113.2')}`)));
  // A process of one sender must not lend its address to another's.
  const database = (id, text) => `<38>1 ${new Date().toJSON()} db postgres ${id} - - ${text}\n`;
  const opened = (ip) => times(6, (i) => database(i + 1, `LOG:  connection received: host=${ip} port=5000`)).join('');
  one.write(opened('198.51.100.1'));
  await sleep(200);
  two.write(opened('203.0.113.3'));
  await sleep(200);
  one.write(times(6, (i) => database(i + 1, `FATAL:  password authentication failed for user "u${i}"`)).join(''));
  const ends = [counted, (text) => `${text}\r\n`, (text) => `${text}\0`];
  for (const piece of times(5, (i) => ends[i % 3](framed(guess('198.51.100.2'))))
    .join('')
    .match(/.{1,2}/gs)) {
    two.write(piece);
    await sleep(1);
  }
  // A flood is slowed down, and none of it is lost.
  one.write(`${framed('Server listening on :: port 22.')}\n`.repeat(10_000) + attack('198.51.100.3'));
  const attackers = times(3, (i) => `198.51.100.${i + 1}`);
  await untilBlocked(node, ...attackers);
  expect(blocks(node)).toEqual(attackers);

  await Promise.all(times(99, () => dial(port, '127.0.0.2')));
  await refused('', /over 100 connections of one sender/, '127.0.0.2');
  expect(await node.daemon.stop()).toBe(0);
});

describeAsRoot('rsyslog', () => {
  test('forwards over UDP, TCP and TLS, and a TLS sender without our certificate is refused', async () => {
    const sandbox = testSandbox();
    const { dir } = sandbox;
    const certify = (name) => {
      const [cert, key] = [join(dir, `${name}.pem`), join(dir, `${name}.key`)];
      const request = `req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=${name}`;
      execFileSync('openssl', [...request.split(' '), '-out', cert, '-keyout', key], { stdio: 'ignore' });
      return [cert, key];
    };
    const [cert, key] = certify('logs');
    const [port, tlsPort] = [await freePort(), await freePort()];
    const files = `cert_file = ${cert}\nkey_file = ${key}\nclient_ca_file = ${cert}`;
    const node = await startListener(
      sandbox,
      `udp = ${port}\ntrust_udp = 1\ntcp = ${port}\ntls = ${tlsPort}\n${files}`,
    );

    const [otherCert, otherKey] = certify('other').map((file) => readFileSync(file));
    for (const identity of [{}, { cert: otherCert, key: otherKey }]) {
      const stranger = connectTls({ host: '127.0.0.1', port: tlsPort, rejectUnauthorized: false, ...identity });
      stranger
        .resume()
        .on('error', () => {})
        .write(attack('203.0.113.1'));
      await new Promise((resolve) => stranger.on('close', resolve));
    }
    await node.daemon.waitFor(/the TLS handshake failed/);

    const modern = 'TCP_Framing="octet-counted" template="RSYSLOG_SyslogProtocol23Format"';
    const secure = 'StreamDriver="ossl" StreamDriverMode="1" StreamDriverAuthMode="x509/certvalid"';
    const ways = [
      `port="${port}" protocol="udp"`,
      `port="${port}" protocol="tcp"`,
      `port="${port}" protocol="tcp" ${modern}`,
      `port="${tlsPort}" protocol="tcp" ${secure}`,
      `port="${tlsPort}" protocol="tcp" ${secure} ${modern}`,
    ];
    const attackers = ways.map((_, i) => `198.51.100.${i + 1}`);
    const socket = join(dir, 'log');
    writeFileSync(
      join(dir, 'rsyslog.conf'),
      `global(DefaultNetstreamDriverCAFile="${cert}" DefaultNetstreamDriverCertFile="${cert}" DefaultNetstreamDriverKeyFile="${key}")
      module(load="imuxsock" SysSock.Use="off")
      input(type="imuxsock" Socket="${socket}")
      ${ways.map((way, i) => `if $msg contains "${attackers[i]}" then action(type="omfwd" target="127.0.0.1" ${way})`).join('\n')}`,
    );
    const home = join(ROOT, '.tools/rsyslog');
    const modules = execFileSync('find', [home, '-name', 'imuxsock.so', '-printf', '%h'], { encoding: 'utf8' });
    sandbox.start([`${home}/usr/sbin/rsyslogd`, '-n', '-iNONE', '-M', `${modules}/`, '-f', join(dir, 'rsyslog.conf')]);
    await until("rsyslog's socket", () => existsSync(socket));
    const input = attackers.flatMap((ip) => times(6, () => `${guess(ip)}\n`)).join('');
    await run(['logger', '-u', socket, '-i', '-t', 'sshd'], { input });
    await untilBlocked(node, ...attackers);
    expect(blocks(node)).toEqual(attackers);
  });
});
