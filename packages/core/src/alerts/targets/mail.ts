import { mailboxes } from '../../config/sections/reports.ts';
import { isLoopbackHost } from '../../net/loopback.ts';
import { MINUTE } from '../../text/duration.ts';
import { printable } from '../../text/printable.ts';
import { describeError } from '../../text/user-error.ts';
import { linesOf, titleOf } from '../message.ts';
import { OFFLINE, Refusal, type Target } from './target.ts';

/** Empty unless all are addresses. */
export function recipientsIn(text: string): readonly string[] {
  try {
    return mailboxes('', '').parse(text);
  } catch {
    return [];
  }
}

/** It goes the way that reports go. */
export const mail: Target = {
  digestTime: MINUTE,
  lacks: ({ to }) => (recipientsIn(to).length > 0 ? undefined : 'to, with mail addresses'),
  async send({ message, settings, config: { global, reporting } }) {
    const { smtp_url, email_from } = reporting;
    if (global.offline && smtp_url && !isLoopbackHost(new URL(smtp_url).hostname)) throw new Refusal(OFFLINE, true);
    const { sendMail } = await import('../../platform/mail/route.ts');
    const own = {
      email_report: recipientsIn(settings.to),
      email_from: settings.from ?? email_from,
      email_timeout: settings.timeout,
    };
    const content = {
      subject: titleOf(message),
      text: linesOf(message, 200_000),
      messageId: `<${message.id}@bad-ips>`,
    };
    await sendMail({ ...reporting, ...own }, content).catch((error) => {
      throw error.responseCode >= 500 ? new Refusal(printable(describeError(error))) : error;
    });
  },
};
