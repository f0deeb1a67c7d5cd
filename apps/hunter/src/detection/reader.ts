import type { Finding } from '@bad-ips/core/protocol/finding';
import { detached } from '@bad-ips/core/text/detached';
import { ANY_STAMP, Clock } from '../sources/lines/clock.ts';
import { ParsedLine } from '../sources/lines/entry.ts';
import { ApplicationIndex } from './application-index.ts';
import type { ActiveDetector, ActiveRule, Matcher } from './compile.ts';
import { Concluder, findingOf, MAX_ATTEMPTS } from './conclusion.ts';
import type { FilterReader } from './fail2ban/detector.ts';
import { type Fields, fieldAt, readFields } from './fields.ts';
import { isGenuine, isSystemUser } from './sender.ts';
import type { UserDetector } from './user-detector.ts';
import type { WebJudge } from './web/judge.ts';

/** Some services stamp a message themselves before they give it to syslog. */
const INNER_STAMP = new RegExp(String.raw`\[?${ANY_STAMP}\]?:? +`, 'y');

export interface ReaderSetup {
  detectors: readonly ActiveDetector[];
  /** The service of lines that do not say. */
  assumed: ActiveDetector | undefined;
  /** Tried on the lines that the assumed one leaves. */
  beside?: readonly ActiveDetector[];
  /** Users' detectors run before the built-in ones, or on what those leave. */
  users: readonly { detector: UserDetector; first: boolean; last: boolean }[];
  web: WebJudge;
  /** Knows the lines of the access log formats in the config. */
  isPasted?: ((text: string) => boolean) | undefined;
  isTrustedProxy(ip: string): boolean;
}

/** How far a line got. `rule` and `ip` may be set on a line that gave no finding. */
export interface Trace {
  entry: ParsedLine;
  detector: ActiveDetector | undefined;
  /** Where the rules were tried. */
  at: number;
  rule: ActiveRule | undefined;
  fake: boolean;
  /** The detector whose fail2ban filter last saw the line. */
  filter?: string;
}

/** Finds the detector and the rule for each line of one log, and gives their findings. */
export class LineReader {
  lines = 0;
  /** Lines of a known service, harmless ones included. */
  recognised = 0;
  /** How often a filter's pattern ran out of steps, and a sentence about each such pattern. */
  readonly cutOff = { count: 0, messages: new Set<string>(), last: '' };
  readonly #filters = new Map<UserDetector, FilterReader>();
  readonly #entry = new ParsedLine(
    (program) => this.#sieveFor(program),
    (text) => this.#setup.isPasted?.(text) ?? false,
  );
  readonly trace: Trace = { entry: this.#entry, detector: undefined, at: 0, rule: undefined, fake: false };
  readonly pieces = this.#entry.pieces;
  #clock = new Clock();
  readonly #setup: ReaderSetup;
  readonly #concluder: Concluder;
  /** Detectors for lines without a known tag, the last to match first. */
  readonly #guesses: ActiveDetector[];
  readonly #applications: ApplicationIndex;
  readonly #pam: ActiveDetector | undefined;
  readonly #byProgram = new Map<string, ActiveDetector | undefined>();
  #program = '';
  #tagged: ActiveDetector | undefined;
  #previous = '';
  /** The record that the entry came from, with any wrapper. */
  #record = '';
  /** The latest line that had a stamp, and where that starts. */
  #stamped = '';
  #stampAt = -1;
  /** How many more characters may be a client's own, and the tag under which they would come. */
  #spill = 0;
  #spillProgram = '';

  constructor(setup: ReaderSetup) {
    this.#setup = setup;
    this.#concluder = new Concluder(this.#entry, this, setup.isTrustedProxy);
    const expected = setup.assumed ? [setup.assumed, ...(setup.beside ?? [])] : undefined;
    this.#guesses = expected ?? setup.detectors.filter((each) => !each.definition.application);
    this.#applications = new ApplicationIndex(expected ?? setup.detectors);
    this.#pam = setup.detectors.find(({ service }) => service === 'pam');
    for (const { detector } of setup.users) {
      const cutOff = (pattern: string): void => {
        this.cutOff.count++;
        this.cutOff.last = `[detector:${detector.service}] ${pattern} took too many steps on a line, and was cut off`;
        this.cutOff.messages.add(this.cutOff.last);
      };
      if (detector.filter) this.#filters.set(detector, detector.filter.open({ time: () => this.time(), cutOff }));
    }
  }

  read(line: string): Finding | undefined {
    const entry = this.#entry;
    const { trace } = this;
    this.lines++;
    const worthReading = entry.parse(line);
    if (entry.stampAt >= 0) {
      this.#stamped = entry.text;
      this.#stampAt = entry.stampAt;
    }
    // A piece must not come back by itself as the line that was repeated.
    if (worthReading && entry.isPiece) this.#previous = '';
    else if (!(worthReading && entry.repeatsPrevious)) this.#previous = line;
    if (!worthReading || (entry.repeatsPrevious && !this.#recall())) {
      this.recognised++;
      return undefined;
    }
    trace.detector = trace.rule = undefined;
    trace.fake = false;
    if (entry.isPiece && entry.text === '') return undefined;

    const spilled = this.#spill > 0 && this.#isSpilled();
    const hasUsers = this.#setup.users.length > 0;
    if (hasUsers) {
      this.#record = entry.isPiece ? line : this.#previous;
      trace.filter = undefined;
    }
    let finding = hasUsers ? this.#readByUsers(true) : undefined;
    if (trace.rule === undefined) finding = this.#readBuiltIn();
    if (hasUsers && finding === undefined && trace.rule === undefined) finding = this.#readByUsers(false);
    else if (hasUsers && this.trace.rule?.yields) finding = this.#readByUsers(false) ?? finding;
    if (trace.detector !== undefined || trace.rule !== undefined) this.recognised++;
    if (spilled && finding) finding.forgeable = true;
    return finding;
  }

  /** Takes a line that is not to be judged, only to know which of a container's lines are unfinished after it. */
  pass(line: string): void {
    this.#entry.parse(line);
  }

  /** The next stamp's year is not to be guessed from the last one. */
  resetClock(): void {
    this.#clock = new Clock();
  }

  /** The log time of the line just read. Without a stamp it is as old as the one before, as Samba's messages are. */
  time(): number | undefined {
    const entry = this.#entry;
    if (entry.time !== undefined) return entry.time;
    if (entry.stampAt >= 0) entry.time = this.#clock.read(entry.text, entry.stampAt);
    else if (this.#stampAt >= 0) entry.time = this.#clock.read(this.#stamped, this.#stampAt);
    return entry.time;
  }

  /** The line just read, without its wrapper. */
  line(): string {
    const { header, text } = this.#entry;
    return header === 'CRI' || header.endsWith('JSON') ? text : this.#previous;
  }

  /** "last message repeated N times" stands for the line before, at a later time. */
  #recall(): boolean {
    const entry = this.#entry;
    const { repeats } = entry;
    const time = this.time();
    const worthReading = entry.parse(this.#previous);
    entry.repeats = repeats;
    entry.time = time;
    return worthReading;
  }

  /** Users' detectors see every line. */
  #sieveFor(program: string): string | undefined {
    return this.#setup.users.length > 0 ? undefined : this.#detectorOf(program)?.sieve();
  }

  #isSpilled(): boolean {
    const { program, text, start } = this.#entry;
    if (this.#spillProgram !== '' && program !== this.#spillProgram) return false;
    this.#spill -= text.length - start + 1;
    return true;
  }

  #readByUsers(first: boolean): Finding | undefined {
    const { text, start, sender, repeats } = this.#entry;
    for (const user of this.#setup.users) {
      const { detector } = user;
      const filter = this.#filters.get(detector);
      const selected = filter?.selects(this.#entry, this.#record);
      if (selected === false) continue;
      const inUnit =
        selected || detector.units.some((unit) => sender?.unit === unit || sender?.unit === `${unit}.service`);
      const applies = first ? inUnit || user.first : user.last && !user.first && !inUnit;
      if (!applies || (sender && !inUnit && !isSystemUser(sender.uid))) continue;
      if (filter) this.trace.filter = detector.service;
      const outcome = filter?.read(this.#entry, this.#record);
      const found =
        outcome && !(outcome.kind === 'failure' && detector.ignores(text, start))
          ? { ...outcome, rule: detector.rules[outcome.kind] }
          : detector.match(text, start);
      if (!found) continue;
      this.trace.rule = found.rule;
      if (!found.ip) return undefined;
      return findingOf(detector.service, found.rule, found.ip, Math.min(repeats, MAX_ATTEMPTS), found.user);
    }
    return undefined;
  }

  #detectorOf(program: string): ActiveDetector | undefined {
    if (this.#byProgram.has(program)) return this.#byProgram.get(program);
    const name = program.replace(/^\/.*\//, '');
    const detector = this.#setup.detectors.find(({ definition }) =>
      definition.programs.some((each) => name.startsWith(each) && /^(?:$|[-/(@])/.test(name.slice(each.length))),
    );
    if (this.#byProgram.size > 1000) this.#byProgram.clear();
    this.#byProgram.set(detached(program), detector);
    return detector;
  }

  #readBuiltIn(): Finding | undefined {
    const entry = this.#entry;
    const { trace } = this;
    const { program, start, header, sender } = entry;
    if (program !== this.#program) {
      this.#program = program;
      this.#tagged = program === '' ? undefined : this.#detectorOf(program);
    }
    const certain = header === 'syslog' || header === 'RFC 5424' || sender !== undefined;
    // What an application puts first can look like another service's tag.
    const signed = certain ? undefined : this.#applications.bySignature(entry.text, entry.afterStamp);
    if (signed) return this.#run(signed, entry.afterStamp, false);
    if (this.#tagged) return this.#run(this.#tagged, start, true);

    if (program !== '') {
      const finding = this.#pam && this.#run(this.#pam, start, false);
      if (trace.detector) return finding;
      const inUnit = sender?.unit && this.#applications.byUnit(sender.unit);
      if (inUnit) return this.#run(inUnit, start, true);
      if (certain && !this.#setup.assumed) return undefined;
    }
    const guesses = this.#guesses;
    for (let i = 0; i < guesses.length; i++) {
      const detector = guesses[i] as ActiveDetector;
      let finding = this.#run(detector, entry.afterStamp, false);
      if (!trace.detector && start !== entry.afterStamp && this.#setup.assumed)
        finding = this.#run(detector, start, false);
      if (!trace.detector) continue;
      if (i > 0 && detector.access === undefined) guesses.unshift(...guesses.splice(i, 1));
      return finding;
    }
    return undefined;
  }

  /** Sets `trace.detector` if the line is this detector's. */
  #run(detector: ActiveDetector, from: number, tagged: boolean): Finding | undefined {
    const entry = this.#entry;
    const { trace } = this;
    const { text, sender } = entry;
    if (sender && !isGenuine(sender, detector.definition)) {
      trace.fake ||= tagged;
      return undefined;
    }
    const access = detector.access?.(text, from);
    if (access) {
      trace.detector = detector;
      if (entry.stampAt < 0) entry.stampAt = access.stampAt;
      entry.time ??= access.time;
      if (detector.definition.checksUser) access.checksUser = true;
      return this.#setup.web.judge(access, detector.service, this);
    }

    let at = from;
    const first = text.charCodeAt(at);
    if (tagged && (first === 91 || (first >= 48 && first <= 57))) {
      INNER_STAMP.lastIndex = at;
      if (INNER_STAMP.test(text)) at = INNER_STAMP.lastIndex;
    }
    if (tagged || detector.signature?.match(text, at)) trace.detector = detector;
    else if (detector.signature) return undefined;
    const head = detector.prefix?.match(text, at);
    if (head) at += head[0].length;
    trace.at = at;
    if (detector.cutAt >= 0 && entry.endsAt(from + detector.cutAt)) return undefined;
    if (detector.definition.application) {
      const stamp = head && detector.prefix?.stamp ? head[detector.prefix.stamp] : undefined;
      if (stamp && entry.stampAt < 0)
        entry.time ??= (detector.definition.readStamp?.(stamp) ?? this.#clock.read(stamp, 0)) || undefined;
      const fields = detector.definition.timeField && !head ? readFields(text, at) : undefined;
      if (fields) return this.#runOnFields(detector, fields);
    }

    const candidates = detector.candidates(text, at);
    for (let i = 0; i < candidates.length; i++) {
      const matcher = candidates[i] as Matcher;
      const match = matcher.pattern.match(text, at);
      if (match === null) continue;
      trace.detector = detector;
      this.#matched(matcher.rule);
      return this.#concluder.conclude(detector, matcher, match, head);
    }
    return undefined;
  }

  #runOnFields(detector: ActiveDetector, fields: Fields): Finding | undefined {
    const entry = this.#entry;
    const stamp = fieldAt(fields, detector.definition.timeField ?? '');
    if (entry.stampAt < 0) entry.time ??= Number(stamp) || Date.parse(stamp) || undefined;
    for (const matcher of detector.fieldMatchers) {
      const match = matcher.pattern.match(fields);
      if (!match) continue;
      this.#matched(matcher.rule);
      return this.#concluder.conclude(detector, matcher, match, undefined);
    }
    return undefined;
  }

  #matched(rule: ActiveRule): void {
    this.trace.rule = rule;
    if (rule.spills > 0) {
      this.#spill = rule.spills;
      this.#spillProgram = this.#tagged ? this.#entry.program : '';
    }
  }
}
