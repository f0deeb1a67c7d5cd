import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { get } from 'node:http';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { pastOfFiles } from '../../apps/hunter/dist/sources/past-files.js';
import { badIps, freePort, until } from '../support/processes.js';
import { testSandbox } from '../support/sandbox.js';

const guess = (host, day = '2025-03-03') =>
  `${day}T10:00:00Z gate sshd[${host}]: Failed password for root from 203.0.113.${host} port 4022 ssh2\n`;
const scan = (args, options) => badIps(['--config', '/dev/null', 'scan', ...args], options);
const rowsOf = ({ stdout }) => stdout.split('\n').filter(Boolean).map(JSON.parse);
const hostsOf = (result) => rowsOf(result).map(({ ip }) => Number(ip.split('.')[3]));

describe.each([
  ['bzip2', 'bz2'],
  ['xz', 'xz'],
  ['zstd', 'zst'],
])('%s', (tool, ending) => {
  const text = guess(1) + 'filler\n'.repeat(50_000) + guess(2);
  const packed = execFileSync(tool, ['-c'], { input: text });

  test('scan unpacks it, and says when it is damaged or the tool is missing', async () => {
    expect(hostsOf(await scan(['--lines', '-'], { input: packed }))).toEqual([1, 2]);
    const damaged = await scan(['-'], { input: packed.subarray(0, -9) });
    expect(damaged).toMatchObject({ code: 1, stderr: expect.stringContaining('cannot be unpacked') });
    const missing = await scan(['-'], { input: packed, env: { PATH: testSandbox().dir } });
    expect(missing).toMatchObject({ code: 1, stderr: expect.stringContaining(`${tool}, which is not installed`) });
  });

  test('the hunter finds and unpacks a rotated copy', async () => {
    const live = join(testSandbox().dir, 'auth.log');
    writeFileSync(`${live}.2.${ending}`, packed);
    const chunks = [];
    for await (const chunk of pastOfFiles([live], 0)[0].open(1e9).bytes) chunks.push(chunk);
    expect(Buffer.concat(chunks).toString()).toBe(text);
  });
});

test('scan reads each log under a folder once, and no binary file', async () => {
  const { dir } = testSandbox();
  mkdirSync(join(dir, 'old'));
  writeFileSync(join(dir, 'auth.log'), guess(1));
  writeFileSync(join(dir, 'old/auth.log.2.xz'), execFileSync('xz', { input: guess(2) }));
  writeFileSync(join(dir, 'core'), `\x07\0\0\0\n${guess(3)}`);
  symlinkSync(join(dir, 'auth.log'), join(dir, 'link.log'));
  symlinkSync(dir, join(dir, 'loop'));
  const result = await scan(['--lines', dir]);
  expect(hostsOf(result)).toEqual([1, 2]);
  expect(result.stderr).toContain('left out 1 file(s)');
  mkdirSync(join(dir, 'a/'.repeat(9)), { recursive: true });
  expect(await scan([dir])).toMatchObject({ code: 1, stderr: expect.stringContaining('over 8 deep') });
});

test('scan --since leaves out what is older', async () => {
  const today = new Date().toJSON().slice(0, 10);
  const input = guess(1).repeat(30) + guess(2, '2025-03-09') + guess(3, today);
  expect(hostsOf(await scan(['--lines', '--since', '2025-03-05', '-'], { input }))).toEqual([2, 3]);
  expect(hostsOf(await scan(['--lines', '--since', '2d', '-'], { input }))).toEqual([3]);
  const blocks = async (since) => rowsOf(await scan(['--format', 'json', '--since', since, '-'], { input }))[0].blocks;
  expect([await blocks('2025-03-03T09:00Z'), await blocks('2025-03-03T11:00Z')]).toMatchObject([[{}], []]);
});

test('reads what real nginx writes, in pasted formats and in those that need no config', async () => {
  const pasted = {
    timed: `'$time_iso8601 $remote_user $host $remote_addr:$remote_port "$request" '  # who
        '$status $body_bytes_sent #1 ; "$http_referer" '
        "\\"$http_user_agent\\" rt=\${request_time}s $upstream_addr"`,
    tabs: String.raw`'time:$time_local\tua:$http_user_agent\thost:$remote_addr\treq:$request\tstatus:$status'`,
    pipes: `'$msec|$remote_addr|$status|$request_method|$request_uri|$http_user_agent'`,
    nested: `escape=json '{"log":"$http_user_agent",'
        '"who":{"a":"$remote_addr"},"what":"$request","code":$status}'`,
  };
  const json = `'{"ua":"$http_user_agent","remote_addr":"$remote_addr","request":"$request","status":$status}'`;
  const known = {
    json: `escape=json ${json}`,
    sloppy: json,
    manager: `'[$time_local] $upstream_cache_status $upstream_status $status - $request_method $scheme $host "$request_uri" [Client $remote_addr] [Length $body_bytes_sent] [Gzip $gzip_ratio] [Sent-to $server_addr] "$http_user_agent" "$http_referer"'`,
  };
  const directives = (formats) =>
    Object.entries(formats)
      .map(([name, format]) => `    log_format ${name} ${format};\n`)
      .join('');
  const sandbox = testSandbox();
  const { dir } = sandbox;
  const port = await freePort();
  const logs = Object.keys({ ...pasted, ...known }).map((name) => [name, join(dir, `${name}.log`)]);
  const folders = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map((each) => `${each}_temp_path ${dir};`);
  writeFileSync(
    join(dir, 'nginx.conf'),
    `daemon off; master_process off; pid nginx.pid; error_log stderr; events {}
     http { ${folders.join(' ')} ${directives({ ...pasted, ...known })}
       ${logs.map(([name, file]) => `access_log ${file} ${name};`).join(' ')}
       server { listen 127.0.0.1:${port}; return 404; } }`,
  );
  sandbox.start(['nginx', '-p', dir, '-c', 'nginx.conf'], { env: { PATH: `${process.env.PATH}:/usr/sbin` } });
  const agent = '\\" \t|198.51.100.1|","remote_addr":"198.51.100.1';
  const auth = 'sshd[1] Invalid user a from 198.51.100.1 port 1:x';
  const options = { host: '127.0.0.1', port, localAddress: '127.0.0.9', path: '/.env', auth, agent: false };
  const ask = () =>
    new Promise((resolve) => {
      const request = get({ ...options, headers: { 'User-Agent': agent } }, (answer) => resolve(answer.resume()));
      request.on('error', () => resolve(false));
    });
  await until('nginx', ask);
  await until('its logs', () => logs.every(([, file]) => readFileSync(file).length > 0));

  const config = join(dir, 'badips.conf');
  writeFileSync(config, `[hunter]\naccess_log_formats =\n${directives(pasted)}`);
  const result = await badIps(['--config', config, 'scan', '--lines', ...logs.map(([, file]) => file)]);
  expect(rowsOf(result), result.stderr).toMatchObject(
    logs.map(([, file]) => ({ file, ip: '127.0.0.9', rule: 'web/secrets' })),
  );

  writeFileSync(config, `[hunter]\naccess_log_formats = log_format mine '$msec "$request" $status';\n`);
  const refused = await badIps(['--config', config, '--test-config']);
  expect(refused).toMatchObject({ code: 1, stderr: expect.stringContaining('"mine": it has no client address') });
});
