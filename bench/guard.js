// The guard's cost for each request through nginx: wrk on one connection, with and without the shipped snippet.
import { startNginx, visit } from '../test/robots/site.js';
import { startFleet } from '../test/support/fleet.js';
import { freePort, run, Sandbox, until } from '../test/support/processes.js';

const sandbox = new Sandbox();

async function measure(what, port, from, expected) {
  const wrk = (seconds) =>
    run([
      'wrk',
      '-t1',
      '-c1',
      `-d${seconds}s`,
      '--latency',
      '-H',
      `X-Forwarded-For: ${from}`,
      `http://127.0.0.1:${port}/`,
    ]);
  await wrk(1);
  const { stdout } = await wrk(2);
  const { status } = await visit(port, from, '/');
  if (status !== expected || /Non-2xx/.test(stdout) !== (expected === 403)) throw new Error(`${what}: wrong answers`);
  console.log(`${what}: median ${/50%\s+(\S+)/.exec(stdout)[1]}, 99th percentile ${/99%\s+(\S+)/.exec(stdout)[1]}`);
}

try {
  const guardPort = await freePort();
  const hunterConfig = `[guard]\nlisten = 127.0.0.1:${guardPort}`;
  const { gatherer } = await startFleet(sandbox, { hunters: ['web'], hunterConfig });
  const site = { guardPort, locations: 'location / { empty_gif; }' };
  const { port, plainPort } = await startNginx(sandbox, site);
  const inPlace = await startNginx(sandbox, { ...site, inPlace: true });
  await gatherer.command('block', '198.51.100.0/24');
  await until('the block', async () => (await visit(port, '198.51.100.7', '/')).status === 403);
  await measure('nginx alone', plainPort, '203.0.113.7', 200);
  await measure('guarded, let in', port, '203.0.113.7', 200);
  await measure('guarded, refused', port, '198.51.100.7', 403);
  await measure('guarded in place, let in', inPlace.port, '203.0.113.7', 200);
} finally {
  await sandbox.close();
}
