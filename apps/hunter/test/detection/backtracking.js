// Counts V8's backtracking steps instead of time, so the result does not depend on the machine's load.
import { setFlagsFromString } from 'node:v8';

setFlagsFromString('--allow-natives-syntax');
const limited = new Function('source', 'flags', 'steps', 'return %NewRegExpWithBacktrackLimit(source, flags, steps)');

/** A quadratic pattern takes thousands on the lines that are tried. */
const STEPS_A_CHARACTER = 100;
const BLOCK = 4096;
const twins = new Map();
const { exec } = RegExp.prototype;

/** V8 does not count the steps back through a plain loop such as `.*`, so each gets a look-ahead that always holds. */
const counted = (source) =>
  source.replace(/(\\.|\[(?:\\.|[^\]\\])*\]|[^)])([*+]?)/g, (all, atom, loop) =>
    loop ? `(?:${atom}(?=))${loop}` : all,
  );

/** A pattern that always matches, unless the engine gives up. Skipping ahead inside it puts a search on one budget. */
function twinOf({ source, flags, sticky }, length) {
  const steps = STEPS_A_CHARACTER * BLOCK * Math.ceil(length / BLOCK);
  const key = `${steps} ${flags} ${source}`;
  const kept = [...flags].filter((flag) => 'imsu'.includes(flag)).join('');
  if (!twins.has(key)) twins.set(key, limited(`${sticky ? '' : '[^]*?'}(?:${counted(source)})|`, `${kept}y`, steps));
  return twins.get(key);
}

/** The patterns that `action` ran, and that took more steps than their subject's length allows. */
export function backtracksTooMuch(action) {
  const runs = [];
  RegExp.prototype.exec = function (text) {
    if (text.length > BLOCK) runs.push([this, text, this.sticky || this.global ? this.lastIndex : 0]);
    return exec.call(this, text);
  };
  try {
    action();
  } finally {
    RegExp.prototype.exec = exec;
  }
  const givesUp = ([pattern, text, lastIndex]) =>
    !Object.assign(twinOf(pattern, text.length), { lastIndex }).test(text);
  return runs.filter(givesUp).map(([{ source }]) => source);
}
