import { withoutColours } from './colours.ts';

/** With `--timestamps`, Docker's own stamp follows the name. */
const PREFIX = /^[a-zA-Z\d][\w.-]{0,252} {1,253}\|(?: |$)(?:(\d{4}-\d\d-\d\dT[\d:]{8}\.\d{9}Z) )?/;
/** What Compose itself prints before the first container's line. */
const PREAMBLE = /^(?:$| |\[\+\] |WARN|time="|(?:Attaching to|Creating|Recreating|Starting|Container|Network|Volume) )/;

/**
 * Takes `name | ` off the lines of `docker compose logs`. A log's first line decides whether it is one, so that text
 * which a client gets to the start of a line in any other log cannot pass for the prefix.
 */
export class ComposePrefix {
  isRuledOut = false;
  #isCertain = false;

  strip(line: string): { text: string; time: number | undefined } | undefined {
    const plain = withoutColours(line);
    const match = PREFIX.exec(plain);
    if (!match) {
      this.isRuledOut = !this.#isCertain && !PREAMBLE.test(plain);
      return undefined;
    }
    this.#isCertain = true;
    return { text: plain.slice(match[0].length), time: match[1] ? Date.parse(match[1]) || undefined : undefined };
  }
}
