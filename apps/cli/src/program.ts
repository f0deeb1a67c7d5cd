import { VERSION } from '@bad-ips/core/platform/version';
import { Command, Option } from 'commander';
import { addDaemonCommands } from './commands/daemons.ts';
import { addDailyCommands } from './commands/daily.ts';
import { addDetectionCommands } from './commands/detection.ts';
import { addFleetCommands } from './commands/fleet.ts';
import { addNetworkCommands } from './commands/networks.ts';
import { addReportCommands } from './commands/reports.ts';
import { addReviewCommands } from './commands/review.ts';
import { addSetupCommands } from './commands/setup.ts';

const EXAMPLES = `
Examples:
  bad_ips scan /var/log/auth.log    see what would be blocked
  bad_ips up                        protect this host
  bad_ips list                      what is blocked, and why
  bad_ips unblock 203.0.113.7
  bad_ips --report --detailed
  bad_ips help COMMAND`;

/** The files in commands/ only declare; each action imports its code when it runs, so start-up stays short. */
export function createProgram(): Command {
  const program = new Command('bad_ips')
    .description('Blocks an attacker on the host that it hits, then on every host.')
    .version(VERSION)
    .option('-c, --config <file>', 'the config file (default: /etc/bad_ips/badips.conf)')
    .option('--dry-run', 'daemons leave the firewall alone; other commands change nothing')
    .option('--test-config', 'check the config, and do nothing else')
    .addOption(new Option('--report', 'the same as the command report'))
    .addOption(new Option('--analyze-ip <address>', 'the same as the command analyze'))
    .addHelpText('after', EXAMPLES)
    .configureOutput({
      outputError: (text, write) => write(`bad_ips: ${text.replace(/^error: /, '').replace(/\n(?=.)/g, ' ')}`),
    })
    .configureHelp({ showGlobalOptions: true });
  program.commandsGroup('Run:');
  addDaemonCommands(program);
  program.commandsGroup('Daily work:');
  addDailyCommands(program);
  program.commandsGroup('Look closer:');
  addDetectionCommands(program);
  addReviewCommands(program);
  addNetworkCommands(program);
  addReportCommands(program);
  program.commandsGroup('Fleet:');
  addFleetCommands(program);
  program.commandsGroup('Set up:');
  addSetupCommands(program);
  return program;
}

/** Turns the options that stand for commands into those commands. */
export function withSubcommand(program: Command, args: string[]): string[] {
  const { operands, unknown } = program.parseOptions(args);
  const { config, dryRun, testConfig, report, analyzeIp } = program.opts();
  const shared = [...(config === undefined ? [] : ['--config', config]), ...(dryRun ? ['--dry-run'] : [])];
  if (testConfig) return [...shared, 'test-config', ...operands.slice(0, 1)];
  if (report) return [...shared, 'report', ...operands, ...unknown];
  return analyzeIp === undefined ? args : [...shared, 'analyze', analyzeIp, ...operands, ...unknown];
}
