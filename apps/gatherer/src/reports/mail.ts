import { accessSync, constants } from 'node:fs';
import type { Config } from '@bad-ips/core/config/schema';
import type { Database } from '@bad-ips/core/platform/database';
import { byRoute, compose, sendMail } from '@bad-ips/core/platform/mail/route';
import { needsPrivileges } from '@bad-ips/core/platform/mail/sendmail';
import { submit } from '@bad-ips/core/platform/mail/smtp';
import { describeError } from '@bad-ips/core/text/user-error';
import { Meta } from '../store/meta.ts';
import { asHtml } from './formats/html.ts';
import { number, spanOf } from './formats/sections.ts';
import { asText } from './formats/text.ts';
import { latestOutcome, noteOutcome } from './mail/record.ts';
import type { Report } from './model.ts';

/** Says how the daemon's mail goes, or throws why it cannot. It sends nothing. `db` is the gatherer's, if one has run. */
export async function checkMail({ reporting }: Config, db?: Database): Promise<string> {
  const { enabled, email_report, smtp_url } = reporting;
  if (email_report.length === 0) return 'off, since email_report is unset';
  if (!enabled) return 'off, since enabled = 0 in [reporting]';
  const meta = db && new Meta(db);
  const rights = meta?.get('mail_rights');
  const outcome = meta && latestOutcome(meta, reporting);
  const { envelope } = compose(reporting);
  const trySmtp = async (): Promise<string> => {
    // One at a time, since a server goes on as long as it takes any of them.
    for (const to of envelope.to) {
      await submit(reporting, { ...envelope, to: [to] }).catch((error) => {
        throw error.command === 'RCPT TO' ? new Error(`${to} is refused: ${describeError(error)}`) : error;
      });
    }
    return smtp_url ? new URL(smtp_url).host : '127.0.0.1:25';
  };
  const trySendmail = async (program: string): Promise<string> => {
    accessSync(program, constants.X_OK);
    const hasWorked = outcome && !outcome.fault && outcome.route === program;
    if (rights?.confined && needsPrivileges(program) && !hasWorked) {
      throw new Error(`${program} needs privileges, which NoNewPrivileges denies the gatherer`);
    }
    return program;
  };
  const route = await byRoute(reporting, trySmtp, trySendmail);
  if (rights?.fault) throw new Error(`at its start the gatherer could not use ${rights.fault}`);
  if (outcome?.fault) throw new Error(`the gatherer's latest mail failed, and will be tried again: ${outcome.fault}`);
  return `to ${email_report.join(', ')} through ${route}`;
}

/** Throws unless someone gets it. Gives the refusals of single recipients. */
export async function mailReport({ reporting }: Config, meta: Meta, report: Report): Promise<string[]> {
  const { recent, hunters } = report;
  const troubled = hunters.filter(({ warnings }) => warnings.length).map(({ name }) => name);
  const check = troubled.length ? `; check ${troubled.slice(0, 3).join(', ')}` : '';
  const content = {
    subject: `${report.title}: ${number(recent.added)} new blocks in ${spanOf(recent.span)}${check}`,
    text: asText(report),
    html: asHtml(report),
  };
  try {
    const { route, refusals } = await sendMail(reporting, content);
    noteOutcome(meta, reporting, { route });
    return refusals;
  } catch (error) {
    noteOutcome(meta, reporting, { fault: describeError(error) });
    throw error;
  }
}
