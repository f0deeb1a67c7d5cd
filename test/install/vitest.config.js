import { defineConfig } from 'vitest/config';

// These install the product for real, as root, which takes too long for every run.
export default defineConfig({
  test: {
    include: ['test/install/*.check.js'],
    maxWorkers: 1,
    testTimeout: 1_200_000,
    hookTimeout: 1_200_000,
    expect: { poll: { timeout: 60_000, interval: 250 } },
  },
});
