import type { Command } from 'commander';
import { declare } from '../terminal/declare.ts';
import { configOf, formatOption } from '../terminal/options.ts';
import { type Format, notice, printJson } from '../terminal/print.ts';

export function addAnalyze(program: Command): void {
  declare(program, 'analyze <ip>', 'review one address, and show each factor and source', [
    'analyze 203.0.113.7',
    '--analyze-ip 203.0.113.7 --format json',
  ])
    .addOption(formatOption())
    .action(async (ip: string, { format }: { format: Format }, command: Command) => {
      const config = await configOf(command);
      const { createLog } = await import('@bad-ips/core/platform/log');
      const { analyzeAddress } = await import('@bad-ips/gatherer/api/analysis');
      const { onGatherer, ...analysis } = await analyzeAddress(ip, { config, log: await createLog(config) });
      if (!onGatherer) {
        notice(
          `No gatherer's data is at hand, so the logs' evidence is left out. \`bad_ips why ${ip}\` shows this host's.`,
        );
      }
      if (format === 'json') printJson(analysis);
      else (await import('../operator/print-analysis.ts')).printAnalysis(analysis);
    });
}
