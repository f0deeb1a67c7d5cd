import type { Command } from 'commander';
import { configOf, declare, formatOption } from './declare.ts';

export function addReportCommands(program: Command): void {
  declare(program, 'report [address]', "report on the fleet's blocks, or on one address's life cycle", [
    '--report',
    '--report --detailed',
    '--report --history 7d --trends',
    '--report --export /tmp/report.csv',
    'report 203.0.113.7 --whois',
  ])
    .option('--detailed', 'add countries, ASes, trends, top offenders with whois, and recommendations')
    .option('--whois', 'look up who holds the top offenders')
    .option('--country', 'add the top countries and ASes')
    .option('--trends', 'add blocks per day and service, and the hourly heat map')
    .option('--history <duration>', 'cover this much of the past, such as 7d')
    .option('--export <file>', 'write to a .csv, .json, .html or .txt file')
    .addOption(formatOption(['text', 'json', 'csv', 'html']))
    .action(async (address: string | undefined, options, command: Command) => {
      const { report } = await import('../reports/report.ts');
      const format = command.getOptionValueSource('format') === 'default' ? undefined : options.format;
      await report(await configOf(command), { ...options, address, format });
    });

  declare(program, 'dashboard', 'print the link that signs in to the dashboard', ['dashboard'])
    .addOption(formatOption())
    .action(async ({ format }, command: Command) => {
      const { printSignIn } = await import('../reports/sign-in.ts');
      await printSignIn(await configOf(command), format);
    });

  declare(program, 'demo', 'run a simulated fleet under attack, with no firewall or network', [
    'demo',
    'demo --port 9480',
  ])
    .option('--port <port>', "the dashboard's port (default: a free one)")
    .action(async ({ port }) => (await import('../demo/demo.ts')).demo(port));
}
