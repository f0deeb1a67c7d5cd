import { mkdirSync, readdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { REPORT_TYPES } from '@bad-ips/core/config/sections/reports';
import { roleDir } from '@bad-ips/core/config/state-dir';
import { sql } from '@bad-ips/core/platform/database';
import { readMeta, writeMeta } from '@bad-ips/core/platform/meta';
import { DAY, HOUR, SECOND } from '@bad-ips/core/text/duration';
import { printable } from '@bad-ips/core/text/printable';
import { describeError } from '@bad-ips/core/text/user-error';
import type { Gatherer } from '../gatherer.ts';
import { buildReport } from './build.ts';
import { FORMATS } from './formats/render.ts';
import { mailReport } from './mail.ts';
import type { ReportRequest } from './model.ts';

type ReportType = (typeof REPORT_TYPES)[number];

const WEEK = 7 * DAY;
const FIRST_MONDAY = 4 * DAY;
const REPORT_FILE = /^(?:hourly|daily|weekly)-(\d{4}-\d\d-\d\dT\d\d)(\d\d)(\d\d)Z\.(?:txt|json|csv|html)$/;

function requestOf({ config }: Gatherer, type: ReportType): ReportRequest & { recent: number } {
  const full = { country: true, offenders: true };
  if (type === 'hourly') return { title: 'Hourly', recent: config.reporting.report_interval };
  if (type === 'daily') return { ...full, title: 'Daily', recent: DAY, history: DAY };
  return { ...full, title: 'Weekly', recent: WEEK, history: WEEK, trends: true, recommendations: true };
}

function folderOf({ config }: Gatherer): string {
  const folder = config.reporting.report_path ?? join(roleDir(config, 'gatherer'), 'reports');
  mkdirSync(folder, { recursive: true });
  return folder;
}

/** Only the latest period is ever due, so a long outage ends in one report of each type. */
function makeIfDue(gatherer: Gatherer, type: ReportType): void {
  const { db, config, now } = gatherer;
  const request = requestOf(gatherer, type);
  const end = now() - ((now() - FIRST_MONDAY) % request.recent);
  const key = `reported_${type}`;
  const last = readMeta<number>(db, key);
  if (last === undefined) writeMeta(db, key, end);
  if (last === undefined || end <= last) return;

  const { format, email_report, email_types } = config.reporting;
  const { addresses, ...report } = buildReport(gatherer, { ...request, addresses: format.includes('csv') });
  const mailDue = email_report.length && email_types.includes(type) ? now() : null;
  db.transaction(() => {
    writeMeta(db, key, end);
    // A mail that is still owed gives way to the newer one, or a mended server would get a storm.
    sql(db, 'UPDATE report_cache SET mail_due = NULL WHERE report_type = ? AND mail_due IS NOT NULL').run(type);
    const insert =
      'INSERT OR REPLACE INTO report_cache (report_type, report_date, report_data, mail_due) VALUES (?, ?, ?, ?)';
    sql(db, insert).run(type, Math.floor(end / SECOND), JSON.stringify(report), mailDue);
  }).immediate();

  const name = `${type}-${new Date(end).toISOString().slice(0, 19).replaceAll(':', '')}Z`;
  for (const { extension, render } of format.map((each) => FORMATS[each])) {
    const file = join(folderOf(gatherer), `${name}.${extension}`);
    writeFileSync(`${file}.part`, render(extension === 'csv' ? { ...report, addresses } : report));
    renameSync(`${file}.part`, file);
  }
}

async function sendOwedMail({ db, config, now, log }: Gatherer): Promise<void> {
  const owed = sql<{ id: number; report_data: string; mail_attempts: number }>(
    db,
    'SELECT rowid AS id, report_data, mail_attempts FROM report_cache WHERE mail_due <= ?',
  ).all(now());
  const update = sql(db, 'UPDATE report_cache SET mail_due = ?, mail_attempts = ? WHERE rowid = ?');
  for (const { id, report_data, mail_attempts } of owed) {
    // The wait is stored first, so that a daemon that keeps crashing cannot send on each start.
    update.run(now() + Math.min(HOUR, config.reporting.email_retry * 2 ** mail_attempts), mail_attempts + 1, id);
    const refusals = await mailReport(config, db, JSON.parse(report_data));
    for (const refusal of refusals) log.warn(`a report was not mailed to ${printable(refusal)}`);
    update.run(null, mail_attempts + 1, id);
  }
}

function prune(gatherer: Gatherer): void {
  const { db, config, now } = gatherer;
  const oldest = now() - config.reporting.retention_days * DAY;
  sql(db, 'DELETE FROM report_cache WHERE report_date < ?').run(oldest / SECOND);
  sql(db, 'DELETE FROM whois_cache WHERE expires_at <= ?').run(now());
  const folder = folderOf(gatherer);
  for (const name of readdirSync(folder)) {
    const [, hour, minute, second] = REPORT_FILE.exec(name) ?? [];
    if (hour && Date.parse(`${hour}:${minute}:${second}Z`) < oldest) rmSync(join(folder, name));
  }
}

/** Makes, mails and prunes whatever SQLite says is due. A step that fails holds up no other; gives the failures. */
export async function runSchedule(gatherer: Gatherer): Promise<string[]> {
  const steps: [string, () => unknown][] = [
    ...REPORT_TYPES.map((type): [string, () => void] => [`the ${type} report`, () => makeIfDue(gatherer, type)]),
    ['mailing a report', () => sendOwedMail(gatherer)],
    ['pruning reports', () => prune(gatherer)],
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
