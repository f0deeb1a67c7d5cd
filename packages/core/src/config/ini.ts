import { UserError } from '../text/user-error.ts';

/** INI libraries drop the line numbers that our error messages need, so this reader keeps them. */
export interface IniSection {
  name: string;
  /** `FILE:LINE`. */
  where: string;
  /** `raw` is the value with its quotes and comments. */
  entries: { key: string; value: string; raw?: string; where: string }[];
}

function encodingOf(bytes: Buffer): string {
  if (bytes.length < 2) return 'utf-8';
  if (bytes.readUInt16BE() === 0xfffe || bytes[1] === 0) return 'utf-16le';
  return bytes.readUInt16BE() === 0xfeff || bytes[0] === 0 ? 'utf-16be' : 'utf-8';
}

/** A comment starts at `#` or `;` after white space. Quotes protect a value that holds one. */
function bareValue(text: string): string {
  const quoted = /^\s*(?:"([^"]*)"|'([^']*)')\s*(?:[#;].*)?$/.exec(text);
  return quoted ? (quoted[1] ?? quoted[2] ?? '') : text.replace(/\s[#;].*$/, '').trim();
}

export function parseIni(bytes: Buffer, file: string): IniSection[] {
  const sections: IniSection[] = [];
  const lines = new TextDecoder(encodingOf(bytes)).decode(bytes).split(/\r\n|\r|\n/);
  let keyIndent = 0;
  for (const [index, raw] of lines.entries()) {
    const line = raw.trim();
    if (line === '' || line.startsWith('#') || line.startsWith(';')) continue;
    const where = `${file}:${index + 1}`;
    const indent = raw.length - raw.trimStart().length;
    const entries = sections.at(-1)?.entries;
    const previous = entries?.at(-1);
    const header = /^\[\s*([\w:./ -]+?)\s*\]\s*(?:[#;].*)?$/.exec(line)?.[1];
    // A sloppily indented `key = value` is still a key; `word=...` there is the next line of a pattern.
    const continues = previous && indent > keyIndent && !header && !/^\w+\s+=(\s|$)/.test(line);
    const [, key, rest = ''] = /^([\w-]+)\s*=(.*)$/.exec(line) ?? [];

    if (header) sections.push({ name: header, where, entries: [] });
    else if (!continues && !key) throw new UserError(`${where}: expected "key = value" or "[section]"`);
    else if (!entries) throw new UserError(`${where}: "${key}" stands before any [section]`);
    else if (bareValue(line).includes('\uFFFD')) throw new UserError(`${where}: not UTF-8; save the file as UTF-8`);
    else if (continues) {
      previous.value = `${previous.value}\n${bareValue(line)}`.trim();
      previous.raw += `\n${raw}`;
    } else if (key) {
      entries.push({ key: key.toLowerCase(), value: bareValue(rest), raw: rest, where });
      keyIndent = indent;
    }
  }
  return sections;
}
