import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { sshFailures } from '../support/fleet.js';
import { startGuardedFleet } from '../support/guarded-fleet.js';
import { describeAsRoot, testSandbox } from '../support/sandbox.js';

describeAsRoot('in the kernel', () => {
  test('with drop = 1, guessing that is spread over a subnet drops all of it but what is allowed', async () => {
    const { hub, gatherer, hunters } = await startGuardedFleet(testSandbox(), ['nftables'], {
      prepareGatherer({ dir }) {
        mkdirSync(join(dir, 'badips.d'));
        writeFileSync(join(dir, 'badips.d/drop.conf'), '[robots]\ndrop = 1');
      },
    });
    const [hunter] = hunters;
    await hunter.host.agent()('serve');
    const outside = hub.agent();
    const [unseen, allowed, elsewhere] = ['203.0.113.200', '203.0.113.201', '198.51.100.200'];
    const letIn = () => outside('reach', [unseen, allowed, elsewhere], hunter.host);
    await gatherer.command('allow', allowed);
    await expect.poll(letIn).toEqual([unseen, allowed, elsewhere]);

    for (let host = 1; host <= 40; host++) hunter.log(sshFailures(`203.0.113.${host}`, 2));
    await expect.poll(letIn).toEqual([allowed, elsewhere]);
    await gatherer.command('unblock', '203.0.113.0/24');
    await expect.poll(letIn).toEqual([unseen, allowed, elsewhere]);
  });
});
