import { Argument, type Command } from 'commander';
import { declare } from '../terminal/declare.ts';

export function addImport(program: Command): void {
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
}
