import type { Command } from 'commander';
import { declare } from '../terminal/declare.ts';

export function addHunter(program: Command): void {
  declare(program, 'hunter', "follow this host's logs, block attackers, and report to the gatherer", [
    'hunter',
    'hunter --config ./badips.conf --dry-run',
  ]).action(async (_, command) => {
    // A hunter runs on every host and mostly idles, so it trades some collector time for a smaller heap. Its young
    // objects get more room only from the logs' load, and not from the start's.
    const { setFlagsFromString } = process.getBuiltinModule('node:v8');
    setFlagsFromString('--semi-space-growth-factor=1 --heap-growing-percent=30');
    await (await import('../daemons/run.ts')).runRoles({ hunter: true }, command);
    // What runs from here on is mostly the way to a block, which is too rare for V8 to compile by itself.
    setFlagsFromString('--semi-space-growth-factor=2 --always-sparkplug --no-lazy-feedback-allocation');
  });
}
