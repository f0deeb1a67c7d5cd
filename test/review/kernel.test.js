import { expect, test } from 'vitest';
import { sshFailures } from '../support/fleet.js';
import { startGuardedFleet } from '../support/guarded-fleet.js';
import { describeAsRoot, testSandbox } from '../support/sandbox.js';
import { startHangingSources } from './namespaced-sources.js';

const [CERTAIN, DOUBTFUL] = ['203.0.113.7', '203.0.113.8'];

describeAsRoot('in the kernel', () => {
  test('blocks spread while every source hangs, and a late clean verdict retracts one', async () => {
    let sources;
    const { hub, gatherer, hunters } = await startGuardedFleet(testSandbox(), ['nftables', 'nftables'], {
      async prepareGatherer(node) {
        sources = await startHangingSources(node, 'ai_max_points = 40\nsource_timeout = 2\nmax_wait = 1');
      },
    });
    const [attacked, other] = hunters;
    await other.host.agent()('serve');
    const outside = hub.agent();
    const letIn = () => outside('reach', [CERTAIN, DOUBTFUL], other.host);
    await expect.poll(letIn).toEqual([CERTAIN, DOUBTFUL]);

    attacked.log(sshFailures(CERTAIN, 5, () => 'root') + sshFailures(DOUBTFUL, 5, () => 'hunter2secret'));
    await expect.poll(letIn).toEqual([]);
    await sources.waitFor(/v1\/messages/);
    sources.child.kill('SIGUSR2');
    await expect.poll(letIn).toEqual([DOUBTFUL]);
    expect(gatherer.daemon.stderr).toContain('It looks that way.');
  });
});
