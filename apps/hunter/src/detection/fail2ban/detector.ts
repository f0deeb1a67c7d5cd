import type { Config } from '@bad-ips/core/config/schema';
import { type ParsedLine, parseJsonObject } from '../../sources/lines/entry.ts';
import { isSystemUser } from '../sender.ts';
import { timeOf } from './dates.ts';
import { Definition } from './definition.ts';
import { compileFilter, type Filter } from './filter.ts';
import { asLine, fits, parseJournalMatch, provesSender } from './journal.ts';
import { CUT_OFF } from './regex.ts';
import { FilterRun, type Outcome } from './run.ts';

type Section = NonNullable<ReturnType<Config['detector']['get']>>;

/** The reader of the log that a filter works on. */
export interface FilterHost {
  time(): number | undefined;
  cutOff(pattern: string): void;
}

/** The fail2ban filter of a `[detector:NAME]` section. */
export class FilterDetector {
  /** What to select in the journal. Empty if the section names sources of its own. */
  readonly journalMatch: readonly string[][];
  /** The options ask for the journal, whether or not this host seems to have one. */
  readonly needsJournal: boolean;
  readonly forFiles: Filter;
  readonly forJournal: Filter;

  constructor(section: Section) {
    const definition = Definition.load(section.fail2ban_filter);
    const extras = { failregex: section.fail2ban_failregex, ignoreregex: section.fail2ban_ignoreregex };
    this.forFiles = compileFilter(definition.forLog('file'), extras);
    this.forJournal = compileFilter(definition.forLog('journal'), extras);
    this.needsJournal = definition.chosen('logtype') === 'journal';
    const groups = parseJournalMatch(definition.forLog('journal').get('journalmatch'));
    const namesSources = section.journal_units.length > 0 || (section.file_sources.length > 0 && !this.needsJournal);
    this.journalMatch = namesSources ? [] : groups;
  }

  open(host: FilterHost): FilterReader {
    return new FilterReader(this, host);
  }
}

/** Gives one log's lines to a filter in the form that fail2ban would. */
export class FilterReader {
  readonly #detector: FilterDetector;
  readonly #host: FilterHost;
  readonly #plain: FilterRun;
  readonly #journal: FilterRun;
  readonly #wrapped: FilterRun;
  readonly #time = (): number => this.#host.time() ?? 0;
  #line = '';
  #fields: Record<string, unknown> = {};

  constructor(detector: FilterDetector, host: FilterHost) {
    this.#detector = detector;
    this.#host = host;
    this.#plain = new FilterRun(detector.forFiles, host.cutOff);
    this.#wrapped = new FilterRun(detector.forFiles, host.cutOff);
    this.#journal = new FilterRun(detector.forJournal, host.cutOff);
  }

  /** Whether `journalmatch` takes the entry. Undefined where it has no say. */
  selects({ header, sender }: ParsedLine, line: string): boolean | undefined {
    const groups = this.#detector.journalMatch;
    if (header !== 'journal JSON' || groups.length === 0) return undefined;
    const fields = this.#fieldsOf(line);
    const isTrusted = !sender || isSystemUser(sender.uid);
    if (groups.some((group) => fits(group, fields) && (isTrusted || provesSender(group)))) return true;
    // An export may have left out the fields that say who wrote it.
    return sender || fields.CONTAINER_ID ? false : undefined;
  }

  read(entry: ParsedLine, line: string): Outcome | undefined {
    const { header, text, repeats, afterStamp, start, end } = entry;
    const isFolded = repeats > 1 && start > afterStamp && (header === 'syslog' || header === 'journal JSON');
    // A pattern may ask for the space at a line's end, which the entry has lost.
    const message = isFolded ? text.slice(0, afterStamp) + text.slice(start) : text.padEnd(end);
    if (header === 'journal JSON') {
      const fields = this.#fieldsOf(line);
      const outcome = this.#journal.read(asLine(fields, message), this.#time);
      return outcome ?? (fields.CONTAINER_ID ? this.#readDated(this.#plain, message, entry) : undefined);
    }
    const outcome = this.#readDated(this.#plain, message, entry);
    // fail2ban sees a container's file as it is, so some filters are written for the wrapper.
    const isWrapped = (header === 'Docker JSON' || header === 'CRI') && !entry.isPiece;
    return outcome ?? (isWrapped ? this.#readDated(this.#wrapped, line, entry) : undefined);
  }

  #fieldsOf(line: string): Record<string, unknown> {
    if (line !== this.#line) this.#fields = parseJsonObject(line) ?? {};
    this.#line = line;
    return this.#fields;
  }

  #readDated(run: FilterRun, text: string, entry: ParsedLine): Outcome | undefined {
    const date = run.filter.dates.find(text);
    if (date === CUT_OFF) {
      this.#host.cutOff('datepattern');
      return undefined;
    }
    const [start, end] = date?.span(1) ?? [-1, -1];
    // In the journal's lines, a date that is not at the start belongs to the message.
    if (!date || end < 0 || (this.#detector.needsJournal && start > 2)) return run.read(text, this.#time);
    const stamp = (): number => {
      entry.time ??= timeOf(date);
      return this.#time();
    };
    const outcome = run.read(text.slice(0, start) + text.slice(end), stamp);
    if (outcome) stamp();
    return outcome;
  }
}
