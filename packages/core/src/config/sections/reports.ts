import { duration, expected, flag, integer, listOf, oneOf, optional, path, secret, text, url } from '../fields.ts';

export const REPORT_FORMATS = ['text', 'json', 'csv', 'html'] as const;
export const REPORT_TYPES = ['hourly', 'daily', 'weekly'] as const;

export const mailboxes = listOf((value) => (/^\w[^@<>]*(@[\w.-]+)?$/.test(value) ? value : expected('mail addresses')));

const reporting = {
  enabled: flag('1', 'Write hourly, daily and weekly reports.'),
  report_interval: duration('3600', 'How often the hourly report is made.'),
  report_path: optional(path('', "Where reports are written. Unset: reports/ in the gatherer's state folder.")),
  format: listOf(oneOf(REPORT_FORMATS))('text,json,html', 'Which of text, json, csv and html are written.'),
  retention_days: integer(1)('30', 'How many days reports are kept.'),
  email_report: mailboxes('', 'Who gets reports by mail.'),
  email_types: listOf(oneOf(REPORT_TYPES))('hourly,daily,weekly', 'Which reports are mailed.'),
  email_from: optional(text('', "The sender. Unset: bad_ips at this host's name.")),
  smtp_url: optional(
    url('smtp', 'smtps')('', 'smtp://HOST:587 (STARTTLS) or smtps://HOST:465. Unset: 127.0.0.1:25, or else sendmail.'),
  ),
  smtp_user: optional(text('', 'The name to log in with. A password is only ever sent over TLS.')),
  smtp_password: secret('The password of smtp_user.'),
  smtp_ca_file: optional(path('', "The certificate that signed the mail server's, if the system does not trust it.")),
  sendmail_path: optional(
    path('', 'A sendmail program to use instead of 127.0.0.1:25. Unset: /usr/sbin/sendmail, if nothing listens there.'),
  ),
  email_timeout: duration('30', 'How long the mail server or sendmail may take over one mail.'),
  email_retry: duration('1m', 'The wait after a failed send. It doubles each time, up to an hour.'),
  whois_cache_ttl: duration('2592000', 'How long a whois answer is kept for its whole block.'),
  rdap_bootstrap_url: url('https', 'http')('https://data.iana.org/rdap/', 'The folder with ipv4.json and ipv6.json.'),
  whois_server: text('whois.iana.org', 'HOST or HOST:PORT that is asked first when RDAP fails.'),
};

export const reportSections = { reporting };
