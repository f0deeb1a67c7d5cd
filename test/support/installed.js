import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect } from 'vitest';
import { Node, sshFailures } from './fleet.js';
import { makeHost } from './namespaces.js';
import { ROOT, run, Sandbox } from './processes.js';

export async function succeed(argv, options) {
  const { code, stdout, stderr } = await run(argv, options);
  if (code !== 0) throw new Error(`${argv.join(' ')} failed: ${stdout}${stderr}`);
  return stdout;
}

/** Builds the packages before a file's tests, and gives a function that finds one by the start of its name. */
export function useRelease() {
  const release = new Sandbox();
  beforeAll(() => succeed([join(ROOT, 'scripts/package.sh'), release.dir]), 300_000);
  afterAll(() => release.close());
  return (start) => {
    const name = readdirSync(release.dir).find((each) => each.startsWith(start));
    return join(release.dir, name);
  };
}

export async function expectScanToWork(command) {
  const input = sshFailures('203.0.113.7', 12);
  const report = JSON.parse(await succeed([...command, 'scan', '-', '--format', 'json'], { input, cwd: '/' }));
  expect(report.blocks).toMatchObject([{ target: '203.0.113.7', propagate: true }]);
}

/** Starts `up` or `hunter` from an installed copy, in a namespace, and waits until it has blocked an attack. */
export async function expectToBlock(sandbox, command, role) {
  const host = await makeHost(sandbox);
  const node = new Node(sandbox, role, host);
  node.argv = (args) => [...host.prefix, ...command, '--config', node.configFile, ...args];
  await node.configure('firewall = nftables\n[gatherer]\nlisten = 127.0.0.1:9470').start(role);
  node.log(sshFailures('203.0.113.7', 12));
  await expect.poll(() => host.sh('nft list ruleset')).toContain('203.0.113.7');
  return { host, node };
}

/** Reaches the parts that load late: the dashboard's files, the AS and country tables, and the reports. */
export async function expectUpToWork(sandbox, command) {
  const { host, node } = await expectToBlock(sandbox, command, 'up');
  await node.untilFleetBlocks(['203.0.113.7']);
  expect(await host.sh('curl -fsS --noproxy "*" http://127.0.0.1:9470/')).toContain('main.js');
  expect(await node.json('analyze', '8.8.8.8')).toMatchObject({ asn: 15169, country_code: 'US' });
  expect(await node.command('report', '--format', 'html')).toContain('<table');
}
