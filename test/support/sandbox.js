import { describe, onTestFinished } from 'vitest';
import { Sandbox } from './processes.js';

/** A sandbox that ends with the current test. */
export function testSandbox() {
  const sandbox = new Sandbox();
  onTestFinished(() => sandbox.close());
  return sandbox;
}

/** For tests that need root. Other users skip them with a message; CI never does. */
export function describeAsRoot(name, body) {
  if (process.getuid() === 0 || process.env.CI) return describe(name, body);
  process.stderr.write(`Skipped, because it needs root: ${name}\n`);
  return describe.skip(name, body);
}
