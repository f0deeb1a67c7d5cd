import { appendFileSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { expect, test } from 'vitest';
import { Node } from '../support/fleet.js';
import { sayAsSshd, startJournal } from '../support/journal.js';
import { makeHost } from '../support/namespaces.js';
import { until } from '../support/processes.js';
import { describeAsRoot, testSandbox } from '../support/sandbox.js';
import { asUnit } from '../support/units.js';

const CONFIG = `file_sources =
lenient = 0
[containers]
services = sftp=ssh, noisy=off
[detector:shop]
patterns = ^shop: bad login from <IP>$
traits = web`;

const idOf = (digit) => `${digit}`.repeat(64);
const times = (count, line) => Array.from({ length: count }, (_, i) => line(i));
const nginx = (ip) =>
  times(
    6,
    (i) =>
      `2026/01/05 08:00:00 [error] 7#7: *${i} user "u${i}" was not found in "/etc/users", client: ${ip}, server: a, request: "GET / HTTP/1.1", host: "a"`,
  );
const guesses = (ip) => times(6, (i) => `sshd[${70 + i}]: Failed password for root from ${ip} port ${4000 + i} ssh2`);
const login = (ip) => `sshd[9]: Accepted password for root from ${ip} port 4000 ssh2`;
const shop = (ip) => times(6, () => `shop: bad login from ${ip}`);
const connection = (ip, pid) => `2026-01-05 08:00:00.000 UTC [${pid}] LOG:  connection received: host=${ip} port=5000`;
const refusal = (pid) =>
  `2026-01-05 08:00:00.000 UTC [${pid}] FATAL:  password authentication failed for user "u${pid}"`;
const PIDS = times(6, (i) => 50 + i);

const blocks = (node) => node.query('hunter', 'SELECT target FROM blocks ORDER BY 1').map(({ target }) => target);
const logins = (node) => node.query('hunter', 'SELECT target FROM logins').map(({ target }) => target);
const untilBlocked = (node, ...ips) =>
  until(
    () => `blocks of ${ips}, not only ${blocks(node)}:\n${node.daemon.stderr}`,
    () => ips.every((ip) => blocks(node).includes(ip)),
    15_000,
  );

async function makeNode() {
  const sandbox = testSandbox();
  const host = await makeHost(sandbox);
  const node = new Node(sandbox, 'host', host).configure(CONFIG);
  const start = async () => {
    node.daemon = await asUnit(host, 'hunter', node.configFile);
    await node.daemon.waitFor(/hunter ready/);
  };
  const doctor = async () => JSON.parse((await node.attempt('doctor', '--format', 'json')).stdout);
  return { host, node, start, doctor };
}

describeAsRoot('containers, with no source named', () => {
  test("are found in Docker's, Podman's and Kubernetes' files, with the rights of the hunter's unit", async () => {
    const { host, node, start, doctor } = await makeNode();
    await host.sh('mount -t tmpfs none /var/log; mount -t tmpfs none /var/lib');
    const root = `/proc/${host.pid}/root`;
    const put = (path, text, write = appendFileSync) => {
      mkdirSync(dirname(root + path), { recursive: true, mode: 0o700 });
      write(root + path, text, { mode: 0o600 });
    };
    const docker = (digit, name, Image, lines) => {
      const folder = `/var/lib/docker/containers/${idOf(digit)}`;
      put(`${folder}/config.v2.json`, JSON.stringify({ Name: `/${name}`, Config: { Image } }), writeFileSync);
      const record = (line) => `${JSON.stringify({ log: `${line}\n`, stream: 'stdout', time: new Date() })}\n`;
      put(`${folder}/${idOf(digit)}-json.log`, lines.map(record).join(''));
    };
    const cri = (lines) => lines.map((line) => `${new Date().toJSON()} stdout F ${line}\n`).join('');
    docker(1, 'rogue', 'example/sshd', ['started', 'ready', login('203.0.113.1')]);
    // As with Docker's userns-remap, the files need not be root's.
    await host.sh('chown -R 1234 /var/lib/docker');
    await start();

    docker(1, 'rogue', 'example/sshd', [...guesses('203.0.113.2'), login('203.0.113.3'), ...nginx('198.51.100.1')]);
    docker(2, 'sftp', 'example/sftp', [login('198.51.100.20'), ...guesses('198.51.100.2')]);
    docker(3, 'noisy', 'nginx', nginx('203.0.113.4'));
    docker(4, 'db', 'registry.example:5000/library/postgres:17@sha256:00', nginx('203.0.113.5'));
    docker(5, 'shop', 'example/shop', shop('172.18.0.2'));
    const podman = '/var/lib/containers/storage/overlay-containers';
    const metadata = JSON.stringify({ 'image-name': 'docker.io/library/nginx:latest' });
    put(`${podman}/containers.json`, JSON.stringify([{ id: idOf(6), names: ['site'], metadata }]));
    const database = PIDS.flatMap((pid) => [connection('203.0.113.6', pid), refusal(pid)]);
    put(`${podman}/${idOf(6)}/userdata/ctr.log`, cri([...database, ...nginx('198.51.100.3')]));
    put('/var/log/pods/default_site_0a1b/app/0.log', cri([...guesses('203.0.113.7'), ...nginx('198.51.100.4')]));
    const attackers = times(4, (i) => `198.51.100.${i + 1}`);
    await untilBlocked(node, ...attackers);

    const rows = await doctor();
    expect(rows.find(({ name }) => name === 'sources').detail).toMatch(
      /container rogue.*container site, container app/,
    );
    expect(rows.find(({ name }) => name === 'addresses').detail).toMatch(
      /^container shop shows only a proxy's address for shop \(172\.18\.0\.2[^;]*$/,
    );
    expect(await node.command('status')).toMatch(/source +container sftp: \d+ lines/);
    expect(blocks(node)).toEqual(attackers);
    expect(logins(node)).toEqual(['198.51.100.20']);

    rmSync(`${root}/var/lib/docker/containers/${idOf(1)}`, { recursive: true });
    const sources = async () => (await node.json('status')).hunter.sources.map(({ source }) => source).join();
    await expect.poll(sources, { timeout: 10_000 }).not.toContain(idOf(1));
    expect(await sources()).toContain(idOf(2));
  });

  test('are found in the journal, as is a second Postfix instance', async () => {
    const { host, node, start, doctor } = await makeNode();
    await startJournal(host);
    await host.sh(`cd /run; cp /usr/bin/python3 dockerd; cp dockerd conmon; cp dockerd smtpd`);
    // The writer stays for a moment, so that journald can see who it is.
    const SEND = `import socket, sys, time
s = socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM)
for entry in sys.argv[1:]: s.sendto(entry.encode(), '/run/systemd/journal/socket')
time.sleep(1)`;
    const send = async (command, entries, user = []) => {
      const texts = entries.map((entry) =>
        Object.entries(entry)
          .map(([key, value]) => `${key}=${value}\n`)
          .join(''),
      );
      const writer = host.start([...user, `/run/${command}`, '-c', SEND, ...texts]);
      expect(await writer.exited, writer.stderr).toBe(0);
    };
    const of = (digit, CONTAINER_NAME, lines, more = {}) =>
      lines.map((MESSAGE) => {
        const ids = { CONTAINER_ID: idOf(digit).slice(0, 12), CONTAINER_ID_FULL: idOf(digit) };
        return { MESSAGE, PRIORITY: 6, SYSLOG_IDENTIFIER: CONTAINER_NAME, CONTAINER_NAME, ...ids, ...more };
      });
    const asUser = (uid) => ['setpriv', `--reuid=${uid}`, `--regid=${uid}`, '--clear-groups'];
    await send('dockerd', of(1, 'sshd', ['started', login('203.0.113.1')]));
    await start();

    await Promise.all([
      send('conmon', of(2, 'sftp', [...guesses('203.0.113.2'), ...shop('203.0.113.2')]), asUser(1234)),
      send('conmon', of(2, 'nginx', [...nginx('203.0.113.3'), ...shop('203.0.113.3')]), asUser(33)),
      send('dockerd', [
        ...of(1, 'sshd', [...guesses('203.0.113.4'), login('203.0.113.5')]),
        ...of(7, 'shop', shop('172.18.0.2')),
        ...of(8, 'cache', nginx('203.0.113.6'), { IMAGE_NAME: 'postgres:17' }),
        // Two databases whose processes have the same ids.
        ...PIDS.flatMap((pid) => [
          ...of(3, 'db-a', [connection('198.51.100.1', pid)]),
          ...of(4, 'db-b', [connection('203.0.113.7', pid)]),
          ...of(3, 'db-a', [refusal(pid)]),
        ]),
      ]),
    ]);
    const sasl = (i) => ({
      SYSLOG_IDENTIFIER: 'postfix-edge/smtpd',
      MESSAGE: `warning: unknown[198.51.100.4]: SASL PLAIN authentication failed: authentication failure, sasl_username=u${i}`,
    });
    const cut = (line) => [
      ...of(6, 'site', [line.slice(0, 50)], { CONTAINER_PARTIAL_MESSAGE: 'true' }),
      ...of(6, 'site', [line.slice(50)]),
    ];
    await Promise.all([
      send('dockerd', of(5, 'front-1', nginx('198.51.100.2'))),
      send('conmon', nginx('198.51.100.3').flatMap(cut)),
      send('smtpd', times(6, sasl)),
      sayAsSshd(host, 'Accepted password for root from 198.51.100.20 port 4000 ssh2\n'),
    ]);
    const attackers = times(4, (i) => `198.51.100.${i + 1}`);
    await untilBlocked(node, ...attackers);
    expect((await doctor()).find(({ name }) => name === 'addresses').detail).toMatch(/^container shop shows only/);
    expect(blocks(node)).toEqual(attackers);
    expect(logins(node)).toEqual(['198.51.100.20']);
  });
});
