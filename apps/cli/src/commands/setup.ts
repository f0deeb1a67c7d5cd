import { Argument, type Command } from 'commander';
import { declare, formatOption } from './declare.ts';

export function addSetupCommands(program: Command): void {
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
  declare(program, 'doctor', 'check this host, and give the cure for each fault', ['doctor', 'doctor --format json'])
    .addOption(formatOption())
    .action(async (options, command) => (await import('../setup/doctor/doctor.ts')).doctor(options, command));
  declare(program, 'import', "print the config that matches fail2ban's jails, or take over its bans", [
    'import fail2ban',
    'import fail2ban --bans',
  ])
    .addArgument(new Argument('<tool>').choices(['fail2ban']))
    .option('--from <folder>', "fail2ban's config folder", '/etc/fail2ban')
    .option('--bans', 'block its live bans on this host, for the time that they have left')
    .action(async (_, options, command) =>
      (await import('../setup/fail2ban/import.ts')).importFail2ban(options, command),
    );
  declare(program, 'uninstall', 'remove our firewall rules and sets; stop the hunter first', ['uninstall']).action(
    async (_, command) => (await import('../setup/uninstall.ts')).uninstall(command),
  );
  declare(program, 'completion', 'print the completion script for a shell', ['completion bash'])
    .addArgument(new Argument('<shell>').choices(['bash', 'zsh']))
    .action(async (shell) => (await import('../setup/completion.ts')).printCompletion(program, shell));
}
