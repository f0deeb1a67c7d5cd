import { statSync } from 'node:fs';
import type { Config } from '@bad-ips/core/config/schema';
import { UserError } from '@bad-ips/core/text/user-error';
import { BouncerKeys, bouncersFile, openBouncers } from '@bad-ips/hunter/api/bouncers';
import type { Command } from 'commander';
import { configOf, isDryRun } from '../terminal/options.ts';
import { type Format, notice, print, printJson, printTable } from '../terminal/print.ts';

function withKeys<Result>(config: Config, use: (keys: BouncerKeys) => Result): Result {
  const db = openBouncers(config);
  try {
    return use(new BouncerKeys(db));
  } finally {
    db.close();
  }
}

/** Unlike `existsSync`, this fails on a folder that we may not read. */
function hasKeysFile(config: Config): boolean {
  return statSync(bouncersFile(config), { throwIfNoEntry: false }) !== undefined;
}

function list(config: Config, format: Format): void {
  const bouncers = hasKeysFile(config) ? withKeys(config, (keys) => keys.list()) : [];
  const time = (at: number | null) => (at === null ? null : new Date(at).toISOString());
  if (format === 'json') {
    printJson({
      bouncers: bouncers.map(({ name, addedAt, seenAt, address, agent }) => ({
        name,
        added_at: time(addedAt),
        seen_at: time(seenAt),
        address,
        agent,
      })),
    });
  } else if (bouncers.length === 0) notice('No bouncer has a key. Add one with `bad_ips bouncer add NAME`.');
  else {
    const rows = bouncers.map(({ name, seenAt, address, agent }) => [
      name,
      time(seenAt)?.replace(/\.\d+/, '') ?? 'never',
      address ?? '',
      agent?.slice(0, 34) ?? '',
    ]);
    printTable([['NAME', 'LAST SEEN', 'FROM', 'CLIENT'], ...rows]);
  }
}

export async function manageBouncers(
  action: 'add' | 'list' | 'remove',
  name: string | undefined,
  { format }: { format: Format },
  command: Command,
): Promise<void> {
  const config = await configOf(command);
  if (action === 'list') {
    if (name !== undefined) throw new UserError('bouncer list takes no name');
    return list(config, format);
  }
  if (!name || !/^[a-z\d][\w.-]{0,63}$/i.test(name))
    throw new UserError(`bouncer ${action} takes a name of at most 64 letters, digits, dots, hyphens and underscores`);
  if (isDryRun(command)) throw new UserError(`bouncer ${action} has no dry run; nothing was changed`);
  if (action === 'add') {
    const key = withKeys(config, (keys) => keys.add(name));
    if (!config.bouncers.listen) notice('Nothing is served until you set listen in [bouncers], and reload the hunter.');
    return format === 'json' ? printJson({ name, key }) : print(key);
  }
  if (!hasKeysFile(config) || !withKeys(config, (keys) => keys.remove(name)))
    throw new UserError(`no bouncer is named ${name}`);
  return format === 'json' ? printJson({ removed: name }) : print(`Removed ${name}. Its key no longer works.`);
}
