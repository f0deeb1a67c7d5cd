import { UserError } from '@bad-ips/core/text/user-error';
import { Clock } from '../../../sources/lines/clock.ts';
import type { Access } from '../../detector.ts';
import { accessOf } from '../fields.ts';
import { apacheParts } from './apache.ts';
import { layOut } from './layout.ts';
import { matcherOf } from './matcher.ts';
import { nginxParts } from './nginx.ts';
import { INDENT } from './parts.ts';

export type AccessParser = (text: string, start: number) => Access | undefined;

const KEY = 'access_log_formats';
const MOST_FORMATS = 32;
const MOST_CHARACTERS = 32_768;
/** A comment or a directive's end, a quoted word, a bare word, or a quote that is never closed. */
const TOKEN = /#.*|;(?: *(?!log_format| ).*)?|(["'])((?:(?!\1)[^\\]|\\.)*)\1|([^\s"';][^\s;]*)|(["'])/g;
const ESCAPES: Record<string, string> = { t: '\t', n: '\n', r: '\r' };

const unescaped = (word: string): string => word.replace(/\\(["'\\tnr])/g, (_, letter) => ESCAPES[letter] ?? letter);

function directivesOf(text: string): { isNginx: boolean; words: string[] }[] {
  const directives: ReturnType<typeof directivesOf> = [];
  for (const [, , quoted, bare, open] of text.replace(/\\\n[ \t]*/g, INDENT).matchAll(TOKEN)) {
    const word = quoted ?? bare;
    const last = directives.at(-1);
    if (open) throw new UserError(`${KEY}: a quote (${open}) is never closed`);
    if (word === undefined) continue;
    if (bare && /^log_?format$/i.test(bare)) directives.push({ isNginx: bare.includes('_'), words: [] });
    else if (last) last.words.push(unescaped(word));
    else throw new UserError(`${KEY}: expected a whole directive, starting with log_format or LogFormat`);
  }
  return directives;
}

function parserOf({ isNginx, words }: ReturnType<typeof directivesOf>[number], index: number): AccessParser {
  try {
    if (!isNginx && words.length > 2) throw new UserError('expected one quoted format and a name after LogFormat');
    const match = matcherOf(layOut(isNginx ? nginxParts(words) : apacheParts(words)));
    const clock = new Clock();
    return (text, start) => {
      const fields = match(text, start);
      return fields && accessOf(fields, clock);
    };
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    const name = words[isNginx ? 0 : 1];
    throw new UserError(`${KEY}: format ${name ? JSON.stringify(name) : index + 1}: ${error.message}`);
  }
}

/** Reads the lines of the `log_format` and `LogFormat` directives in `text`. Undefined if there are none. */
export function pastedFormats(text: string): AccessParser | undefined {
  if (text.length > MOST_CHARACTERS) throw new UserError(`${KEY}: expected at most ${MOST_CHARACTERS} characters`);
  const directives = directivesOf(text);
  if (directives.length > MOST_FORMATS) throw new UserError(`${KEY}: expected at most ${MOST_FORMATS} formats`);
  const parsers = directives.map(parserOf);
  if (parsers.length === 0) return undefined;
  return (line, start) => {
    let found: Access | undefined;
    for (const parse of parsers) {
      const access = parse(line, start);
      // One format's address may stand where another has a client's text.
      if (found && access && access.peer !== found.peer) return { ...found, peer: '' };
      found ??= access;
    }
    return found;
  };
}
