import { appendFileSync, copyFileSync, mkdirSync, renameSync, truncateSync, utimesSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';

const NAMES = ['syslog', 'access.log'];

/** Where each host sees its own logs. /run is private to a host, so one config serves all. */
export const LOG_PATHS = NAMES.map((name) => `/run/log/${name}`);

export async function makeLogs({ dir, host }) {
  mkdirSync(join(dir, 'log'));
  for (const name of NAMES) writeFileSync(join(dir, 'log', name), '');
  await host.sh(`ln -s ${join(dir, 'log')} /run/log`);
}

/** Appends the lines that belong to this hunter, and dates the files by the fleet's clock. */
export function writeLogs({ dir }, lines, now) {
  for (const name of NAMES) {
    const text = lines.flatMap(({ source, text }) => (basename(source) === name ? `${text}\n` : [])).join('');
    if (!text) continue;
    const file = join(dir, 'log', name);
    appendFileSync(file, text);
    utimesSync(file, now / 1000, now / 1000);
  }
}

/** One log is renamed, and the other is copied and truncated. */
export function rotateLogs({ dir }, turn) {
  const [renamed, truncated] = [turn, turn + 1].map((each) => join(dir, 'log', NAMES[each % 2]));
  renameSync(renamed, `${renamed}.1`);
  writeFileSync(renamed, '');
  copyFileSync(truncated, `${truncated}.new`);
  renameSync(`${truncated}.new`, `${truncated}.1`);
  truncateSync(truncated);
}
