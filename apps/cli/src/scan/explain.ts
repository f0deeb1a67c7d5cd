import { existsSync } from 'node:fs';
import type { Config } from '@bad-ips/core/config/schema';
import { toJson } from '@bad-ips/core/text/json';
import { printable } from '@bad-ips/core/text/printable';
import { createDetection, explainLine } from '@bad-ips/hunter/api/detection';
import { type Format, notice, print } from '../terminal/print.ts';
import { offlineAllowList, offlineProxies } from './allowed.ts';
import { LogInput } from './input.ts';

export async function explain(
  config: Config,
  subject: string,
  { service, format }: { service?: string; format: Format },
): Promise<void> {
  const detection = createDetection(config, { isTrustedProxy: offlineProxies(config) });
  const allowList = offlineAllowList(config);
  // A mistyped path should say so, and not be explained as a line.
  const isFile = subject === '-' || existsSync(subject) || /^[\w./~-]+$/.test(subject);
  const input = isFile ? new LogInput(subject) : undefined;
  const reader = detection.reader(isFile ? subject : '-', { service, replay: true });
  for await (const batch of input?.batches(() => reader.pieces.missed()) ?? [subject.split(/\r?\n/)]) {
    for (const text of batch) {
      const facts = explainLine(reader, text);
      if (text.trim() === '') continue;
      const line = reader.lines + (input?.skipped ?? 0);
      const all = { ...facts, allowed: facts.ip && allowList.why(facts.ip) };
      if (format === 'json') print(toJson({ line, ...all }));
      else {
        const rows = Object.entries(all)
          .filter(([, value]) => value !== undefined)
          .map(([name, value]) => `  ${(name === 'ip' ? 'address' : name).padEnd(8)} ${value}`);
        print([`${line}: ${text}`, ...rows].map(printable).join('\n'));
      }
    }
  }
  if (input?.skipped) notice(`${subject}: skipped ${input.skipped} line(s) over 64 KB`);
}
