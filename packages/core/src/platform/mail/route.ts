import { existsSync } from 'node:fs';
import { hostname } from 'node:os';
import MailComposer from 'nodemailer/lib/mail-composer';
import type { Config } from '../../config/schema.ts';
import { describeError } from '../../text/user-error.ts';
import { runSendmail } from './sendmail.ts';
import { type Envelope, submit } from './smtp.ts';

type Settings = Config['reporting'];

const SYSTEM_SENDMAIL = '/usr/sbin/sendmail';
const NO_SERVER = 'no mail server listens on 127.0.0.1:25';

export function compose({ email_from, email_report }: Settings, content: object = {}) {
  // Exim takes no bare name over SMTP.
  const to = email_report.map((mailbox) => (mailbox.includes('@') ? mailbox : `${mailbox}@localhost`));
  const from = email_from && /^[\w.-]+$/.test(email_from) ? `${email_from}@${hostname()}` : email_from;
  const mail = new MailComposer({ from: from ?? `bad_ips@${hostname()}`, to, ...content }).compile();
  return { mail, envelope: { from: mail.getEnvelope().from || '', to } satisfies Envelope };
}

/** This host's own server comes before its sendmail, which needs privileges that the daemon's unit denies it. */
export async function byRoute<Result>(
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

/** Throws unless someone gets it. Gives what took the mail, and the refusals of single recipients. */
export async function sendMail(settings: Settings, content: object): Promise<{ route: string; refusals: string[] }> {
  const { mail, envelope } = compose(settings, { headers: { 'Auto-Submitted': 'auto-generated' }, ...content });
  const message = await mail.build();
  return byRoute(
    settings,
    async () => ({ route: 'smtp', refusals: await submit(settings, envelope, message) }),
    async (program) => {
      await runSendmail(program, envelope, message, settings.email_timeout);
      return { route: program, refusals: [] };
    },
  );
}
