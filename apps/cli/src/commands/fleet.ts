import type { Command } from 'commander';
import { declare } from './declare.ts';

export function addFleetCommands(program: Command): void {
  const fleet = () => import('../operator/fleet.ts');

  declare(program, 'enroll <name>', 'add a hunter, and print its token', [
    'enroll mail > mail.token',
    'enroll spare --worker',
  ])
    .option('--worker', 'add a review worker instead')
    .action(async (name, options, command) => (await fleet()).enrollMember(name, options, command));
  declare(program, 'revoke <name>', 'shut a hunter or worker out, and withdraw the blocks that rested on it alone', [
    'revoke mail',
  ]).action(async (name, _, command) => (await fleet()).revokeMember(name, command));
  declare(program, 'pause', 'lift every block on every hunter, until resume', ['pause']).action(async (_, command) =>
    (await fleet()).pauseFleet(true, command),
  );
  declare(program, 'resume', 'restore the blocks after a pause', ['resume']).action(async (_, command) =>
    (await fleet()).pauseFleet(false, command),
  );
  declare(program, 'backup <file>', "copy the gatherer's database and keys, while it runs", [
    'backup /var/backups/bad_ips-monday.db',
  ]).action(async (file, _, command) => (await fleet()).backUpGatherer(file, command));
  declare(program, 'restore <file>', 'put a backup in place; stop the gatherer first', [
    'restore /var/backups/bad_ips-monday.db',
  ]).action(async (file, _, command) => (await fleet()).restoreGatherer(file, command));
}
