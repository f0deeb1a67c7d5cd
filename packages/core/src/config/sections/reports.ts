import { duration, expected, flag, integer, listOf, oneOf, optional, path, secret, text, url } from '../fields.ts';

export const REPORT_FORMATS = ['text', 'json', 'csv', 'html'] as const;
export const REPORT_TYPES = ['hourly', 'daily', 'weekly'] as const;

export const mailboxes = listOf((value) => (/^\w[^@<>]*(@[\w.-]+)?$/.test(value) ? value : expected('mail addresses')));

const reporting = {
  enabled: flag('1', '1: write hourly, daily and weekly reports.'),
  report_interval: duration('3600', 'How often the hourly report is made.'),
  report_path: optional(path('', "Where reports are written. Unset: reports/ in the gatherer's state folder.")),
  format: listOf(oneOf(REPORT_FORMATS))('text,json,html', 'Which of text, json, csv and html are written.'),
  retention_days: integer(1)('30', 'How many days reports are kept.'),
  email_report: mailboxes('', 'The mail addresses that get reports.'),
  email_types: listOf(oneOf(REPORT_TYPES))('hourly,daily,weekly', 'Which reports are mailed.'),
  email_from: optional(text('', "The sender. Unset: bad_ips at this host's name.")),
  smtp_url: optional(
    url('smtp', 'smtps')(
      '',
      'The mail server, as smtp://HOST:587 (STARTTLS) or smtps://HOST:465. Unset: the server on 127.0.0.1:25, or else sendmail.',
    ),
  ),
  smtp_user: optional(
    text('', 'The name with which to log in to the mail server. A password is only ever sent over TLS.'),
  ),
  smtp_password: secret('The password of smtp_user.'),
  smtp_ca_file: optional(
    path('', "The CA certificate for the mail server's TLS, if the system does not already trust it."),
  ),
  sendmail_path: optional(
    path('', 'A sendmail program to use instead of 127.0.0.1:25. Unset: /usr/sbin/sendmail, if nothing listens there.'),
  ),
  email_timeout: duration('30', 'How long to wait for the mail server or sendmail to accept one mail.'),
  email_retry: duration(
    '1m',
    'How long to wait before a failed mail is sent again. The wait doubles each time, up to an hour.',
  ),
  whois_cache_ttl: duration(
    '2592000',
    'How long a whois answer is cached. It serves for the whole range that it describes.',
  ),
  rdap_bootstrap_url: url('https', 'http')(
    'https://data.iana.org/rdap/',
    'The URL of the folder with ipv4.json and ipv6.json, which say which registry to ask about an address.',
  ),
  whois_server: text('whois.iana.org', 'The whois server that is asked first when RDAP fails, as HOST or HOST:PORT.'),
};

export const reportSections = { reporting };
