// Loaded with --import into each process of the soak run. It follows the run's clock, and tells its heap on SIGUSR2.
import { openSync, readSync } from 'node:fs';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { isMainThread } from 'node:worker_threads';

/** Shorter intervals are polls and heartbeats, which would eat the CPU if they kept up. Timeouts all stay real. */
const SHORTEST_SCALED = 30_000;
const LEAST_PAUSE = 2000;

const clock = openSync(process.env.SOAK_CLOCK, 'r');
const skipped = new Uint32Array(1);
const realDate = Date.now;
const realUptime = performance.now.bind(performance);
let readAt = Number.NEGATIVE_INFINITY;

function ahead() {
  if (realUptime() - readAt >= 1) {
    readAt = realUptime();
    readSync(clock, skipped, 0, skipped.byteLength, 0);
  }
  return skipped[0] * 1000;
}

// Both move together, or a hunter would take each step for a clock that was set, and rebuild everything.
Date.now = () => ahead() + realDate();
performance.now = () => ahead() + realUptime();

const realInterval = setInterval;
globalThis.setInterval = (task, interval, ...args) => {
  const scaled = Math.max(LEAST_PAUSE, interval / Number(process.env.SOAK_SPEED));
  return realInterval(task, interval >= SHORTEST_SCALED ? scaled : interval, ...args);
};

if (isMainThread) {
  process.on('SIGUSR2', () => {
    setFlagsFromString('--expose-gc');
    globalThis.gc ??= runInNewContext('gc');
    globalThis.gc();
    const { heapUsed, external } = process.memoryUsage();
    console.log(JSON.stringify({ heap: heapUsed + external, handles: process.getActiveResourcesInfo().length }));
  });
}
