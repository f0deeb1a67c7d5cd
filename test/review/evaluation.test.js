import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT, run } from '../support/processes.js';

test('the review keeps mistakes local and lets attacks propagate', async () => {
  const { code, stdout, stderr } = await run([process.execPath, join(ROOT, 'bench/evaluate.js'), '1']);
  expect(stdout, stderr).toMatch(/Tuning set: of \d+ honest stories/);
  expect(code, stdout).toBe(0);
});
