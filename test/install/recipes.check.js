// Follows docs/recipes.md on a machine with the hunter's package. The files that the page shows are taken from it.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { useRelease } from '../support/installed.js';
import { makeHost, makeNetwork } from '../support/namespaces.js';
import { ROOT, Sandbox } from '../support/processes.js';
import { bootMachine } from './machine.js';

const VISITOR = '198.51.100.20';
const PAGE = readFileSync(join(ROOT, 'docs/recipes.md'), 'utf8');
const built = useRelease();
const sandbox = new Sandbox();
let hub;
let outside;
let host;
let server;

/** Writes the block of the page whose first line names this file. */
function copyFromPage(file) {
  const block = PAGE.split(/^```.*\n/m).find((text) => text.startsWith(`# ${file}\n`));
  writeFileSync(join(server.root, file), block);
}

function startNginx(where, name, http) {
  const file = join(sandbox.dir, `${name}.conf`);
  writeFileSync(file, `daemon off; pid ${file}.pid; events {} http { ${http} }`);
  where.start(['nginx', '-e', 'stderr', '-c', file]);
}

const curl = (from, args) => hub.sh(`curl -sk --noproxy '*' --max-time 30 --interface ${from} ${args} || true`);
const statusOf = (from, url, more = '') =>
  curl(from, `--connect-timeout 1 -o /dev/null -w '%{http_code}' ${more} ${url}`);
const why = (address) => server.sh(`bad_ips why ${address}`);
const doctor = async () => (await server.attempt('bad_ips doctor')).stdout;

async function openPorts(from, ports) {
  const asked = ports.map((port) => `${port}/tcp`);
  return (await outside('openTo', from, host, asked)).map((port) => Number.parseInt(port, 10));
}

beforeAll(async () => {
  const network = await makeNetwork(sandbox);
  hub = network.hub;
  outside = hub.agent();
  host = await network.addHost('server');
  server = await bootMachine(sandbox, 'server', host);
  await server.install(built('bad-ips-hunter_'));
});
afterAll(async () => {
  await server?.powerOff();
  await sandbox.close();
});

test("a Docker host: a container's log blocks an attacker at the published port", async () => {
  const attacker = '203.0.113.30';
  const container = await makeHost(sandbox);
  await host.sh(`ip link add docker0 type veth peer name eth0 netns ${container.pid}
    ip addr add 172.17.0.1/16 dev docker0; ip link set docker0 up; echo 1 > /proc/sys/net/ipv4/ip_forward
    iptables -t nat -A PREROUTING -p tcp --dport 8080 -j DNAT --to-destination 172.17.0.2:80`);
  await container.sh('ip addr add 172.17.0.2/16 dev eth0; ip link set eth0 up; ip route add default via 172.17.0.1');
  const describe = (digit, name, Image) => {
    const folder = join(server.root, 'var/lib/docker/containers', digit.repeat(64));
    mkdirSync(folder, { recursive: true, mode: 0o710 });
    writeFileSync(join(folder, 'config.v2.json'), JSON.stringify({ Name: `/${name}`, Config: { Image } }));
    return join(folder, `${digit.repeat(64)}-json.log`);
  };
  const record = (line, time) => JSON.stringify({ log: `${line}\n`, stream: 'stdout', time });
  const combined = '$remote_addr - - [$time_local] "$request" $status $body_bytes_sent "-" "$http_user_agent" "-"';
  const format = record(combined, '$time_iso8601').replaceAll('\\', '\\\\');
  const logging = `log_format docker '${format}'; access_log ${describe('a', 'site', 'nginx:1.27')} docker;`;
  startNginx(container, 'site', `${logging} server { location = / { return 200; } location / { return 404; } }`);
  const site = `http://${host.address}:8080`;
  await expect.poll(() => statusOf(attacker, site)).toBe('200');
  await expect.poll(doctor).toContain('container site');

  await statusOf(attacker, `${site}/.env`);
  await expect.poll(() => statusOf(attacker, site)).toBe('000');
  expect(await statusOf(VISITOR, site)).toBe('200');

  copyFromPage('/etc/bad_ips/badips.d/containers.conf');
  await server.sh('systemctl reload bad_ips-hunter');
  await expect.poll(() => server.sh('journalctl -t bad_ips')).toContain('reloaded the config');
  const guess = (port) => `${record(`Failed password for root from 203.0.113.31 port ${port} ssh2`, new Date())}\n`;
  writeFileSync(describe('b', 'sftp', 'example/sftp'), [4001, 4002, 4003, 4004, 4005].map(guess).join(''));
  await expect.poll(() => why('203.0.113.31')).toContain('5 ssh failures');
});

test('a mail server: a guesser keeps only port 25, and a stranger who mistypes loses only IMAP', async () => {
  const [attacker, stranger] = ['203.0.113.7', '198.51.100.44'];
  const sasl = `service auth {\n unix_listener /var/spool/postfix/private/auth {\n user = postfix\n }\n}\n`;
  await server.sh(
    `cat > /etc/dovecot/conf.d/99-postfix.conf; useradd -m alice; echo alice:right-horse | chpasswd
    postconf -e smtpd_sasl_type=dovecot smtpd_sasl_path=private/auth smtpd_sasl_auth_enable=yes
    postconf -M 'submission/inet=submission inet n - y - - smtpd -o syslog_name=postfix/submission'
    systemctl start postfix@- dovecot`,
    sasl,
  );
  copyFromPage('/etc/bad_ips/badips.d/mail.conf');
  await server.sh('systemctl reload bad_ips-hunter');
  expect(await doctor()).toMatch(/the logs of .*postfix, dovecot are followed/);

  const guess = (name) => curl(attacker, `--ssl-reqd -u ${name}:123456 smtp://${host.address}:587/`);
  const mistype = async (from) => {
    for (let i = 0; i < 5; i++) await curl(from, `-u alice:wrong imaps://${host.address}/`);
  };
  expect(await curl(VISITOR, `-u alice:right-horse imaps://${host.address}/`)).toContain('INBOX');
  await Promise.all([
    ...['admin', 'info', 'test', 'office', 'root', 'sales'].map(guess),
    mistype(stranger),
    mistype(VISITOR),
  ]);

  const ports = [22, 25, 587, 993];
  await expect.poll(() => openPorts(attacker, ports)).toEqual([25]);
  await expect.poll(() => openPorts(stranger, ports)).toEqual([22, 25, 587]);
  await expect.poll(() => server.sh('bad_ips status')).toContain('The account alice has failed');
  await expect.poll(() => openPorts(VISITOR, ports)).toEqual(ports);
});

test('a site behind Cloudflare: the scanner gets a 403, and no forged header moves the blame', async () => {
  const attacker = '203.0.113.8';
  // The stand-in holds one of Cloudflare's addresses on its own loopback.
  const edge = '173.245.48.1';
  await hub.sh(`ip addr add ${edge}/32 dev lo`);
  const relay = `proxy_bind ${edge}; proxy_pass https://${host.address}; proxy_set_header Host example.org;
    proxy_set_header X-Forwarded-For $proxy_add_x_forwarded_for;`;
  startNginx(hub, 'edge', `access_log off; server { listen 127.0.0.1:80; location / { ${relay} } }`);
  copyFromPage('/etc/nginx/sites-enabled/example.org');
  await server.sh(`echo hello > /var/www/html/index.html
    openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=example.org \\
      -keyout /etc/ssl/example.org.key -out /etc/ssl/example.org.pem; systemctl start nginx`);
  const site = 'http://127.0.0.1';
  const forged = `-H 'X-Forwarded-For: ${VISITOR}'`;
  await expect.poll(() => statusOf(attacker, site)).toBe('200');

  await statusOf(attacker, `${site}/.env`, forged);
  await expect.poll(() => statusOf(attacker, site)).toBe('403');
  expect(await statusOf(attacker, site, forged)).toBe('403');
  expect(await statusOf(VISITOR, site)).toBe('200');
  expect(await doctor()).toContain('1 server block is guarded');
});

test("a host with ufw: a block comes before ufw's allow rules, and outlasts each of its commands", async () => {
  const attacker = '203.0.113.9';
  await server.sh(`ufw allow 22/tcp; ufw allow from ${attacker}; ufw --force enable`);
  await expect.poll(() => openPorts(VISITOR, [22, 443])).toEqual([22]);
  await expect.poll(() => openPorts(attacker, [22, 443])).toEqual([22, 443]);
  await server.sh(`bad_ips block ${attacker} --for 1h`);
  await expect.poll(() => openPorts(attacker, [22])).toEqual([]);
  // A stopped hunter repairs nothing, so the block must hold by itself.
  await server.sh('systemctl stop bad_ips-hunter');
  for (const command of ['reload', 'disable', '--force enable', '--force reset']) {
    await server.sh(`ufw ${command}`);
    expect(await openPorts(attacker, [22]), command).toEqual([]);
    await expect.poll(() => openPorts(VISITOR, [22])).toEqual([22]);
  }
});
