// Unpacks what scripts/package.sh builds, and runs it outside the checkout. test/install runs npm and dpkg on it too.

import { readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Node, sshFailures } from '../support/fleet.js';
import { expectScanToWork, expectToBlock, expectUpToWork, succeed, useRelease } from '../support/installed.js';
import { ROOT, run } from '../support/processes.js';
import { describeAsRoot, testSandbox } from '../support/sandbox.js';

const built = useRelease();

const contentsOf = async (role) =>
  (await succeed(['dpkg-deb', '-c', built(`bad-ips-${role}_`)])).match(/(?<=^-.* )\.\/.*$/gm);

async function unpackDebs({ dir }, roles) {
  for (const role of roles) await succeed(['dpkg-deb', '-x', built(`bad-ips-${role}_`), join(dir, 'root')]);
  return [join(dir, 'root/usr/bin/bad_ips')];
}

test("the hunter's package has nothing of the gatherer's, and the two share no file", async () => {
  const [hunter, gatherer] = [await contentsOf('hunter'), await contentsOf('gatherer')];
  const ofGatherer = /node_modules\/(@bad-ips\/(gatherer|dashboard)|@anthropic-ai|fastify)\/|\.(mmdb|bin)$/;
  expect(hunter.filter((file) => ofGatherer.test(file))).toEqual([]);
  expect(gatherer.some((file) => ofGatherer.test(file))).toBe(true);
  expect(new Set([...hunter, ...gatherer]).size).toBe(hunter.length + gatherer.length);
});

test.each(['proxies', 'prometheus', 'grafana'])("the hunter's package holds the files of infra/%s", async (folder) => {
  const files = readdirSync(join(ROOT, 'infra', folder)).map((name) => `./usr/share/bad_ips/${folder}/${name}`);
  expect(await contentsOf('hunter')).toEqual(expect.arrayContaining(files));
});

test('the guard installs by itself, with its types', async () => {
  const { dir: cwd } = testSandbox();
  writeFileSync(join(cwd, 'package.json'), '{"type": "module"}');
  await succeed(['npm', 'install', '--offline', '--no-audit', built('bad-ips-guard')], { cwd });
  expect(readdirSync(join(cwd, 'node_modules/@bad-ips'))).toEqual(['guard']);
  const source = `import { createGuard } from '@bad-ips/guard';
    // @ts-expect-error
    const misuse = () => createGuard({ refreshInterval: 'often' });
    const guard = createGuard({ url: 'http://127.0.0.1:1', log() {} });
    console.log(guard.stats.refused);
    guard.close();`;
  writeFileSync(join(cwd, 'site.ts'), source);
  const types = ['--types', 'node', '--typeRoots', join(ROOT, 'node_modules/@types')];
  await succeed([join(ROOT, 'node_modules/.bin/tsc'), '--strict', '--module', 'nodenext', ...types, 'site.ts'], {
    cwd,
  });
  expect(await succeed([process.execPath, 'site.js'], { cwd })).toBe('0\n');
});

describeAsRoot('outside the checkout', () => {
  test("the hunter's package scans and blocks by itself, and says what needs the other", async () => {
    const sandbox = testSandbox();
    const command = await unpackDebs(sandbox, ['hunter']);
    await expectScanToWork(command);
    const { node } = await expectToBlock(sandbox, command, 'hunter');
    await node.command('doctor');
    expect((await run(node.argv(['up']))).stderr).toContain("needs the gatherer's package");
  });

  test("the hunter's package takes over from `up` in a checkout, and keeps its allow list", async () => {
    const sandbox = testSandbox();
    const command = await unpackDebs(sandbox, ['hunter']);
    const node = await new Node(sandbox, 'host').configure('').start('up');
    await node.command('allow', '198.51.100.21');
    await expect
      .poll(() => node.query('hunter', "SELECT 1 FROM entries WHERE kind = 'allow' AND key = '198.51.100.21'"))
      .toHaveLength(1);
    await node.daemon.stop();
    node.argv = (args) => [...command, '--config', node.configFile, ...args];
    await node.start('hunter');
    node.log(sshFailures('198.51.100.21', 8) + sshFailures('203.0.113.7', 8));
    await expect.poll(() => node.blocked()).toEqual(['203.0.113.7']);
    expect(await node.command('status')).toContain('Hunter: running');
    expect((await node.attempt('doctor')).stdout).toContain("a gatherer's data, but not its package");
  });

  test('both Debian packages run `up`', async () => {
    const sandbox = testSandbox();
    await expectUpToWork(sandbox, await unpackDebs(sandbox, ['hunter', 'gatherer']));
  });

  test('the npm tarball runs `scan` and `up` with nothing added but the compiled SQLite', async () => {
    const sandbox = testSandbox();
    const { dir } = sandbox;
    await succeed(['tar', '-xzf', built('bad_ips-'), '-C', dir]);
    const { bin } = JSON.parse(readFileSync(join(dir, 'package/package.json'), 'utf8'));
    const compiled = 'node_modules/better-sqlite3/build';
    symlinkSync(join(ROOT, compiled), join(dir, 'package/dist', compiled));
    const command = [process.execPath, join(dir, 'package', bin.bad_ips)];
    await expectScanToWork(command);
    await expectUpToWork(sandbox, command);
  });
});
