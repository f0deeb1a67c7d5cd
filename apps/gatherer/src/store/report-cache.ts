import { SECOND } from '@bad-ips/core/text/duration';
import { Tables } from './tables.ts';

/** `report_cache`: scheduled reports, and the mail that is owed for them. */
export class ReportCache extends Tables {
  /** A mail that is still owed gives way to the newer one, or a mended server would get a storm. */
  put(type: string, end: number, report: object, mailDue: number | null): void {
    this.sql('UPDATE report_cache SET mail_due = NULL WHERE report_type = ? AND mail_due IS NOT NULL').run(type);
    this.sql(
      'INSERT OR REPLACE INTO report_cache (report_type, report_date, report_data, mail_due) VALUES (?, ?, ?, ?)',
    ).run(type, Math.floor(end / SECOND), JSON.stringify(report), mailDue);
  }

  owedMail() {
    return this.sql<{ id: number; json: string; attempts: number }>(
      'SELECT rowid AS id, report_data AS json, mail_attempts AS attempts FROM report_cache WHERE mail_due <= ?',
    ).all(this.now());
  }

  /** `due` is null once it is sent. */
  noteMail(id: number, attempts: number, due: number | null): void {
    this.sql('UPDATE report_cache SET mail_due = ?, mail_attempts = ? WHERE rowid = ?').run(due, attempts, id);
  }

  forgetBefore(at: number): void {
    this.sql('DELETE FROM report_cache WHERE report_date < ?').run(at / SECOND);
  }
}
