import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { expectScanToWork, expectToBlock, expectUpToWork, succeed, useRelease } from '../support/installed.js';
import { ROOT } from '../support/processes.js';
import { testSandbox } from '../support/sandbox.js';

const LTS = 24;
const built = useRelease();

async function expectToWork(sandbox, command) {
  await expectScanToWork(command);
  await expectUpToWork(sandbox, command);
  await expectToBlock(sandbox, command, 'hunter');
}

function emptyProject() {
  const sandbox = testSandbox();
  writeFileSync(join(sandbox.dir, 'package.json'), '{}');
  return sandbox;
}

test('the tarball installs into a project', async () => {
  const sandbox = emptyProject();
  await succeed(['npm', 'install', built('bad_ips-')], { cwd: sandbox.dir });
  await expectToWork(sandbox, [join(sandbox.dir, 'node_modules/.bin/bad_ips')]);
});

test('the last commit installs from git into a project', async () => {
  const sandbox = emptyProject();
  await succeed(['npm', 'install', `git+file://${ROOT}`], { cwd: sandbox.dir });
  await expectToWork(sandbox, [join(sandbox.dir, 'node_modules/.bin/bad_ips')]);
});

test('the last commit installs from git globally', async () => {
  const sandbox = testSandbox();
  await succeed(['npm', 'install', '-g', '--prefix', sandbox.dir, `git+file://${ROOT}`], { cwd: sandbox.dir });
  await expectToWork(sandbox, [join(sandbox.dir, 'bin/bad_ips')]);
});

test(`the tarball installs globally on Node ${LTS}`, async () => {
  const sandbox = emptyProject();
  const { dir: cwd } = sandbox;
  const build = `node-linux-${process.arch}`;
  await succeed(['npm', 'install', `${build}@${LTS}`], { cwd });
  const node = join(cwd, 'node_modules', build);
  const withNode = ['env', `PATH=${node}/bin:${process.env.PATH}`, `npm_config_nodedir=${node}`];
  expect(await succeed([...withNode, 'node', '--version'])).toMatch(`v${LTS}.`);
  await succeed([...withNode, 'npm', 'install', '-g', '--prefix', cwd, built('bad_ips-')], { cwd });
  await expectToWork(sandbox, [...withNode, join(cwd, 'bin/bad_ips')]);
});
