import { chmodSync, readFileSync, writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { join } from 'node:path';
import { compileDirectory } from '../../apps/gatherer/dist/routing/as-directory.js';
import { replaceFile } from '../../apps/gatherer/dist/routing/files.js';
import { spanOf } from '../../apps/gatherer/dist/routing/route-key.js';
import { compileRoutes } from '../../apps/gatherer/dist/routing/route-table.js';
import { toPrefix } from '../../packages/core/dist/address/prefix.js';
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
      resolve({ status: response.statusCode, body: Buffer.concat(await response.toArray()).toString() });
    })
      .on('error', reject)
      .end(body);
  });
}

/** A shipped snippet, with only its ports changed. */
function snippet(sandbox, name, ports) {
  const file = join(sandbox.dir, name);
  const text = readFileSync(join(ROOT, 'infra/proxies', name), 'utf8');
  writeFileSync(
    file,
    text.replace(/:(947\d)\b/g, (_, port) => `:${ports[port]}`),
  );
  return file;
}

/** Real nginx, with `locations` served on `port` behind the shipped snippet, and on `plainPort` without it. */
export async function startNginx(sandbox, { guardPort, locations, accessLog = 'off' }) {
  const [port, plainPort] = [await freePort(), await freePort()];
  const file = join(sandbox.dir, 'nginx.conf');
  const temp = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map((kind) => `${kind}_temp_path ${kind};`);
  chmodSync(sandbox.dir, 0o755);
  writeFileSync(
    file,
    `daemon off; pid nginx.pid; error_log stderr crit; events {}
     http {
       ${temp.join(' ')} access_log ${accessLog}; set_real_ip_from 127.0.0.1; real_ip_header X-Forwarded-For;
       include ${snippet(sandbox, 'nginx-http.conf', { 9472: guardPort })};
       server { listen 127.0.0.1:${port}; include ${snippet(sandbox, 'nginx-server.conf', {})}; ${locations} }
       server { listen 127.0.0.1:${plainPort}; ${locations} }
     }`,
  );
  const nginx = sandbox.start(['nginx', '-p', sandbox.dir, '-c', file], {
    env: { PATH: `${process.env.PATH}:/usr/sbin` },
  });
  await until(
    () => `nginx: ${nginx.stderr}`,
    () => visit(plainPort, '127.0.0.1', '/').catch(() => false),
  );
  return { port, plainPort };
}

/** Real Caddy behind the shipped snippet. It is told to believe X-Forwarded-For from loopback, as nginx is. */
export async function startCaddy(sandbox, { guardPort }) {
  const [port, fallback] = [await freePort(), await freePort()];
  const shipped = snippet(sandbox, 'Caddyfile', { 9472: guardPort, 9473: fallback });
  writeFileSync(shipped, readFileSync(shipped, 'utf8').replace('uri /check', '$&\ntrusted_proxies 127.0.0.1'));
  const file = join(sandbox.dir, 'Caddyfile.site');
  writeFileSync(
    file,
    `{\nadmin off\n}\nimport ${shipped}\nhttp://:${port} {\nbind 127.0.0.1\nimport bad_ips\nrespond app\n}\n`,
  );
  const env = { XDG_CONFIG_HOME: sandbox.dir, XDG_DATA_HOME: sandbox.dir };
  await sandbox.start(['caddy', 'run', '--adapter', 'caddyfile', '--config', file], { env }).waitFor(/serving initial/);
  return port;
}
