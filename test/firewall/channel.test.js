import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { makeHost } from '../support/namespaces.js';
import { describeAsRoot, testSandbox } from '../support/sandbox.js';

/** An enforcer on a host whose nft notes each start. `first` is more of that script. */
async function setUp(first = '') {
  const sandbox = testSandbox();
  const host = await makeHost(sandbox);
  const [script, starts] = ['nft', 'starts'].map((name) => join(sandbox.dir, name));
  writeFileSync(script, `#!/bin/sh\necho "$$ $1" >> ${starts}\n${first}\nexec /run/nft "$@"\n`, { mode: 0o755 });
  await host.sh(`cp /usr/sbin/nft /run/nft; mount --bind ${script} /usr/sbin/nft`);
  const inside = host.agent();
  await inside('open', '[hunter]\nfirewall = nftables');
  await inside('replace', []);
  const started = (flag) =>
    [...readFileSync(starts, 'utf8').matchAll(new RegExp(`(\\d+) ${flag}`, 'g'))].map(([, pid]) => +pid);
  await expect.poll(() => started('--interactive')).toHaveLength(1);
  const held = async () => (await host.sh('/run/nft list ruleset')).match(/203\.0\.113\.\d+/g) ?? [];
  const block = (last) => inside('set', `203.0.113.${last}`, Date.now() + 600_000);
  return { host, inside, started, held, block };
}

describeAsRoot('the channel to nftables', () => {
  test('carries blocks and releases without starting a process', async () => {
    const { inside, started, held, block } = await setUp();
    const before = started('-f').length;
    for (const last of [1, 2, 2]) await block(last);
    await inside('set', '203.0.113.1');
    expect(await held()).toEqual(['203.0.113.2']);
    expect([started('-f').length, started('--interactive').length]).toEqual([before, 1]);
  });

  test.each(['SIGKILL', 'SIGSTOP'])('loses no block when nft gets %s, and is opened again', async (signal) => {
    const { started, held, block } = await setUp();
    await block(1);
    process.kill(started('--interactive')[0], signal);
    expect(await block(2)).toMatchObject({ entries: 2, failedWrites: 0 });
    expect(await held()).toHaveLength(2);
    await block(3);
    expect([(await held()).length, started('--interactive').length]).toEqual([3, 2]);
  });

  test('does not pass off a refused write as done', async () => {
    const { host, held, block } = await setUp();
    await host.sh('/run/nft flush ruleset');
    expect(await block(1)).toMatchObject({ failedWrites: 1, error: expect.stringContaining('No such file') });
    await expect.poll(held).toEqual(['203.0.113.1']);
  });

  test('is done without where nft has no shell', async () => {
    const { started, held, block } = await setUp('[ "$1" = --interactive ] && exit 1');
    for (const last of [1, 2, 3, 4]) expect(await block(last)).toMatchObject({ failedWrites: 0 });
    expect(await held()).toHaveLength(4);
    expect(started('--interactive').length).toBeLessThanOrEqual(2);
  });
});
