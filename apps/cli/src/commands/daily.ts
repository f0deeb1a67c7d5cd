import { parseDuration } from '@bad-ips/core/text/duration';
import { type Command, InvalidArgumentError } from 'commander';
import { configOf, declare, formatOption } from './declare.ts';

const LOCAL = ['--local', "on the gatherer's host: this host's hunter alone, not the fleet"] as const;
const REASON = ['--reason <text>', 'why, for the list and the audit trail'] as const;

function duration(text: string): number {
  const value = parseDuration(text);
  if (!value) throw new InvalidArgumentError('Expected a duration such as 90, 10m, 4h or 8d.');
  return value;
}

export function addDailyCommands(program: Command): void {
  declare(program, 'status', 'show what runs, what it reads, and what is wrong', ['status', 'status --format json'])
    .addOption(formatOption())
    .action(async (options, command) => (await import('../operator/status.ts')).showStatus(options, command));

  declare(program, 'list', 'show what is blocked, and why', ['list', 'list --allowed', 'list --format json'])
    .option('--allowed', 'show the allow list instead')
    .option(...LOCAL)
    .addOption(formatOption())
    .action(async (options, command) => (await import('../operator/list.ts')).showList(options, command));

  declare(program, 'why <address>', 'show whether an address is blocked, by what, where, and how to lift it', [
    'why 203.0.113.7',
    'why 2001:db8::7 --format json',
  ])
    .option(...LOCAL)
    .addOption(formatOption())
    .action(async (address, options, command) =>
      (await import('../operator/why.ts')).showWhy(await configOf(command), address, options),
    );

  const order = (name: 'block' | 'unblock' | 'allow', description: string, examples: string[]): Command =>
    declare(program, `${name} <target...>`, description, examples)
      .option(...REASON)
      .option(...LOCAL)
      .addOption(formatOption())
      .action(async (targets, options, command) =>
        (await import('../operator/orders.ts')).giveOrders(
          options.remove ? 'disallow' : name,
          targets,
          options,
          command,
        ),
      );

  order('block', "block an address, a CIDR or an AS: on the fleet from the gatherer's host, else on this host", [
    'block 203.0.113.7',
    'block 198.51.100.0/24 --for 30d --reason "spam run"',
    'block AS64500',
  ])
    .option('--for <duration>', 'how long (default: confident_block_time, 8d)', duration)
    .option('--force', 'even if it is very wide, or cuts off your own ssh connection');
  order('unblock', 'lift every block inside the target, and remember it as a false positive', [
    'unblock 203.0.113.7',
    'unblock AS64500',
  ]);
  order('allow', 'never block the target, and lift its blocks now', [
    'allow 192.0.2.0/24 --reason office',
    'allow 203.0.113.7 --for 2d',
    'allow --remove 203.0.113.7',
  ])
    .option('--for <duration>', 'how long (default: for ever)', duration)
    .option('--remove', 'take it off the allow list');
}
