import { VERSION } from '@bad-ips/core/process/version';
import { Command } from 'commander';
import { addDetectionCommands } from './commands/detection.ts';
import { addNetworkCommands } from './commands/networks.ts';
import { addReportCommands } from './commands/reports.ts';
import { addReviewCommands } from './commands/review.ts';
import { addSetupCommands } from './commands/setup.ts';

/** The files in commands/ only declare; each action imports its code when it runs, so start-up stays short. */
export function createProgram(): Command {
  const program = new Command('bad_ips')
    .description('Blocks an attacker on the host that it hits, then on every host.')
    .version(VERSION)
    .option('-c, --config <file>', 'the config file (default: /etc/bad_ips/badips.conf)')
    .configureHelp({ showGlobalOptions: true });
  addDetectionCommands(program);
  addReviewCommands(program);
  addNetworkCommands(program);
  addReportCommands(program);
  addSetupCommands(program);
  return program;
}

export function withSubcommand(_program: Command, args: string[]): string[] {
  return args;
}
