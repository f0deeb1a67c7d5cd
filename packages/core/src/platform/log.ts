import { createRequire } from 'node:module';
import { type Logger, pino } from 'pino';
import type { Config } from '../config/schema.ts';

export type Log = Logger;

/** Logs to standard error: plain lines on a terminal or in the journal, JSON elsewhere. */
export async function createLog({ global }: Config): Promise<Log> {
  const options = { level: global.log_level, base: null };
  const journal = Boolean(process.env.JOURNAL_STREAM);
  const plain = global.log_format === 'auto' ? process.stderr.isTTY || journal : global.log_format === 'text';
  if (!plain) return pino(options, process.stderr);
  const pretty: typeof import('pino-pretty') = createRequire(import.meta.url)('pino-pretty');
  return pino(
    options,
    pretty({
      destination: process.stderr,
      colorize: Boolean(process.stderr.isTTY) && !process.env.NO_COLOR,
      translateTime: 'SYS:HH:MM:ss',
      ignore: journal ? 'time' : '',
      singleLine: true,
    }),
  );
}
