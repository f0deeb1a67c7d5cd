const PLACEHOLDERS: Record<string, string> = {
  '<IP>': String.raw`(?<ip>[\da-fA-F:.]{2,45})(?:%[\w.-]{1,15})?`,
  '<USER>': '(?<user>.*)',
};
const TOKEN = /\\.|\[(?:\\.|[^\]\\])*\]|\(\?<(\w+)>|\((?!\?)/g;

/** Whether a `|` stands outside all groups, so that a match need not start as the pattern does. */
function hasBranches(source: string): boolean {
  if (!source.includes('|')) return false;
  let depth = 0;
  for (const mark of source.replace(TOKEN, (token) => (token.startsWith('(') ? '(' : '')).match(/[()|]/g) ?? []) {
    if (mark !== '|') depth += mark === '(' ? 1 : -1;
    else if (depth === 0) return true;
  }
  return false;
}

/** A built-in pattern, ready to run. Named groups become numbered ones, which V8 fills several times faster. */
export class Pattern {
  readonly regex: RegExp;
  /** Group numbers; 0 if there is no such group. */
  readonly ip: number;
  readonly user: number;
  readonly unknown: number;
  readonly count: number;
  readonly pid: number;
  readonly way: number;
  readonly store: number;
  readonly hops: number;
  readonly stamp: number;
  /** The literal text that every match starts with. */
  readonly lead: string;
  /** Where the lead's last word starts, and with what. That rules out most lines far quicker than the regex can. */
  readonly #telltaleAt: number;
  readonly #telltale: number;

  constructor({ source, flags }: RegExp) {
    const names: string[] = [];
    const numbered = source
      .replace(/<IP>|<USER>/g, (name) => PLACEHOLDERS[name] ?? name)
      .replace(TOKEN, (token, name?: string) => {
        if (name) names.push(name);
        return name ? '(' : token === '(' ? '(?:' : token;
      });
    this.regex = new RegExp(numbered, `${flags}sy`);
    this.ip = names.indexOf('ip') + 1;
    this.user = names.indexOf('user') + 1;
    this.unknown = names.indexOf('unknown') + 1;
    this.count = names.indexOf('count') + 1;
    this.pid = names.indexOf('pid') + 1;
    this.way = names.indexOf('way') + 1;
    this.store = names.indexOf('store') + 1;
    this.hops = names.indexOf('hops') + 1;
    this.stamp = names.indexOf('stamp') + 1;
    this.lead = flags.includes('i') || hasBranches(source) ? '' : (/^[\w :,'-]+(?![?*{])/.exec(source)?.[0] ?? '');
    this.#telltaleAt = this.lead === '' ? -1 : this.lead.trimEnd().lastIndexOf(' ') + 1;
    this.#telltale = this.lead.charCodeAt(this.#telltaleAt) | 0;
  }

  /** A pattern without groups that matches wherever this one does, even before white space is trimmed off the line. */
  get outline(): string {
    const { source } = this.regex;
    if (this.regex.ignoreCase || source.includes('$')) return this.lead;
    return source.replace(TOKEN, (token) => (token === '(' ? '(?:' : token));
  }

  match(text: string, at: number): RegExpExecArray | null {
    if (this.#telltaleAt >= 0 && text.charCodeAt(at + this.#telltaleAt) !== this.#telltale) return null;
    this.regex.lastIndex = at;
    return this.regex.exec(text);
  }
}

/** Joins patterns and pieces of patterns: re`${HOST} rejected`. */
export function re(parts: TemplateStringsArray, ...pieces: RegExp[]): RegExp {
  return new RegExp(String.raw(parts, ...pieces.map(({ source }) => source)));
}
