// `doctor` runs as root and outside the unit, so the daemon notes what only it can know.
import { createHash } from 'node:crypto';
import { accessSync, constants, existsSync, readFileSync } from 'node:fs';
import type { Config } from '@bad-ips/core/config/schema';
import { describeError } from '@bad-ips/core/text/user-error';
import type { MailOutcome, MailRights, Meta } from '../../store/meta.ts';

type Settings = Config['reporting'];

const STATUS = '/proc/self/status';

export function noteRights(meta: Meta, { smtp_url, smtp_ca_file, sendmail_path }: Settings): void {
  const rights: MailRights = { confined: existsSync(STATUS) && /^NoNewPrivs:\s*1/m.test(readFileSync(STATUS, 'utf8')) };
  try {
    if (smtp_url && smtp_ca_file) accessSync(smtp_ca_file, constants.R_OK);
    if (!smtp_url && sendmail_path) accessSync(sendmail_path, constants.X_OK);
  } catch (error) {
    rights.fault = describeError(error);
  }
  meta.update('mail_rights', rights);
}

function digestOf(settings: Settings): string {
  const ofMail = Object.entries(settings).filter(([key]) => /^(email|smtp|sendmail)_/.test(key));
  return createHash('sha256').update(JSON.stringify(ofMail)).digest('hex');
}

export function noteOutcome(meta: Meta, settings: Settings, outcome: MailOutcome): void {
  meta.update('mail_outcome', { ...outcome, settings: digestOf(settings) });
}

/** Of the latest mail, unless the settings have changed since. */
export function latestOutcome(meta: Meta, settings: Settings): MailOutcome | undefined {
  const outcome = meta.get('mail_outcome');
  return outcome?.settings === digestOf(settings) ? outcome : undefined;
}
