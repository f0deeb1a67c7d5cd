import { accessSync, constants, existsSync } from 'node:fs';
import { hostname } from 'node:os';
import type { Config } from '@bad-ips/core/config/schema';
import type { Database } from '@bad-ips/core/platform/database';
import { describeError } from '@bad-ips/core/text/user-error';
import MailComposer from 'nodemailer/lib/mail-composer';
import { Meta } from '../store/meta.ts';
import { asHtml } from './formats/html.ts';
import { number, spanOf } from './formats/sections.ts';
import { asText } from './formats/text.ts';
import { latestOutcome, noteOutcome } from './mail/record.ts';
import { needsPrivileges, runSendmail } from './mail/sendmail.ts';
import { type Envelope, submit } from './mail/smtp.ts';
import type { Report } from './model.ts';

type Settings = Config['reporting'];

const SYSTEM_SENDMAIL = '/usr/sbin/sendmail';
const NO_SERVER = 'no mail server listens on 127.0.0.1:25';

function compose({ email_from, email_report }: Settings, content: object = {}) {
  // Exim takes no bare name over SMTP.
  const to = email_report.map((mailbox) => (mailbox.includes('@') ? mailbox : `${mailbox}@localhost`));
  const from = email_from && /^[\w.-]+$/.test(email_from) ? `${email_from}@${hostname()}` : email_from;
  const mail = new MailComposer({ from: from ?? `bad_ips@${hostname()}`, to, ...content }).compile();
  return { mail, envelope: { from: mail.getEnvelope().from || '', to } satisfies Envelope };
}

/** This host's own server comes before its sendmail, which needs privileges that the daemon's unit denies it. */
async function byRoute<Result>(
  { smtp_url, sendmail_path }: Settings,
  smtp: () => Promise<Result>,
  sendmail: (program: string) => Promise<Result>,
): Promise<Result> {
  if (smtp_url) return smtp();
  if (sendmail_path) return sendmail(sendmail_path);
  try {
    return await smtp();
  } catch (error) {
    if (!(error instanceof Error && 'syscall' in error && error.syscall === 'connect')) throw error;
    if (!existsSync(SYSTEM_SENDMAIL)) throw new Error(`${NO_SERVER}, and there is no ${SYSTEM_SENDMAIL}`);
    return sendmail(SYSTEM_SENDMAIL).catch((cause) => {
      throw new Error(`${NO_SERVER}, and ${describeError(cause)}`);
    });
  }
}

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
  const { mail, envelope } = compose(reporting, {
    subject: `${report.title}: ${number(recent.added)} new blocks in ${spanOf(recent.span)}${check}`,
    headers: { 'Auto-Submitted': 'auto-generated' },
    text: asText(report),
    html: asHtml(report),
  });
  const message = await mail.build();
  try {
    const { route, refusals } = await byRoute(
      reporting,
      async () => ({ route: 'smtp', refusals: await submit(reporting, envelope, message) }),
      async (program) => {
        await runSendmail(program, envelope, message, reporting.email_timeout);
        return { route: program, refusals: [] };
      },
    );
    noteOutcome(meta, reporting, { route });
    return refusals;
  } catch (error) {
    noteOutcome(meta, reporting, { fault: describeError(error) });
    throw error;
  }
}
