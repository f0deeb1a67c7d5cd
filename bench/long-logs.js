// Makes long logs from the short real ones in a folder: each copy has other addresses and a later time.
import { spawnSync } from 'node:child_process';
import { appendFileSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';

const MONTHS = 'Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec'.split(' ');

function repeat(sample, into, lines, restamp) {
  const text = `${readFileSync(sample, 'utf8').trimEnd().replaceAll('\r', '')}\n`;
  const file = join(into, `${lines}-${basename(sample)}`);
  for (let copy = 0; copy < lines / (text.split('\n').length - 1); copy++) {
    const shift = (_, head, c, d) => `${head}.${(+c + copy) % 256}.${(+d + (copy >> 8)) % 256}`;
    appendFileSync(file, restamp(text.replace(/\b(\d+\.\d+)\.(\d+)\.(\d+)\b/g, shift), copy));
  }
  // Otherwise the kernel writes the file out during the timed runs.
  spawnSync('sync', [file]);
  return file;
}

const two = (number) => String(number).padStart(2, '0');

export const sshLog = (folder, into, lines) =>
  repeat(join(folder, 'OpenSSH_2k.log'), into, lines, (text, copy) =>
    text.replace(/^Dec 10 (\d\d)/gm, (_, hour) => {
      const date = new Date(Date.UTC(2025, 0, 1, +hour + 6 * copy));
      return `${MONTHS[date.getUTCMonth()]} ${String(date.getUTCDate()).padStart(2)} ${two(date.getUTCHours())}`;
    }),
  );

export const webLog = (folder, into, lines) =>
  repeat(join(folder, 'web-access.log'), into, lines, (text, copy) =>
    text.replace(/\[(\d\d)\/May\/2015/g, (_, day) => {
      const date = new Date(Date.UTC(2015, 4, +day + 3 * copy));
      return `[${two(date.getUTCDate())}/${MONTHS[date.getUTCMonth()]}/${date.getUTCFullYear()}`;
    }),
  );
