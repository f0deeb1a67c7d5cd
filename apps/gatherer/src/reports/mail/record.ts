// `doctor` runs as root and outside the unit, so the daemon notes what only it can know.
import { createHash } from 'node:crypto';
import { accessSync, constants, existsSync, readFileSync } from 'node:fs';
import type { Config } from '@bad-ips/core/config/schema';
import type { Database } from '@bad-ips/core/platform/database';
import { readMeta, updateMeta } from '@bad-ips/core/platform/meta';
import { describeError } from '@bad-ips/core/text/user-error';

type Settings = Config['reporting'];

interface Rights {
  /** Set-ID programs gain nothing under the daemon. */
  confined: boolean;
  /** Why the daemon cannot use a file that the settings name. */
  fault?: string;
}

interface Outcome {
  /** What took the mail: `smtp`, or the program. */
  route?: string;
  fault?: string;
}

const STATUS = '/proc/self/status';

export function noteRights(db: Database, { smtp_url, smtp_ca_file, sendmail_path }: Settings): void {
  const rights: Rights = { confined: existsSync(STATUS) && /^NoNewPrivs:\s*1/m.test(readFileSync(STATUS, 'utf8')) };
  try {
    if (smtp_url && smtp_ca_file) accessSync(smtp_ca_file, constants.R_OK);
    if (!smtp_url && sendmail_path) accessSync(sendmail_path, constants.X_OK);
  } catch (error) {
    rights.fault = describeError(error);
  }
  updateMeta(db, 'mail_rights', rights);
}

export function daemonRights(db: Database): Rights | undefined {
  return readMeta(db, 'mail_rights');
}

function digestOf(settings: Settings): string {
  const ofMail = Object.entries(settings).filter(([key]) => /^(email|smtp|sendmail)_/.test(key));
  return createHash('sha256').update(JSON.stringify(ofMail)).digest('hex');
}

export function noteOutcome(db: Database, settings: Settings, outcome: Outcome): void {
  updateMeta(db, 'mail_outcome', { ...outcome, settings: digestOf(settings) });
}

/** Of the latest mail, unless the settings have changed since. */
export function latestOutcome(db: Database, settings: Settings): Outcome | undefined {
  const outcome = readMeta<Outcome & { settings: string }>(db, 'mail_outcome');
  return outcome?.settings === digestOf(settings) ? outcome : undefined;
}
