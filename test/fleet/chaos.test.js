import { expect, test } from 'vitest';
import { runChaos } from '../support/chaos.js';
import { describeAsRoot, testSandbox } from '../support/sandbox.js';

describeAsRoot('chaos', () => {
  test('after each kind of fault, events are stored once and kernels hold the list', { timeout: 240_000 }, async () => {
    const survived = new Set();
    await runChaos(testSandbox(), { seed: 7, rounds: 8, report: ({ fault }) => survived.add(fault) });
    expect(survived.size).toBe(8);
  });
});
