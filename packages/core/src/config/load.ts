import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { closest } from 'fastest-levenshtein';
import { describeError, UserError } from '../text/user-error.ts';
import type { Field, Section } from './fields.ts';
import { type IniSection, parseIni } from './ini.ts';
import { keepingImportsSafe } from './last-stat.ts';
import { type Config, NAMED_SECTIONS, SECTIONS } from './schema.ts';

export const DEFAULT_CONFIG_FILE = '/etc/bad_ips/badips.conf';

type Environment = Record<string, string | undefined>;
type Setting = IniSection['entries'][number];
const sections: Record<string, Section> = SECTIONS;
const namedSections: Record<string, Section> = NAMED_SECTIONS;

function read(file: string, where: string): Buffer {
  try {
    return keepingImportsSafe(() => readFileSync(file));
  } catch (error) {
    throw new UserError(`${where}: cannot read ${file}: ${describeError(error).replace(`${file}: `, '')}`);
  }
}

/** `Detector : App` is `detector:App`. */
export function splitName(name: string): [kind: string, label?: string] {
  const [kind = '', ...rest] = name.split(':');
  return rest.length ? [kind.trim().toLowerCase(), rest.join(':').trim()] : [kind.toLowerCase()];
}

function schemaOf({ name, where }: IniSection): Section {
  const [kind, label] = splitName(name);
  const known = label ? namedSections : sections;
  const schema = Object.hasOwn(known, kind) && known[kind];
  if (schema) return schema;
  const names = [...Object.keys(sections), ...Object.keys(namedSections).map((each) => `${each}:${label ?? 'NAME'}`)];
  throw new UserError(`${where}: unknown section [${name}]; did you mean [${closest(name, names)}]?`);
}

function keysOf(schema: Section): string[] {
  return Object.entries(schema).flatMap(([key, field]) => (field.secret ? [key, `${key}_file`] : [key]));
}

function checkKey({ key, where }: Setting, name: string, schema: Section): void {
  const keys = keysOf(schema);
  if (keys.includes(key)) return;
  const home = Object.entries(sections).find(([, other]) => keysOf(other).includes(key))?.[0];
  const hint = home ? `it belongs in [${home}]` : `did you mean "${closest(key, keys)}"?`;
  throw new UserError(`${where}: unknown key "${key}" in [${name}]; ${hint}`);
}

function parseEntry(field: Field<unknown>, { key, value, raw, where }: Setting): unknown {
  try {
    return field.parse((field.verbatim ? raw?.trim() : value) || field.fallback);
  } catch (error) {
    const shown = field.secret || value.includes('@') ? '' : ` ${JSON.stringify(value)}`;
    throw new UserError(`${where}: bad value${shown} for ${key}: ${describeError(error)}`);
  }
}

function failOnUse(values: object, key: string, error: unknown): void {
  Object.defineProperty(values, key, {
    get() {
      throw error;
    },
  });
}

/** The environment wins over the files, and a later line over an earlier one. */
function valuesOf(name: string, where: string, schema: Section, entries: Setting[], environment: Environment) {
  const values: Record<string, unknown> = {};
  for (const [key, field] of Object.entries(schema)) {
    const given = entries.filter((entry) => entry.key === key);
    if (field.secret) {
      const file = entries.findLast((entry) => entry.key === `${key}_file`);
      try {
        if (file?.value) given.push({ ...file, value: read(file.value, file.where).toString().trim() });
      } catch (error) {
        // The token is root's alone, and the gatherer and `scan` read the same config as other users.
        if (field !== SECTIONS.hunter.token || process.getuid?.() === 0) throw error;
        failOnUse(values, key, error);
        continue;
      }
      const variable = `BAD_IPS_${name}_${key}`.toUpperCase();
      const value = environment[variable];
      if (value) given.push({ key, value, where: variable });
    }
    if (given.length === 0) given.push({ key, value: '', where });
    values[key] = given.map((entry) => parseEntry(field, entry)).at(-1);
  }
  return values;
}

export function assemble(parsed: IniSection[], files: string[], environment: Environment): Config {
  for (const section of parsed) {
    const schema = schemaOf(section);
    for (const entry of section.entries) checkKey(entry, section.name, schema);
  }
  const entriesOf = (kind: string, label?: string): Setting[] =>
    parsed.filter(({ name }) => splitName(name)[0] === kind && splitName(name)[1] === label).flatMap((s) => s.entries);

  const config: Record<string, unknown> = { files };
  config.hunterKeys = entriesOf('hunter').flatMap(({ key, value }) => (value === '' ? [] : key));
  for (const [name, schema] of Object.entries(sections)) {
    config[name] = valuesOf(name, `[${name}]`, schema, entriesOf(name), environment);
  }
  for (const [kind, schema] of Object.entries(namedSections)) {
    const labelled = new Map<string, unknown>();
    for (const { name, where } of parsed) {
      const [itsKind, label] = splitName(name);
      if (itsKind !== kind || !label) continue;
      const id = `${kind}_${label.replace(/\W/g, '_')}`;
      labelled.set(label, { ...valuesOf(id, where, schema, entriesOf(kind, label), environment), where });
    }
    config[kind] = labelled;
  }
  return config as Config;
}

/** Reads `file`, then `badips.d/*.conf` beside it. Only the default file may be absent. */
export function loadConfig(file?: string, environment: Environment = process.env): Config {
  const main = file ?? DEFAULT_CONFIG_FILE;
  const folder = join(dirname(main), 'badips.d');
  const dropIns = existsSync(folder) ? readdirSync(folder).filter((name) => /^[^.].*\.conf$/.test(name)) : [];
  const files = [...(file || existsSync(main) ? [main] : []), ...dropIns.sort().map((name) => join(folder, name))];
  const parsed = files.flatMap((each) => parseIni(read(each, 'config'), each));
  return assemble(parsed, files, environment);
}

/** A config from text alone, with no file and no environment. */
export function parseConfig(text = ''): Config {
  return assemble(parseIni(Buffer.from(text), 'config'), [], {});
}
