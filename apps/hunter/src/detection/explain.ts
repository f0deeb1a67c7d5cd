import type { Finding } from '@bad-ips/core/protocol/finding';
import type { Pattern } from './pattern.ts';
import type { LineReader, Trace } from './reader.ts';

export interface Explanation extends Partial<Pick<Finding, 'service' | 'rule' | 'kind' | 'ip' | 'user' | 'weight'>> {
  header: string;
  program?: string;
  time?: string;
  note?: string;
  /** Where matching stopped, for a line without a finding. */
  stopped?: string;
}

/** How many characters the longest beginning of a pattern matches. */
function reach({ regex: { source, flags } }: Pattern, text: string, at: number): number {
  for (let end = source.length; end > 0; end--) {
    try {
      const beginning = new RegExp(source.slice(0, end), flags);
      beginning.lastIndex = at;
      const length = beginning.exec(text)?.[0].length;
      // An open-ended name swallows the rest of the line, which shows nothing.
      if (length !== undefined && at + length < text.length) return length;
    } catch {
      // The cut fell inside a group or a class.
    }
  }
  return 0;
}

function whereItStopped({ entry, detector, at, rule, fake, filter }: Trace): string {
  if (entry.isPiece && entry.text === '')
    return 'at the record: it is a piece of a line, which is judged only as a whole';
  if (fake) return `at the sender: the journal says that ${entry.program} did not write this line`;
  if (rule?.mode === 'off') return `at the rule: ${rule.id} is turned off`;
  if (rule?.kind === 'context') return 'at the rule: this line reports no attempt';
  if (rule)
    return `at the address: ${rule.id} matches, but the line gives no IP address (host names are never resolved)`;
  if (!detector && filter) return `at the filter: no failregex of [detector:${filter}] matches, or the line is ignored`;
  if (!detector) {
    return entry.program
      ? `at the service: no detector reads the tag "${entry.program}"`
      : 'at the service: no detector knows this format; try --service NAME';
  }
  const [nearest] = detector
    .candidates(entry.text, at)
    .filter(({ pattern }) => pattern.lead === '' || entry.text.startsWith(pattern.lead, at))
    .map(({ pattern, rule: { id } }) => ({ id, length: reach(pattern, entry.text, at) }))
    .sort((a, b) => b.length - a.length);
  if (!nearest || nearest.length < 8) return `at the message: no ${detector.service} rule starts like it`;
  const end = at + nearest.length;
  return `at column ${end + 1}: no rule matches; ${nearest.id} gets as far as "${entry.text.slice(at, end)}"`;
}

function noteOn({ kind, weight, forgeable, observed }: Finding): string | undefined {
  if (forgeable) return 'the address could be forged, so this never causes a block';
  if (observed) return 'the rule is set to observe, so this never causes a block';
  const uncounted = weight === 0 && (kind === 'failure' || kind === 'probe');
  return uncounted ? 'another line counts this attempt, or harmless clients cause such lines too' : undefined;
}

/** Reads a line, and tells how far it got. */
export function explainLine(reader: LineReader, line: string): Explanation {
  const cutOffBefore = reader.cutOff.count;
  const finding = reader.read(line);
  const { trace } = reader;
  const time = new Date(reader.time() ?? Number.NaN).toJSON() ?? undefined;
  const head = { header: trace.entry.header, program: trace.entry.program || undefined, time };
  if (!finding && reader.cutOff.count > cutOffBefore)
    return { ...head, stopped: `at the pattern: ${reader.cutOff.last}` };
  if (!finding) return { ...head, service: trace.detector?.service, stopped: whereItStopped(trace) };
  const { service, rule, kind, ip, user, weight } = finding;
  return { ...head, service, rule, kind, ip, user, weight, note: noteOn(finding) };
}
