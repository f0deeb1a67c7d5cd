import type { Command } from 'commander';
import { declare } from '../terminal/declare.ts';
import { configOf } from '../terminal/options.ts';

export function addWorker(program: Command): void {
  declare(program, 'worker', "run the gatherer's outside reviews on this machine", ['worker']).action(
    async (_options: object, command: Command) => {
      const { runDaemon } = await import('@bad-ips/core/platform/daemon');
      const { startRemoteWorker } = await import('@bad-ips/gatherer/api/worker');
      await runDaemon({
        load: () => configOf(command),
        start: async ({ config, log }) => startRemoteWorker(config, log),
      });
    },
  );
}
