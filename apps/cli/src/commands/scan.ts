import { parseDuration } from '@bad-ips/core/text/duration';
import { type Command, InvalidArgumentError } from 'commander';
import { declare } from '../terminal/declare.ts';
import { formatOption, serviceOption } from '../terminal/options.ts';

/** A duration before now, or a date. Without a zone it is local time, as in a log. */
function sinceArgument(text: string): number {
  const [, day, time = '00:00'] = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d.*))?$/.exec(text) ?? [];
  // Date.parse turns 30 February into a day in March.
  const isDay = day !== undefined && new Date(day).toJSON()?.startsWith(day);
  const since = isDay ? Date.parse(`${day}T${time}`) : Date.now() - (parseDuration(text) || Number.NaN);
  if (Number.isNaN(since))
    throw new InvalidArgumentError(
      'Expected a duration such as 4h or 7d, or a time such as 2025-03-01 or 2025-03-01T14:00.',
    );
  return since;
}

export function addScan(program: Command): void {
  declare(program, 'scan <file...>', 'replay logs and show what would be blocked; changes nothing', [
    'scan /var/log/auth.log /var/log/auth.log.2.gz',
    'scan --since 7d /var/log',
    'scan --format json /var/log/nginx/access.log',
    'scan --lines - < /var/log/mail.log',
  ])
    .addOption(serviceOption())
    .option('--since <time>', 'only what was logged in the last 4h or 7d, or since a date', sinceArgument)
    .option('--lines', 'print a JSON line for each finding instead')
    .addOption(formatOption())
    .action(async (files, _options, command) => {
      const { scan } = await import('../scan/scan.ts');
      await scan(files, command.optsWithGlobals());
    });
}
