import { accessSync, constants, readFileSync } from 'node:fs';
import { hostname } from 'node:os';
import type { Config } from '@bad-ips/core/config/schema';
import { SECOND } from '@bad-ips/core/text/duration';
import { createTransport } from 'nodemailer';
import { asHtml } from './formats/html.ts';
import { number, spanOf } from './formats/sections.ts';
import { asText } from './formats/text.ts';
import type { Report } from './model.ts';

function transportOf({ reporting }: Config) {
  const { smtp_url, smtp_user, smtp_password, smtp_ca_file, sendmail_path } = reporting;
  if (!smtp_url) return createTransport({ sendmail: true, newline: 'unix', path: sendmail_path });
  const url = new URL(smtp_url);
  const secure = url.protocol === 'smtps:';
  const user = smtp_user ?? decodeURIComponent(url.username);
  return createTransport({
    host: url.hostname.replace(/^\[|\]$/g, ''),
    port: Number(url.port) || (secure ? 465 : 25),
    secure,
    requireTLS: Boolean(user),
    auth: user ? { user, pass: smtp_password || decodeURIComponent(url.password) } : undefined,
    tls: smtp_ca_file ? { ca: readFileSync(smtp_ca_file) } : undefined,
    connectionTimeout: 10 * SECOND,
    greetingTimeout: 10 * SECOND,
    socketTimeout: 30 * SECOND,
  });
}

/** Connects and logs in, or finds sendmail, without sending. Says what it found, or throws. */
export async function checkMail(config: Config): Promise<string> {
  const { email_report, smtp_url, sendmail_path } = config.reporting;
  if (email_report.length === 0) return 'off, since email_report is unset';
  if (smtp_url) await transportOf(config).verify();
  else accessSync(sendmail_path, constants.X_OK);
  return `to ${email_report.join(', ')} through ${smtp_url ? new URL(smtp_url).host : sendmail_path}`;
}

export async function mailReport(config: Config, report: Report): Promise<void> {
  const { recent, hunters } = report;
  const troubled = hunters.filter(({ warnings }) => warnings.length).map(({ name }) => name);
  const check = troubled.length ? `; check ${troubled.slice(0, 3).join(', ')}` : '';
  await transportOf(config).sendMail({
    from: config.reporting.email_from ?? `bad_ips@${hostname()}`,
    to: [...config.reporting.email_report],
    subject: `${report.title}: ${number(recent.added)} new blocks in ${spanOf(recent.span)}${check}`,
    headers: { 'Auto-Submitted': 'auto-generated' },
    text: asText(report),
    html: asHtml(report),
  });
}
