import { readFileSync } from 'node:fs';
import { Readable } from 'node:stream';
import SMTPConnection from 'nodemailer/lib/smtp-connection';
import type { Config } from '../../config/schema.ts';
import { isLoopbackHost } from '../../net/loopback.ts';
import { formatDuration } from '../../text/duration.ts';

type Settings = Config['reporting'];

export interface Envelope {
  from: string;
  to: string[];
}

const FIRST_UNPRIVILEGED_PORT = 1024;
/** Nobody can come between us and this host's own server, whose certificate is self-signed on Debian. */
const LOCAL_TLS = { tls: { rejectUnauthorized: false }, opportunisticTLS: true };

function serverOf({ smtp_url, smtp_user, smtp_password, smtp_ca_file }: Settings) {
  if (!smtp_url) return { options: { host: '127.0.0.1', port: 25, ...LOCAL_TLS } };
  const url = new URL(smtp_url);
  const host = url.hostname.replace(/^\[|\]$/g, '');
  const secure = url.protocol === 'smtps:';
  const port = Number(url.port) || (secure ? 465 : 25);
  const user = smtp_user ?? decodeURIComponent(url.username);
  // Any user can listen on a high port, so a password goes there only to a server that proves itself.
  const isOwn = isLoopbackHost(host) && (!user || port < FIRST_UNPRIVILEGED_PORT);
  const trust = smtp_ca_file ? { tls: { ca: readFileSync(smtp_ca_file) } } : isOwn ? LOCAL_TLS : {};
  return {
    options: { host, port, secure, ...trust, ...(user && { requireTLS: true, opportunisticTLS: false }) },
    login: user ? { user, pass: smtp_password || decodeURIComponent(url.password) } : undefined,
  };
}

/**
 * Hands a message to `smtp_url`, or to this host's own server. Without a message it hangs up once the server asks for
 * one, so the login, sender and recipients are tried and nothing is sent. Gives the refusals of single recipients.
 */
export function submit(settings: Settings, envelope: Envelope, message?: Buffer): Promise<string[]> {
  const { options, login } = serverOf(settings);
  const connection = new SMTPConnection(options);
  let deadline: NodeJS.Timeout;
  return new Promise<string[]>((resolve, reject) => {
    const late = `${options.host}:${options.port} did not finish in ${formatDuration(settings.email_timeout)}`;
    deadline = setTimeout(() => reject(new Error(late)), settings.email_timeout);
    const send = (): void =>
      connection.send({ ...envelope }, message ?? new Readable({ read: () => resolve([]) }), (error, info) => {
        if (error) reject(error);
        else resolve((info?.rejectedErrors ?? []).map(({ recipient, response }) => `${recipient}: ${response}`));
      });
    connection.on('error', reject).connect((error) => {
      if (error) reject(error);
      else if (login && connection.allowsAuth)
        connection.login(login, (refusal) => (refusal ? reject(refusal) : send()));
      else send();
    });
  }).finally(() => {
    clearTimeout(deadline);
    connection.close();
  });
}
