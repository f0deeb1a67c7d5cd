// The guard's cost for each request through nginx: wrk on one connection, with and without the shipped snippet.
// Then the hunter's memory while a million addresses are challenged, or as many as the argument says.

import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { earnPass } from '../test/robots/pass.js';
import { BROWSER, startNginx, visit, writeRoutes } from '../test/robots/site.js';
import { startFleet } from '../test/support/fleet.js';
import { freePort, run, Sandbox, until } from '../test/support/processes.js';
import { megabytes } from './readings.js';

const sandbox = new Sandbox();

function script(name, text) {
  writeFileSync(join(sandbox.dir, name), text);
  return ['-s', join(sandbox.dir, name)];
}

/** One pass would run out, so the requests take turns with several. */
async function withPasses(port, from) {
  const passes = [];
  for (let i = 0; i < 12; i++) passes.push(`"${await earnPass(port, from)}"`);
  const text = `local passes, made, n = {${passes}}, {}, 0
    function init() for i, pass in ipairs(passes) do
      wrk.headers["Cookie"], wrk.headers["User-Agent"] = pass, "${BROWSER}"; made[i] = wrk.format() end end
    function request() n = n + 1; return made[n % #made + 1] end`;
  return script('passes.lua', text);
}

async function flood({ daemon }, port, addresses) {
  const memory = () => megabytes(daemon.child.pid);
  const seen = [memory()];
  const quarter = addresses / 4;
  for (let part = 0; part < 4; part++) {
    const text = `local n, got = ${part * quarter}, 0
      function request()
        n = n + 1
        local from = string.format("2001:db8:%x:%x::1", n % 65536, math.floor(n / 65536))
        return wrk.format(nil, nil, {["X-Forwarded-For"] = from, Accept = "text/html"})
      end
      function response(status, headers, body)
        if not body:find("Checking your browser", 1, true) then os.exit(1) end
        got = got + 1
        if got >= ${quarter} then os.exit(0) end
      end
      function done() os.exit(1) end`;
    const wrk = sandbox.start([
      'wrk',
      '-t1',
      '-c16',
      '-d10m',
      ...script('flood.lua', text),
      `http://127.0.0.1:${port}/check`,
    ]);
    const [code] = await once(wrk.child, 'exit');
    if (code !== 0) throw new Error('the flood: wrong answers');
    seen.push(memory());
  }
  console.log(
    `hunter's memory before, and after each quarter of ${addresses} challenged addresses: ${seen.join(', ')} MB`,
  );
}

/** `expected` is the status without a pass. */
async function measure(what, port, from, expected, passes) {
  const wrk = (seconds) =>
    run([
      'wrk',
      '-t1',
      '-c1',
      `-d${seconds}s`,
      '--latency',
      '-H',
      `X-Forwarded-For: ${from}`,
      ...(passes ?? []),
      `http://127.0.0.1:${port}/`,
    ]);
  await wrk(1);
  const { stdout } = await wrk(2);
  const { status } = await visit(port, from, '/');
  if (status !== expected || /Non-2xx/.test(stdout) !== (expected === 403 && !passes))
    throw new Error(`${what}: wrong answers`);
  console.log(`${what}: median ${/50%\s+(\S+)/.exec(stdout)[1]}, 99th percentile ${/99%\s+(\S+)/.exec(stdout)[1]}`);
}

try {
  const guardPort = await freePort();
  const hunterConfig = `[guard]\nlisten = 127.0.0.1:${guardPort}`;
  writeRoutes(join(sandbox.dir, 'gatherer/state'), [
    { asn: 64500, name: 'Example Hosting', class: 'Content', prefixes: ['198.18.0.0/22', '2001:db8::/32'] },
  ]);
  const { gatherer, hunters } = await startFleet(sandbox, { hunters: ['web'], hunterConfig });
  const site = { guardPort, locations: 'location / { empty_gif; }' };
  const { port, plainPort } = await startNginx(sandbox, site);
  const inPlace = await startNginx(sandbox, { ...site, inPlace: true });
  await gatherer.command('block', 'AS64500');
  await gatherer.command('block', '198.51.100.0/24');
  await until('the block', async () => (await visit(port, '198.51.100.7', '/')).status === 403);
  await measure('nginx alone', plainPort, '203.0.113.7', 200);
  await measure('guarded, let in', port, '203.0.113.7', 200);
  await measure('guarded, refused', port, '198.51.100.7', 403);
  await measure('guarded in place, let in', inPlace.port, '203.0.113.7', 200);
  await measure('guarded, let in by a pass', port, '198.18.0.7', 403, await withPasses(port, '198.18.0.7'));
  await flood(hunters[0], guardPort, Number(process.argv[2] ?? 1_000_000));
} finally {
  await sandbox.close();
}
