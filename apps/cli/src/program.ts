import { VERSION } from '@bad-ips/core/platform/version';
import { Command, Option } from 'commander';
import { addAlert } from './commands/alert.ts';
import { addAllow } from './commands/allow.ts';
import { addAnalyze } from './commands/analyze.ts';
import { addAudit } from './commands/audit.ts';
import { addBackup } from './commands/backup.ts';
import { addBlock } from './commands/block.ts';
import { addBouncer } from './commands/bouncer.ts';
import { addCompletion } from './commands/completion.ts';
import { addDashboard } from './commands/dashboard.ts';
import { addDemo } from './commands/demo.ts';
import { addDoctor } from './commands/doctor.ts';
import { addEnroll } from './commands/enroll.ts';
import { addExplain } from './commands/explain.ts';
import { addGatherer } from './commands/gatherer.ts';
import { addHunter } from './commands/hunter.ts';
import { addImport } from './commands/import.ts';
import { addInit } from './commands/init.ts';
import { addList } from './commands/list.ts';
import { addNetworks } from './commands/networks.ts';
import { addPause } from './commands/pause.ts';
import { addPolicy } from './commands/policy.ts';
import { addReport } from './commands/report.ts';
import { addRestore } from './commands/restore.ts';
import { addResume } from './commands/resume.ts';
import { addRevoke } from './commands/revoke.ts';
import { addScan } from './commands/scan.ts';
import { addStatus } from './commands/status.ts';
import { addTestConfig } from './commands/test-config.ts';
import { addUnblock } from './commands/unblock.ts';
import { addUninstall } from './commands/uninstall.ts';
import { addUp } from './commands/up.ts';
import { addWhy } from './commands/why.ts';
import { addWorker } from './commands/worker.ts';

/** Every command, under its heading and in the order of `--help`. */
const COMMANDS = {
  'Run:': [addUp, addHunter, addGatherer, addTestConfig],
  'Daily work:': [addStatus, addList, addWhy, addBlock, addUnblock, addAllow, addAudit],
  'Look closer:': [addScan, addExplain, addAnalyze, addWorker, addNetworks, addReport, addDashboard, addDemo],
  'Fleet:': [addEnroll, addRevoke, addPolicy, addPause, addResume, addBackup, addRestore],
  'Set up:': [addInit, addDoctor, addAlert, addImport, addBouncer, addUninstall, addCompletion],
};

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
  for (const [heading, commands] of Object.entries(COMMANDS)) {
    program.commandsGroup(heading);
    for (const add of commands) add(program);
  }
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
