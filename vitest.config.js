import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['{apps,packages}/*/test/**/*.test.{js,ts}', 'test/**/*.test.{js,ts}'],
    // Most tests wait on real daemons rather than on the processor.
    maxWorkers: 4,
    testTimeout: 90_000,
    hookTimeout: 90_000,
    expect: { poll: { timeout: 20_000, interval: 150 } },
  },
});
