import type { Command } from 'commander';
import { declare } from '../terminal/declare.ts';

export function addInit(program: Command): void {
  declare(program, 'init', 'write a commented config for this host', [
    'init',
    'init --fleet control.example.net:9479',
    'init --join < mail.token',
  ])
    .option('--join', "read a hunter's token from standard input")
    .option('--worker', "with --join: the token is a review worker's")
    .option('--fleet <host:port>', 'where hunters reach this control host')
    .option('--force', 'replace the config, or with --join and --fleet only their settings')
    .action(async (options, command) => (await import('../setup/init/init.ts')).init(options, command));
}
