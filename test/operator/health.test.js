import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Node, startFleet } from '../support/fleet.js';
import { makeHost } from '../support/namespaces.js';
import { freePort } from '../support/processes.js';
import { describeAsRoot, testSandbox } from '../support/sandbox.js';

test('a hunter that reads nothing is a fault everywhere, until its log is there', async () => {
  const sandbox = testSandbox();
  const [log, port] = [join(sandbox.dir, 'late.log'), await freePort()];
  const hunterConfig = `file_sources = ${log}\nlisten = 127.0.0.1:${port}`;
  const { gatherer, gathererUrl } = await startFleet(sandbox, { hunters: ['alpha'], hunterConfig });
  const health = () => fetch(`http://127.0.0.1:${port}/healthz`);
  const warnings = async () => (await gatherer.json('report')).hunters[0].warnings;
  const answer = await health();
  expect([answer.status, await answer.text()]).toEqual([503, expect.stringContaining('late.log')]);
  expect(await gatherer.command('status')).toMatch(/alpha .*reads nothing: .*late.log/);
  expect((await gatherer.attempt('doctor')).stdout).toMatch(/FAIL +daemons +alpha: reads nothing/);
  expect(await warnings()).toEqual(['reads nothing']);
  expect(await (await fetch(`${gathererUrl}/metrics`)).text()).toContain('bad_ips_hunter_faults{hunter="alpha"} 1');

  writeFileSync(log, '');
  await expect.poll(async () => (await health()).status).toBe(200);
  await expect.poll(warnings).toEqual([]);
});

describeAsRoot('on a host', () => {
  test('a hunter that only watches without being told to is a fault on the gatherer too', async () => {
    const sandbox = testSandbox();
    const prefix = [...(await makeHost(sandbox)).prefix, 'setpriv', '--bounding-set=-net_admin'];
    const node = await new Node(sandbox, 'host', { prefix }).configure('firewall = auto').start('up');
    await expect.poll(() => node.command('status')).toMatch(/PROBLEM +only watching.*cannot block: only watching/s);
  });
});
