import { mkdirSync, readdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { REPORT_TYPES } from '@bad-ips/core/config/sections/reports';
import { roleDir } from '@bad-ips/core/config/state-dir';
import { DAY, HOUR } from '@bad-ips/core/text/duration';
import { printable } from '@bad-ips/core/text/printable';
import { describeError } from '@bad-ips/core/text/user-error';
import type { State } from '../store/state.ts';
import type { ReportParts } from './build.ts';
import { buildReport } from './build.ts';
import { FORMATS } from './formats/render.ts';
import { mailReport } from './mail.ts';
import type { ReportRequest } from './model.ts';

type ReportType = (typeof REPORT_TYPES)[number];

const WEEK = 7 * DAY;
const FIRST_MONDAY = 4 * DAY;
/** A crash or a full disk leaves a `.part`. */
const REPORT_FILE = /^(?:hourly|daily|weekly)-(\d{4}-\d\d-\d\dT\d\d)(\d\d)(\d\d)Z\.(?:txt|json|csv|html)(?:\.part)?$/;

type ScheduleParts = Pick<State, 'log' | 'meta' | 'reportCache' | 'writing'> & ReportParts;

function requestOf({ config }: Pick<State, 'config'>, type: ReportType): ReportRequest & { recent: number } {
  const full = { country: true, offenders: true };
  if (type === 'hourly') return { title: 'Hourly', recent: config.reporting.report_interval };
  if (type === 'daily') return { ...full, title: 'Daily', recent: DAY, history: DAY };
  return { ...full, title: 'Weekly', recent: WEEK, history: WEEK, trends: true, recommendations: true };
}

function folderOf({ config }: Pick<State, 'config'>): string {
  const folder = config.reporting.report_path ?? join(roleDir(config, 'gatherer'), 'reports');
  mkdirSync(folder, { recursive: true });
  return folder;
}

/** Only the latest period is ever due, so a long outage ends in one report of each type. */
function makeIfDue(parts: ScheduleParts, type: ReportType): void {
  const { config, meta, now, reportCache, writing } = parts;
  const request = requestOf(parts, type);
  const end = now() - ((now() - FIRST_MONDAY) % request.recent);
  const key = `reported_${type}` as const;
  const last = meta.get(key);
  if (last === undefined) meta.set(key, end);
  if (last === undefined || end <= last) return;

  const { format, email_report, email_types } = config.reporting;
  const { addresses, ...report } = buildReport(parts, { ...request, addresses: format.includes('csv') });
  const mailDue = email_report.length && email_types.includes(type) ? now() : null;
  writing(() => {
    meta.set(key, end);
    reportCache.put(type, end, report, mailDue);
  });

  const name = `${type}-${new Date(end).toISOString().slice(0, 19).replaceAll(':', '')}Z`;
  for (const { extension, render } of format.map((each) => FORMATS[each])) {
    const file = join(folderOf(parts), `${name}.${extension}`);
    writeFileSync(`${file}.part`, render(extension === 'csv' ? { ...report, addresses } : report));
    renameSync(`${file}.part`, file);
  }
}

async function sendOwedMail({ config, log, meta, now, reportCache }: ScheduleParts): Promise<void> {
  for (const { id, json, attempts } of reportCache.owedMail()) {
    // The wait is stored first, so that a daemon that keeps crashing cannot send on each start.
    reportCache.noteMail(id, attempts + 1, now() + Math.min(HOUR, config.reporting.email_retry * 2 ** attempts));
    const refusals = await mailReport(config, meta, JSON.parse(json));
    for (const refusal of refusals) log.warn(`a report was not mailed to ${printable(refusal)}`);
    reportCache.noteMail(id, attempts + 1, null);
  }
}

function prune(parts: Pick<State, 'config' | 'now' | 'reportCache'>): void {
  const { config, now, reportCache } = parts;
  const oldest = now() - config.reporting.retention_days * DAY;
  reportCache.forgetBefore(oldest);
  const folder = folderOf(parts);
  for (const name of readdirSync(folder)) {
    const [, hour, minute, second] = REPORT_FILE.exec(name) ?? [];
    if (hour && Date.parse(`${hour}:${minute}:${second}Z`) < oldest) rmSync(join(folder, name));
  }
}

/** Makes, mails and prunes whatever SQLite says is due. A step that fails holds up no other; gives the failures. */
export async function runSchedule(parts: ScheduleParts): Promise<string[]> {
  const steps: [string, () => unknown][] = [
    ...REPORT_TYPES.map((type): [string, () => void] => [`the ${type} report`, () => makeIfDue(parts, type)]),
    ['mailing a report', () => sendOwedMail(parts)],
    ['pruning reports', () => prune(parts)],
  ];
  const failures: string[] = [];
  for (const [name, step] of steps) {
    try {
      await step();
    } catch (error) {
      failures.push(`${name} failed: ${describeError(error)}`);
    }
  }
  return failures;
}
