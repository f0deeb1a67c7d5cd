import type { Command } from 'commander';
import { declare } from '../terminal/declare.ts';

export function addDemo(program: Command): void {
  declare(program, 'demo', 'run a simulated fleet under attack, with no firewall or network', [
    'demo',
    'demo --port 9480',
  ])
    .option('--port <port>', "the dashboard's port (default: a free one)")
    .action(async ({ port }) => (await import('../demo/demo.ts')).demo(port));
}
