import { once } from 'node:events';
import { loadConfig } from '@bad-ips/core/config/load';
import { toJson } from '@bad-ips/core/text/json';
import { createDetection } from '@bad-ips/hunter/api/detection';
import { type Format, notice, print } from '../terminal/print.ts';
import { offlineProxies } from './allowed.ts';
import { expandFolders } from './folders.ts';
import { LogInput } from './input.ts';
import { JudgeThread } from './judge.ts';
import { type Log, mergeLogs } from './merge.ts';
import { Progress } from './progress.ts';
import { ProxyWatch } from './proxy-watch.ts';

const skippedIn = ({ input, reader }: Log): number => input.skipped + reader.pieces.skipped;
const total = (logs: readonly Log[], of: (log: Log) => number): number => logs.reduce((sum, log) => sum + of(log), 0);

async function printFindings(logs: readonly Log[], since: number): Promise<void> {
  for (const { input, reader, watch } of logs) {
    const file = logs.length > 1 ? input.name : undefined;
    for await (const batch of input.batches(() => reader.pieces.missed())) {
      const rows: string[] = [];
      for (const text of batch) {
        const finding = reader.read(text);
        if (!finding) continue;
        watch.see(finding);
        if (since > 0 && (reader.time() ?? since) < since) continue;
        const { service, rule, kind, ip, weight, user, forgeable, observed } = finding;
        const line = reader.lines + input.skipped;
        rows.push(toJson({ line, service, rule, kind, ip, weight, user, forgeable, observed, file }));
      }
      if (rows.length > 0) print(rows.join('\n'));
      if (process.stdout.writableNeedDrain) await once(process.stdout, 'drain');
    }
  }
}

async function replayLogs(judge: JudgeThread, logs: readonly Log[], since: number): Promise<void> {
  const progress = new Progress(logs);
  await mergeLogs(logs, {
    take(finding, at) {
      if (since === 0 || at >= since) judge.take(finding, at);
    },
    pause() {
      progress.show();
      return judge.backlog();
    },
  }).finally(() => progress.clear());
  const report = await judge.report({
    lines: total(logs, ({ reader, input }) => reader.lines + input.skipped),
    recognised: total(logs, ({ reader }) => reader.recognised),
    skipped: total(logs, skippedIn),
  });
  process.stdout.write(report);
  print('');
}

function warnAboutGaps(log: Log & { watch: ProxyWatch }): void {
  const { input, reader, watch } = log;
  if (skippedIn(log) > 0) notice(`${input.name}: skipped ${skippedIn(log)} line(s) over 64 KB`);
  const fault = watch.fault();
  if (fault) notice(`${input.name}: ${fault.problem}. ${fault.cure}`);
  for (const message of reader.cutOff.messages) notice(`${input.name}: ${message}`);
  if (reader.cutOff.count > 0) notice(`${input.name}: patterns were cut off ${reader.cutOff.count} time(s)`);
  if (reader.lines > 0 && reader.recognised === 0) {
    notice(
      `${input.name}: none of its ${reader.lines} lines was recognised, so it says nothing about attacks; try --service NAME or \`bad_ips explain\``,
    );
  }
}

interface ScanOptions {
  /** The config file. */
  config?: string;
  service?: string;
  lines?: boolean;
  /** Findings before this time are left out. */
  since?: number;
  format: Format;
}

export async function scan(files: string[], options: ScanOptions): Promise<void> {
  const { config: file, service, lines, format, since = 0 } = options;
  const config = loadConfig(file);
  const names = expandFolders(files, since);
  const judge = lines ? undefined : new JudgeThread(config, { format, indent: process.stdout.isTTY ? 2 : 0 });
  const detection = createDetection(config, { countedOnly: !lines, isTrustedProxy: offlineProxies(config) });
  const logs = names.map((name) => ({
    reader: detection.reader(name, { service, replay: true }),
    input: new LogInput(name),
    watch: new ProxyWatch(config),
  }));
  await (judge ? replayLogs(judge, logs, since) : printFindings(logs, since));
  logs.forEach(warnAboutGaps);
}
