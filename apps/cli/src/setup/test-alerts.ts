import { randomUUID } from 'node:crypto';
import { checkAlerts } from '@bad-ips/core/alerts/check';
import { openSender } from '@bad-ips/core/alerts/sender';
import type { Alert } from '@bad-ips/core/protocol/alert';
import { describeError, UserError } from '@bad-ips/core/text/user-error';
import type { Command } from 'commander';
import { isOnlyHunter } from '../roles.ts';
import { configOf, isDryRun } from '../terminal/options.ts';
import { type Format, notice, printJson, printTable } from '../terminal/print.ts';

export async function testAlerts(
  only: string | undefined,
  { format }: { format: Format },
  command: Command,
): Promise<void> {
  const config = await configOf(command);
  checkAlerts(config);
  const chosen = [...config.alert].filter(([name]) => name === (only ?? name));
  if (chosen.length === 0) throw new UserError(`the config has no [alert:${only ?? 'NAME'}] section`);
  if (isOnlyHunter(config)) notice("This hunter has a fleet, so only the gatherer's config causes alerts.");
  const dryRun = isDryRun(command);
  const alert: Alert = { event: 'test', at: Date.now(), text: 'This is a test. Alerts will arrive here.', details: {} };
  const results = await Promise.all(
    chosen.map(async ([name, settings]) => {
      const sender = openSender(config, settings);
      try {
        if (!dryRun) await sender.send({ id: randomUUID(), alerts: [alert] });
        return { name, type: settings.type, sent: !dryRun, error: undefined };
      } catch (error) {
        return { name, type: settings.type, sent: false, error: describeError(error) };
      } finally {
        await sender.stop();
      }
    }),
  );
  const fine = dryRun ? 'not sent, since this is a dry run' : 'sent';
  if (format === 'json') printJson({ alerts: results });
  else printTable(results.map(({ name, type, error }) => [name, type, error ? `failed: ${error}` : fine]));
  if (results.some(({ error }) => error)) process.exitCode = 1;
}
