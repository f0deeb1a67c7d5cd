import { chmodSync, mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { join } from 'node:path';
import { compileDirectory } from '../../apps/gatherer/dist/intel/routing/as-directory.js';
import { replaceFile } from '../../apps/gatherer/dist/intel/routing/files.js';
import { spanOf } from '../../apps/gatherer/dist/intel/routing/route-key.js';
import { compileRoutes } from '../../apps/gatherer/dist/intel/routing/route-table.js';
import { toPrefix } from '../../packages/core/dist/net/prefix.js';
import { freePort, ROOT, until } from '../support/processes.js';

export const BROWSER = 'Mozilla/5.0 (X11; Linux x86_64; rv:140.0) Gecko/20100101 Firefox/140.0';

/** Leaves routes and classes in a state folder, as a download from bgp.tools would. */
export function writeRoutes(stateDir, ases) {
  const routes = ases.flatMap(({ asn, prefixes }) => prefixes.map((each) => ({ ...spanOf(toPrefix(each)), asn })));
  const facts = new Map(ases.map(({ asn, name, class: asClass }) => [asn, { name, class: asClass }]));
  replaceFile(join(stateDir, 'gatherer/routing/routes.bin'), compileRoutes(routes));
  replaceFile(join(stateDir, 'gatherer/routing/classes.bin'), compileDirectory(facts));
}

/** Sends the path exactly as it is written, as a proxy on loopback would for the client `from`. */
export function visit(port, from, path, { headers, method, body } = {}) {
  const all = { 'user-agent': BROWSER, 'x-forwarded-for': from, ...headers };
  return new Promise((resolve, reject) => {
    request({ host: '127.0.0.1', port, path, method, headers: all, agent: false }, async (response) => {
      resolve({
        status: response.statusCode,
        headers: response.headers,
        body: Buffer.concat(await response.toArray()).toString(),
      });
    })
      .on('error', reject)
      .end(body);
  });
}

const SHIPPED = join(ROOT, 'infra/proxies');
/** The snippets of version 0.1.0, which users have copied. */
export const RELEASED = join(ROOT, 'test/robots/released');

function folderIn(sandbox) {
  const dir = mkdtempSync(join(sandbox.dir, 'proxy-'));
  for (const each of [sandbox.dir, dir]) chmodSync(each, 0o755);
  return dir;
}

/** A snippet, with only its ports changed. */
function snippet(dir, from, name, ports) {
  const file = join(dir, name);
  const text = readFileSync(join(from, name), 'utf8');
  writeFileSync(
    file,
    text.replace(/:(947\d)\b/g, (_, port) => `:${ports[port]}`),
  );
  return file;
}

/**
 * A config with `locations` served on `port` behind the guard, and on `plainPort` without it.
 * `inPlace` takes nginx-server.conf in place of a front; `http` and `front` are further lines for those blocks.
 */
export async function configureNginx(sandbox, options) {
  const { guardPort, locations, accessLog = 'off', http = '', front = '', inPlace, from = SHIPPED } = options;
  const [port, plainPort, sitePort] = [await freePort(), await freePort(), await freePort()];
  const dir = folderIn(sandbox);
  const file = join(dir, 'nginx.conf');
  const include = (name) => `include ${snippet(dir, from, name, { 9472: guardPort })};`;
  const temp = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map((kind) => `${kind}_temp_path ${kind};`);
  const guarded = inPlace
    ? `server { listen 127.0.0.1:${port}; ${include('nginx-server.conf')} ${locations} }`
    : `server { listen 127.0.0.1:${port}; set $bad_ips_site 127.0.0.1:${sitePort}; ${include('nginx-front.conf')} ${front} }
       server { listen 127.0.0.1:${sitePort}; ${include('nginx-site.conf')} ${locations} }`;
  writeFileSync(
    file,
    `daemon off; pid nginx.pid; error_log stderr crit; events {}
     http {
       ${temp.join(' ')} access_log ${accessLog}; set_real_ip_from 127.0.0.1; real_ip_header X-Forwarded-For;
       ${include('nginx-http.conf')} ${http}
       ${guarded}
       server { listen 127.0.0.1:${plainPort}; ${locations} }
     }`,
  );
  return { port, plainPort, dir, file };
}

/** Real nginx, with the options of `configureNginx`. */
export async function startNginx(sandbox, options) {
  const { port, plainPort, dir, file } = await configureNginx(sandbox, options);
  const nginx = sandbox.start(['nginx', '-p', dir, '-c', file], { env: { PATH: `${process.env.PATH}:/usr/sbin` } });
  await until(
    () => `nginx: ${nginx.stderr}`,
    () => visit(plainPort, '127.0.0.1', '/').catch(() => false),
  );
  return { port, plainPort };
}

/** Real Caddy, with `site` behind the snippet. */
export async function startCaddy(sandbox, { guardPort, site = 'respond app', from = SHIPPED }) {
  const [port, fallback] = [await freePort(), await freePort()];
  const dir = folderIn(sandbox);
  const shipped = snippet(dir, from, 'Caddyfile', { 9472: guardPort, 9473: fallback });
  const file = join(dir, 'Caddyfile.site');
  writeFileSync(
    file,
    `{\nadmin off\n}\nimport ${shipped}\nhttp://:${port} {\nbind 127.0.0.1\nimport bad_ips\n${site}\n}\n`,
  );
  const env = { XDG_CONFIG_HOME: dir, XDG_DATA_HOME: dir };
  await sandbox.start(['caddy', 'run', '--adapter', 'caddyfile', '--config', file], { env }).waitFor(/serving initial/);
  return port;
}
