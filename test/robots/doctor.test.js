import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { badIps, Sandbox } from '../support/processes.js';
import { configureNginx, RELEASED } from './site.js';

const sandbox = new Sandbox();
afterAll(() => sandbox.close());

const PATH = `${process.env.PATH}:/usr/sbin`;
const NGINX = execFileSync('sh', ['-c', 'command -v nginx'], { env: { PATH }, encoding: 'utf8' }).trim();
const ANY = 'satisfy any; allow 192.0.2.10; deny all;';
const released = { inPlace: true, from: RELEASED };

/** What `doctor` says of real nginx, which a script on the PATH points at this config. */
async function examine({ files = {}, edit = (text) => text, ...options }) {
  const { dir, file } = await configureNginx(sandbox, { guardPort: 9472, locations: '', ...options });
  writeFileSync(file, edit(readFileSync(file, 'utf8')));
  for (const folder of ['bin', 'parts']) mkdirSync(join(dir, folder));
  for (const [name, text] of Object.entries(files)) writeFileSync(join(dir, name), text);
  writeFileSync(join(dir, 'bin/nginx'), `#!/bin/sh\nexec ${NGINX} -p ${dir} -c ${file} "$@"\n`, { mode: 0o755 });
  const config = join(dir, 'badips.conf');
  writeFileSync(
    config,
    `[global]\nstate_dir = ${dir}/state\noffline = 1\n[hunter]\nfirewall = none\nfile_sources = ${file}\n`,
  );
  const { stdout } = await badIps(['doctor', '--config', config, '--format', 'json'], {
    env: { PATH: `${dir}/bin:${PATH}` },
  });
  return JSON.parse(stdout).find(({ name }) => name === 'nginx');
}

const unsafe = {
  'satisfy any in the http block': [{ ...released, http: ANY }, /satisfy any/],
  'satisfy any in the server block': [{ ...released, locations: ANY }, /satisfy any/],
  'satisfy any, quoted, in a nested location of an included file': [
    {
      inPlace: true,
      locations: 'include parts/*.conf;',
      files: {
        'parts/a.conf': `location ~ "^/a{2}#" {\n set $a \${uri}x#y; location ~ /b {\n 'satisfy' # why\n "any"; } }`,
      },
    },
    /satisfy any.*parts\/a\.conf:3/,
  ],
  'satisfy any beside the snippet, which nginx refuses': [{ inPlace: true, locations: ANY }, /satisfy any/],
  'satisfy any that the snippet overrides': [{ inPlace: true, http: ANY }, /overrides "satisfy any"/],
  'an auth_request that the snippet replaces': [
    { ...released, http: 'auth_request /sso;' },
    /replaces "auth_request \/sso"/,
  ],
  'error pages that the snippet hides': [
    { ...released, http: 'error_page 404 /lost;' },
    /hides "error_page 404 \/lost"/,
  ],
  'a site that takes everyone for the front': [
    { edit: (text) => text.replace(/include \S+nginx-site.conf;/, '') },
    /takes every visitor for loopback/,
  ],
};

test.each(Object.keys(unsafe))('doctor fails %s', async (name) => {
  const [options, detail] = unsafe[name];
  expect(await examine(options)).toMatchObject({
    ok: false,
    detail: expect.stringMatching(detail),
    cure: expect.stringMatching(/nginx-(front|site)\.conf/),
  });
});

const safe = {
  'the front, whatever the site says': [
    { http: `${ANY} error_page 404 /lost; auth_request /sso;`, front: ANY, locations: `location /a { ${ANY} }` },
    /^1 server block is guarded/,
  ],
  'the snippet in place, where it does no harm': [
    {
      ...released,
      http: 'error_page 404 /lost; server { listen 127.0.0.1:1; satisfy any; }',
      locations: `error_page 404 /lost; # satisfy any;
        location /a { ${ANY} auth_request off; } location /b { return 200 "; satisfy any;"; }`,
    },
    /^1 server block is guarded/,
  ],
  'an nginx without the guard': [
    { ...released, http: ANY, edit: (text) => text.replace(/include \S+nginx-server.conf;/, '') },
    /does not use the guard/,
  ],
  'a config that nginx cannot load, and says so': [{ http: 'nonsense;' }, /^not checked: .*unknown directive/],
};

test.each(Object.keys(safe))('doctor passes %s', async (name) => {
  const [options, detail] = safe[name];
  expect(await examine(options)).toMatchObject({ ok: true, detail: expect.stringMatching(detail) });
});

test('doctor refuses a config nested past its limit', async () => {
  const locations = `${'location /a { '.repeat(80)}${'}'.repeat(80)}`;
  expect(await examine({ ...released, locations })).toMatchObject({
    ok: false,
    detail: expect.stringMatching(/64 levels/),
  });
});

test('doctor refuses a config past its size limit', async () => {
  const files = { 'parts/large.conf': `#${'a'.repeat(999)}\n`.repeat(17_000) };
  expect(await examine({ ...released, files, http: 'include parts/*;' })).toMatchObject({
    ok: false,
    detail: expect.stringMatching(/16 MB/),
  });
});
