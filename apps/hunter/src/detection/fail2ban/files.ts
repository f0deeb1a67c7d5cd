import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';

const MOST_BYTES = 1024 * 1024;
const MOST_FILES = 100;

export type Sections = Map<string, Map<string, string>>;

export const linesOf = (value = ''): string[] =>
  value
    .split('\n')
    .map((line) => line.trim())
    .filter(Boolean);

/** The dialect of Python's configparser, which is not that of our own config. */
function readSections(file: string): Sections {
  const stats = statSync(file);
  if (!stats.isFile() || stats.size > MOST_BYTES) throw new Error(`${file} is not a file of at most 1 MB`);
  const sections: Sections = new Map();
  let section: Map<string, string> | undefined;
  let key = '';
  let keyIndent = 0;
  for (const [index, raw] of readFileSync(file, 'utf8').split(/\r?\n/).entries()) {
    const line = raw.replace(/(?:^|\s);.*/, '').trim();
    if (line === '' || line.startsWith('#')) continue;
    const indent = raw.search(/\S/);
    const header = /^\[(.+)\]/.exec(line)?.[1];
    const split = line.search(/[=:]/);
    if (key && indent > keyIndent) section?.set(key, `${section.get(key)}\n${line}`);
    else if (header) {
      section = sections.get(header) ?? new Map();
      sections.set(header, section);
      key = '';
    } else if (section && split > 0) {
      key = line.slice(0, split).trim().toLowerCase();
      keyIndent = indent;
      section.set(key, line.slice(split + 1).trim());
    } else throw new Error(`${file}:${index + 1}: expected "key = value" in a [section]`);
  }
  return sections;
}

/** A value that is overwritten stays as `known/KEY`. */
function merge(merged: Sections, later: Sections): void {
  for (const [name, entries] of later) {
    const section = merged.get(name) ?? new Map<string, string>();
    merged.set(name, section);
    for (const [key, value] of entries) {
      const known = section.get(key);
      const parts = value.split(`%(known/${key})s`);
      if (parts.length * (known?.length ?? 0) > MOST_BYTES) throw new Error(`${key} grows past 1 MB`);
      if (known !== undefined) section.set(`known/${key}`, known);
      section.set(key, known === undefined ? value : parts.join(known));
    }
  }
}

/** A filter with its includes, its `.d` folder and its `.local` files, merged in fail2ban's order. */
export function readFilter(path: string): Sections {
  const merged: Sections = new Map();
  let count = 0;
  let last = '';
  function load(file: string, within: readonly string[]): void {
    if (file === last || within.includes(file) || !existsSync(file)) return;
    if (++count > MOST_FILES) throw new Error(`it includes more than ${MOST_FILES} files`);
    const sections = readSections(file);
    const include = (key: string): void => {
      for (const name of linesOf(sections.get('INCLUDES')?.get(key))) {
        const included = resolve(dirname(file), name);
        for (const each of new Set([included, included.replace(/\.conf$/, '.local')])) load(each, [...within, file]);
      }
    };
    include('before');
    merge(merged, sections);
    last = file;
    include('after');
  }

  const base = path.replace(/\.(?:conf|local)$/, '');
  const dropIns = existsSync(`${base}.d`) ? readdirSync(`${base}.d`).sort() : [];
  if (base === path && statSync(path, { throwIfNoEntry: false })?.isFile()) load(path, []);
  for (const ending of ['.conf', '.local']) {
    load(base + ending, []);
    for (const name of dropIns) if (name.endsWith(ending)) load(join(`${base}.d`, name), []);
  }
  if (count === 0) throw new Error(`${path} does not exist`);
  return merged;
}
