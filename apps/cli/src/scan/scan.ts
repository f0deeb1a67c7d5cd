import { once } from 'node:events';
import type { AllowList } from '@bad-ips/core/address/allow-list';
import type { Config } from '@bad-ips/core/config/schema';
import { errorCode } from '@bad-ips/core/process/user-error';
import { LogInput } from '@bad-ips/hunter/scan/input';
import { type Log, mergeLogs } from '@bad-ips/hunter/scan/merge';
import { Replay } from '@bad-ips/hunter/scan/replay';
import type { Format } from '../commands/declare.ts';
import { notice, print, toJson } from '../terminal/print.ts';
import { Progress } from './progress.ts';
import { printReport, type ScanReport } from './report.ts';
import { offlineHunter } from './setup.ts';

const total = (logs: readonly Log[], of: (log: Log) => number): number => logs.reduce((sum, log) => sum + of(log), 0);

async function printFindings(logs: readonly Log[]): Promise<void> {
  for (const { input, reader } of logs) {
    const file = logs.length > 1 ? input.name : undefined;
    for await (const batch of input.batches()) {
      const rows: string[] = [];
      for (const text of batch) {
        const finding = reader.read(text);
        if (!finding) continue;
        const { service, rule, kind, ip, weight, user, forgeable, observed } = finding;
        const line = reader.lines + input.skipped;
        rows.push(toJson({ line, service, rule, kind, ip, weight, user, forgeable, observed, file }));
      }
      if (rows.length > 0) print(rows.join('\n'));
      if (process.stdout.writableNeedDrain) await once(process.stdout, 'drain');
    }
  }
}

/** A hunter's package comes without the gatherer, and so without its verdict on networks. */
async function networkReplay(config: Config) {
  try {
    const { createNetworkReplay } = await import('@bad-ips/gatherer/networks/replay');
    return createNetworkReplay(config);
  } catch (error) {
    if (errorCode(error) === 'ERR_MODULE_NOT_FOUND') return undefined;
    throw error;
  }
}

async function replayLogs(config: Config, allowList: AllowList, logs: readonly Log[]): Promise<ScanReport> {
  const replay = new Replay(config);
  const networks = await networkReplay(config);
  let [lastIp, allowed] = ['', false];
  const progress = new Progress(logs);
  await mergeLogs(logs, {
    take(finding, at) {
      if (finding.weight === 0 && finding.kind !== 'success' && !finding.request) return;
      if (finding.ip !== lastIp) {
        lastIp = finding.ip;
        allowed = allowList.why(lastIp) !== undefined;
      }
      if (allowed) return;
      replay.take(finding, at);
      networks?.observe(finding, at);
    },
    progress: () => progress.show(),
  }).finally(() => progress.clear());
  return {
    lines: total(logs, ({ reader, input }) => reader.lines + input.skipped),
    recognised: total(logs, ({ reader }) => reader.recognised),
    skipped: total(logs, ({ input }) => input.skipped),
    blocks: replay.blocks(),
    networks: networks?.results() ?? [],
  };
}

function warnAboutGaps({ input, reader }: Log): void {
  if (input.skipped > 0) notice(`${input.name}: skipped ${input.skipped} line(s) over 64 KB`);
  if (reader.lines > 0 && reader.recognised === 0) {
    notice(
      `${input.name}: none of its ${reader.lines} lines was recognised, so it says nothing about attacks; try --service NAME or \`bad_ips explain\``,
    );
  }
}

export async function scan(
  config: Config,
  files: string[],
  { service, lines, format }: { service?: string; lines?: boolean; format: Format },
): Promise<void> {
  const { detection, allowList } = offlineHunter(config, !lines);
  const logs = [...new Set(files)].map((file) => ({
    reader: detection.reader(file, { service, replay: true }),
    input: new LogInput(file),
  }));
  if (lines) await printFindings(logs);
  else {
    const report = await replayLogs(config, allowList, logs);
    if (format === 'text') printReport(report);
    else print(toJson(report, process.stdout.isTTY ? 2 : 0));
  }
  logs.forEach(warnAboutGaps);
}
