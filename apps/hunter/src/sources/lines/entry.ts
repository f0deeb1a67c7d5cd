import { ANY_STAMP } from './clock.ts';
import { withoutColours, withoutEscapedColours } from './colours.ts';
import { ComposePrefix } from './compose.ts';
import { Pieces } from './pieces.ts';

/** What journald says about a line's sender. Unlike the tag, the sender cannot choose these. */
export interface Sender {
  /** Undefined for the kernel. */
  uid: number | undefined;
  /** The file name of its executable. */
  command: string | undefined;
  unit: string | undefined;
  viaStdout: boolean;
}

export type Header =
  'none' | 'timestamp' | 'tag' | 'syslog' | 'RFC 5424' | 'journal JSON' | 'Docker JSON' | 'CRI' | 'Docker Compose';

const TAG = String.raw`[\w./@-]+(?:\([\w.-]+\))?`;
const STAMP_AND_HOST = String.raw`(?:[A-Z][a-z][a-z] [ \d]\d \d\d:\d\d:\d\d|\d{4}-\d\d-\d\dT[\d:.]+(?:Z|[+-][\d:]+)) [\w.-]+ `;
const AFTER_TAG = String.raw`(?:\[\d+\])?:`;
const COLON = 58;
/** How rsyslog writes the CR of a sender that ends its lines with CRLF. */
const ESCAPED_CR = '#015';
const SYSLOG = new RegExp(String.raw`${STAMP_AND_HOST}([\w./@-]+)${AFTER_TAG} `, 'y');
/** A tag gets a pattern of its own after this many lines in a row. */
const USUAL_RUN = 200;
const RFC_5424 = /(<\d{1,3}>1 )\S+ \S+ (\S+) (\S+) \S+ (?:-|(?:\[(?:[^\]"]|"(?:[^"\\]|\\.)*")*\])+)(?: \uFEFF? ?|$)/y;
const STAMPED = new RegExp(
  String.raw`(<\d{1,3}>)?(?:(\[?)${ANY_STAMP}(?:,[^\]]{0,80}(?=\]))?\]?:? +|\[ *\d+\.\d+\] )?`,
  'y',
);
/** BSD and BusyBox add the facility; metalog puts the tag in brackets. */
const TAGGED = new RegExp(
  String.raw`(?:<\w+\.\w+> )?(?:[\w.:-]*\w )?(?:[a-z\d]+\.[a-z]+ )?(?:(${TAG})(?:\[(\d+)\]:?|:)|\[(?!error|warn|notice|info|crit)([a-z][\w/-]*)\]:?) +`,
  'y',
);
/** The start of an access log's line, which has no header. Knowing it spares the search for one. */
const ACCESS = /[\d.]+ - - \[/y;
const SOLARIS_ID = /\[ID \d+ \w+\.\w+\] /y;
const FOLDED = /message repeated (\d+) times: \[ ?/y;
const REPEATED = /(?:\S+ )?(?:syslogd(?:\[\d+\])?: |--- )?last message repeated (\d+) times?(?: ---)? *$/y;
const CRI = /(\d{4}-\d\d-\d\dT[\d:.]+(?:Z|[+-][\d:]+)) (stdout|stderr) ([PF])(?::\S*)?(?: |$)/y;
const WRAPPED = /"(?:MESSAGE|log)" ?:/;

function matchAt(pattern: RegExp, text: string, at: number): RegExpExecArray | null {
  pattern.lastIndex = at;
  return pattern.exec(text);
}

export function parseJsonObject(text: string): Record<string, unknown> | undefined {
  try {
    const value: unknown = JSON.parse(text);
    return typeof value === 'object' && value !== null ? (value as Record<string, unknown>) : undefined;
  } catch {
    return undefined;
  }
}

/** journalctl prints a field that is not text as bytes, and one that was given twice as a list. */
export function journalField(value: unknown): string | undefined {
  if (typeof value === 'string') return value;
  return Array.isArray(value) && typeof value[0] === 'number' ? Buffer.from(value).toString() : undefined;
}

function senderOf(fields: Record<string, unknown>): Sender | undefined {
  const { _UID, _EXE, _COMM, _SYSTEMD_UNIT, _TRANSPORT } = fields;
  if ((_UID ?? _EXE ?? _COMM ?? _SYSTEMD_UNIT ?? _TRANSPORT) === undefined) return undefined;
  return {
    uid: _UID === undefined ? undefined : Number(_UID),
    command: journalField(_EXE)?.replace(/^.*\/| \(deleted\)$/g, '') ?? journalField(_COMM),
    unit: journalField(_SYSTEMD_UNIT),
    viaStdout: _TRANSPORT === 'stdout',
  };
}

/** The stream of an entry that may be a piece. Any user can name a container, so each user's are kept apart. */
function journalStream({ CONTAINER_ID, PRIORITY, _UID, _STREAM_ID }: Record<string, unknown>): string | undefined {
  return CONTAINER_ID ? `${_UID} ${PRIORITY} ${CONTAINER_ID}` : journalField(_STREAM_ID);
}

/** A line with its header taken apart. One object serves all of a log's lines, and offsets stand in for copies. */
export class ParsedLine {
  header: Header = 'none';
  /** The line, or the message inside a JSON line. */
  text = '';
  /** Where the message starts in `text`. */
  start = 0;
  /** Where the text after the timestamp starts, in case what looks like a tag belongs to the message. */
  afterStamp = 0;
  /** Where the timestamp starts in `text`, or -1. */
  stampAt = -1;
  /** The time, if it came from outside `text`. */
  time: number | undefined;
  /** The syslog tag, or empty. */
  program = '';
  /** How many lines syslog folded into this one. */
  repeats = 1;
  /** This line only says that the one before came again. */
  repeatsPrevious = false;
  sender: Sender | undefined;
  /** This record is a piece of a longer line. `text` is all of that line at its last piece, and else empty. */
  isPiece = false;
  readonly pieces = new Pieces();
  /** -1 while it is still to be read from a syslog header. */
  #pid = 0;
  #usual: RegExp | undefined;
  #usualProgram = '';
  #run = 0;
  /** Where the message ended before white space was trimmed from `text`, with and without an escaped CR. */
  #end = 0;
  #endBeforeCr = 0;
  readonly #compose = new ComposePrefix();
  readonly #sieveFor: (program: string) => string | undefined;
  readonly #isHeaderless: ((text: string) => boolean) | undefined;

  /**
   * `sieveFor` may give a pattern for all of a program's messages that are worth reading. `isHeaderless` knows lines in
   * which whatever looks like a header may be a client's text.
   */
  constructor(sieveFor: (program: string) => string | undefined, isHeaderless?: (text: string) => boolean) {
    this.#sieveFor = sieveFor;
    this.#isHeaderless = isHeaderless;
  }

  /** False, with no field set, for a line that its program's sieve holds back. */
  parse(line: string): boolean {
    const usual = this.#usual;
    if (usual) usual.lastIndex = 0;
    const start = usual?.test(line) ? usual.lastIndex : 0;
    if (start > 0 && line.charCodeAt(start - 1) === COLON) return false;
    this.text = line;
    this.time = this.sender = undefined;
    this.repeats = 1;
    this.repeatsPrevious = this.isPiece = false;
    if (start > 0) this.#setSyslog(this.#usualProgram, start);
    else this.#parseHeader(line);
    const { text } = this;
    this.#end = this.#endBeforeCr = text.length;
    const last = text.charCodeAt(text.length - 1);
    if (last <= 32) this.text = text.trimEnd();
    else if (last === 53 && text.endsWith(ESCAPED_CR)) {
      this.#endBeforeCr -= ESCAPED_CR.length;
      this.text = text.slice(0, this.#endBeforeCr).trimEnd();
    }
    return true;
  }

  /** The length of `text` before its last spaces were cut. */
  get end(): number {
    return this.#endBeforeCr;
  }

  /** Whether the message, as its service wrote it, may have ended at this place in `text`. */
  endsAt(at: number): boolean {
    return at === this.#end || at === this.#endBeforeCr;
  }

  #setHeaderless(): void {
    this.header = 'none';
    this.program = '';
    this.start = this.afterStamp = this.#pid = 0;
    this.stampAt = -1;
  }

  #parseHeader(line: string): void {
    ACCESS.lastIndex = 0;
    if (ACCESS.test(line) || this.#isHeaderless?.(line)) {
      this.#compose.isRuledOut = true;
      this.#setHeaderless();
      return;
    }
    if (!this.#compose.isRuledOut && this.#parseCompose(line)) return;
    const program = matchAt(SYSLOG, line, 0)?.[1];
    if (program !== undefined) {
      this.#run = program === this.program ? this.#run + 1 : 0;
      this.#setSyslog(program, SYSLOG.lastIndex);
      if (this.#run === USUAL_RUN) this.#makeUsual(program);
    } else if (!(line.startsWith('{') && WRAPPED.test(line) && this.#parseJson(line)) && !this.#parseCri(line)) {
      this.#parseOther();
    }
    if (this.program !== '') this.#unfold();
  }

  /** 0 if the line has none. */
  get pid(): number {
    if (this.#pid >= 0) return this.#pid;
    const { text, afterStamp } = this;
    if (text.charCodeAt(afterStamp - 3) !== 93) return 0;
    let pid = 0;
    for (let i = afterStamp - 4, scale = 1; text.charCodeAt(i) !== 91; i--, scale *= 10) {
      pid += (text.charCodeAt(i) - 48) * scale;
    }
    return pid | 0;
  }

  #setSyslog(program: string, start: number): void {
    this.header = 'syslog';
    this.program = program;
    this.start = this.afterStamp = start;
    this.stampAt = 0;
    this.#pid = -1;
  }

  /** Most of a busy log has one tag. Its lines then take one test and no allocation, unless they need unfolding. */
  #makeUsual(program: string): void {
    if (program === this.#usualProgram) return;
    this.#usualProgram = program;
    const header = `${STAMP_AND_HOST}${program.replaceAll('.', '\\.')}${AFTER_TAG}(?= (?!\\[ID |message |#033|\\x1b))`;
    // The match ends at the colon unless the message gets through the sieve.
    this.#usual = new RegExp(`${header}(?: (?=${this.#sieveFor(program) ?? ''}))?`, 'sy');
  }

  #parseCompose(line: string): boolean {
    const inner = this.#compose.strip(line);
    if (!inner) return false;
    this.text = inner.text;
    this.#parseOther();
    if (this.program !== '') this.#unfold();
    this.header = 'Docker Compose';
    this.time = inner.time;
    return true;
  }

  #parseOther(): void {
    const text = withoutColours(this.text);
    this.text = text;
    if (this.#isHeaderless?.(text)) {
      this.#setHeaderless();
      return;
    }
    const modern = text.startsWith('<') ? matchAt(RFC_5424, text, 0) : null;
    if (modern) {
      this.header = 'RFC 5424';
      this.start = this.afterStamp = RFC_5424.lastIndex;
      this.stampAt = modern[1]?.length ?? -1;
      this.program = modern[2] ?? '';
      this.#pid = Number(modern[3]) | 0;
      return;
    }
    const afterStamp = this.#skipStamp();
    const tagged = matchAt(TAGGED, text, afterStamp);
    this.program = tagged?.[1] ?? tagged?.[3] ?? '';
    this.#pid = Number(tagged?.[2] ?? 0) | 0;
    this.start = tagged ? TAGGED.lastIndex : afterStamp;
    this.header = tagged ? 'tag' : this.stampAt < 0 ? 'none' : 'timestamp';
    const repeated = this.stampAt < 0 ? null : matchAt(REPEATED, text, afterStamp);
    this.repeatsPrevious = repeated !== null;
    if (repeated) this.repeats = Number(repeated[1]);
  }

  #skipStamp(): number {
    const [all = '', priority = '', bracket] = matchAt(STAMPED, this.text, 0) ?? [];
    this.stampAt = bracket === undefined ? -1 : priority.length + bracket.length;
    this.afterStamp = all.length;
    return all.length;
  }

  #join(stream: string | undefined, piece: string, more: boolean, continues = false): string {
    const line = stream === undefined ? piece : this.pieces.join(stream, piece, more, continues);
    this.isPiece = line !== piece;
    return line ?? '';
  }

  #parseCri(line: string): boolean {
    const [header, time = '', stream, tag] = matchAt(CRI, line, 0) ?? [];
    if (!header) return false;
    this.text = this.#join(stream, line.slice(header.length), tag === 'P').trimEnd();
    this.#parseOther();
    this.header = 'CRI';
    this.time = Date.parse(time) || undefined;
    return true;
  }

  #parseJson(line: string): boolean {
    const fields = parseJsonObject(line);
    if (!fields) return false;
    if (typeof fields.log === 'string') {
      this.text = this.#join(journalField(fields.stream), fields.log, !fields.log.endsWith('\n')).trimEnd();
      this.#parseOther();
      this.header = 'Docker JSON';
      this.time = Date.parse(String(fields.time)) || undefined;
      return true;
    }
    if (!('MESSAGE' in fields)) return false;
    // journald itself cuts what a service prints, at 48 KB.
    const more = Boolean(fields.CONTAINER_PARTIAL_MESSAGE) || fields._LINE_BREAK === 'line-max';
    const continues = Number(fields.CONTAINER_PARTIAL_ORDINAL) > 1 || (Boolean(fields.CONTAINER_PARTIAL_ID) && !more);
    this.text = this.#join(journalStream(fields), journalField(fields.MESSAGE) ?? '', more, continues);
    this.sender = senderOf(fields);
    if (fields.CONTAINER_ID && this.sender?.uid === 0) {
      // The tag only names the container. Its output reads like a file of its own.
      this.sender = undefined;
      this.#parseOther();
    } else {
      this.text = withoutColours(this.text);
      this.start = this.afterStamp = 0;
      this.stampAt = -1;
      this.program = journalField(fields.SYSLOG_IDENTIFIER) ?? journalField(fields._COMM) ?? '';
      this.#pid = Number(fields.SYSLOG_PID ?? fields._PID) | 0;
    }
    this.header = 'journal JSON';
    this.time = Math.floor(Number(fields.__REALTIME_TIMESTAMP) / 1000) || undefined;
    return true;
  }

  #unfold(): void {
    const first = this.text.charCodeAt(this.start);
    if (first === 27 || first === 35)
      this.text = this.text.slice(0, this.start) + withoutEscapedColours(this.text.slice(this.start));
    if (first === 91 && matchAt(SOLARIS_ID, this.text, this.start)) this.start = SOLARIS_ID.lastIndex;
    const folded = first === 109 ? matchAt(FOLDED, this.text, this.start) : null;
    if (!folded || !this.text.trimEnd().endsWith(']')) return;
    this.repeats = Number(folded[1]);
    this.start = FOLDED.lastIndex;
    this.text = this.text.trimEnd().slice(0, -1);
  }
}
