import { accessSync, constants, existsSync, lstatSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import type { Section } from '@bad-ips/core/config/fields';
import { parseIni } from '@bad-ips/core/config/ini';
import { keepingImportsSafe } from '@bad-ips/core/config/last-stat';
import { SECTIONS } from '@bad-ips/core/config/schema';
import { roleDir } from '@bad-ips/core/config/state-dir';
import { type Check, Fault } from './check.ts';

const SECRETS = new Set(
  Object.values<Section>(SECTIONS).flatMap((section) => Object.keys(section).filter((key) => section[key]?.secret)),
);

/** A file in a private folder is safe whatever its own mode. */
function allowsOthers(file: string, right: number): boolean {
  return Boolean(statSync(file).mode & right && statSync(join(file, '..')).mode & constants.S_IXOTH);
}

function checkConfigFile(file: string): void {
  if (allowsOthers(file, constants.S_IWOTH)) throw new Fault(`any user can change ${file}`, `Run: chmod o-w ${file}`);
  for (const { key, value, where } of parseIni(readFileSync(file), file).flatMap(({ entries }) => entries)) {
    if (value === '' || value === 'YOUR_API_KEY' || (key === 'redis_url' && !value.includes('@'))) continue;
    if (SECRETS.has(key) && allowsOthers(file, constants.S_IROTH)) {
      throw new Fault(`${where}: any user can read ${key}`, `Move it to a private file, and name that in ${key}_file.`);
    }
    if (SECRETS.has(key.replace(/_file$/, '')) && key.endsWith('_file') && allowsOthers(value, constants.S_IROTH)) {
      throw new Fault(`any user can read ${value}`, `Run: chmod o-rwx ${value}`);
    }
  }
}

function checkStateFolder(folder: string): void {
  accessSync(folder, constants.R_OK | constants.W_OK);
  const { mode, uid, gid } = statSync(folder);
  if (mode & 0o077) throw new Fault(`${folder} is open to other users`, `Run: chmod 700 ${folder}`);
  const isForeign = (name: string): boolean =>
    (lstatSync(join(folder, name), { throwIfNoEntry: false })?.uid ?? uid) !== uid;
  const foreign = readdirSync(folder, { recursive: true, encoding: 'utf8' }).find(isForeign);
  if (foreign) {
    throw new Fault(`${join(folder, foreign)} belongs to another user`, `Run: chown -R ${uid}:${gid} ${folder}`);
  }
}

export const permissions: Check = {
  name: 'permissions',
  cure: 'Run as root.',
  run({ config }) {
    const folders = [roleDir(config, 'hunter'), roleDir(config, 'gatherer')].filter(existsSync);
    keepingImportsSafe(() => {
      config.files.forEach(checkConfigFile);
      folders.forEach(checkStateFolder);
    });
    return [...config.files, ...folders].join(', ') || 'no state yet';
  },
};
