import { dirname, resolve } from 'node:path';

const MAX_DEPTH = 64;
/** Counted after includes are put in place, so that files which include each other many times end quickly too. */
const MAX_STEPS = 5_000_000;

/** A comment, punctuation, a quoted word or a bare one. In a bare word, `#`, `}` and the `{` of `${` are letters. */
const TOKEN = /#.*|[;{}]|"((?:[^"\\]|\\.)*)"|'((?:[^'\\]|\\.)*)'|(?:\\.|\$\{|[^\s;{])+|\n/g;

export interface Directive {
  name: string;
  args: string[];
  file: string;
  line: number;
  /** Empty unless it opens a block. */
  children: Directive[];
}

function checkDepth(depth: number): void {
  if (depth > MAX_DEPTH) throw new Error(`nginx's blocks and includes are nested more than ${MAX_DEPTH} levels deep`);
}

function parse(file: string, text: string): Directive[] {
  const top: Directive[] = [];
  const outer: Directive[][] = [];
  let block = top;
  let current: Directive | undefined;
  let line = 1;
  for (const [token, doubleQuoted, singleQuoted] of text.matchAll(TOKEN)) {
    if (token === '\n') line++;
    else if (token === ';') current = undefined;
    else if (token === '{' || token === '}') {
      if (token === '{') checkDepth(outer.push(block));
      block = token === '{' ? (current?.children ?? []) : (outer.pop() ?? top);
      current = undefined;
    } else if (!token.startsWith('#')) {
      const word = doubleQuoted ?? singleQuoted ?? token;
      if (current) current.args.push(word);
      else {
        current = { name: word, args: [], file, line, children: [] };
        block.push(current);
      }
      line += word.split('\n').length - 1;
    }
  }
  return top;
}

function globPattern(glob: string): RegExp {
  const source = glob.replace(/\[!?[^\]]+\]|\*+|[^\w/]/g, (part) => {
    if (part.startsWith('*')) return '[^/]*';
    if (part === '?') return '[^/]';
    return part.length > 1 ? part.replace(/^\[!/, '[^') : `\\${part}`;
  });
  return new RegExp(`^${source}$`);
}

/** The output of `nginx -T` as one tree, with each include replaced by what it names. */
export function readDump(dump: string): Directive[] {
  const [, ...parts] = dump.split(/^# configuration file (.+):\n/m);
  const files = new Map<string, Directive[]>();
  for (let i = 0; i < parts.length; i += 2) {
    const file = resolve(parts[i] ?? '');
    files.set(file, parse(file, parts[i + 1] ?? ''));
  }
  const [main = ''] = files.keys();
  let steps = 0;

  function step(count: number): void {
    steps += count;
    if (steps > MAX_STEPS) throw new Error(`nginx's config has more than ${MAX_STEPS} directives and included files`);
  }

  function included(name: string): Directive[] {
    const path = resolve(dirname(main), name);
    if (!/[*?[]/.test(name)) return files.get(path) ?? [];
    step(files.size);
    const pattern = globPattern(path);
    return [...files].flatMap(([file, directives]) => (pattern.test(file) ? directives : []));
  }

  function expand(directives: Directive[], depth: number): Directive[] {
    checkDepth(depth);
    step(directives.length);
    return directives.flatMap((each) =>
      each.name === 'include'
        ? expand(included(each.args[0] ?? ''), depth + 1)
        : { ...each, children: expand(each.children, depth + 1) },
    );
  }

  return expand(files.get(main) ?? [], 0);
}
