/** A copy of its own. V8 makes a longer substring a view, which would keep a whole chunk of the log alive. */
export function detached(text: string): string {
  return text.length < 13 ? text : ` ${text}`.slice(1);
}
