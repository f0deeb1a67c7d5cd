import type { Command } from 'commander';
import { declare } from '../terminal/declare.ts';
import { configOf, formatOption } from '../terminal/options.ts';

export function addReport(program: Command): void {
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
}
