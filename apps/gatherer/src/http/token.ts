import { createHash, randomBytes, timingSafeEqual } from 'node:crypto';
import { formatEndpoint } from '@bad-ips/core/net/endpoint';
import { writeTransaction } from '@bad-ips/core/platform/database';
import { readMeta, writeMeta } from '@bad-ips/core/platform/meta';
import { UserError } from '@bad-ips/core/text/user-error';
import type { Gatherer } from '../gatherer.ts';

export function adminToken({ config, db }: Gatherer): string {
  if (config.gatherer.admin_token) return config.gatherer.admin_token;
  return writeTransaction(db, () => {
    const token = readMeta<string>(db, 'admin_token') ?? randomBytes(24).toString('base64url');
    writeMeta(db, 'admin_token', token);
    return token;
  });
}

export function isToken(given: string, token: string): boolean {
  const digest = (text: string): Buffer => createHash('sha256').update(text).digest();
  return timingSafeEqual(digest(given), digest(token));
}

/** The token is in the fragment, which browsers send to no server or proxy. */
export function signInUrl(gatherer: Gatherer): string {
  const { listen } = gatherer.config.gatherer;
  if (!listen) throw new UserError('the dashboard is off; set listen in [gatherer]');
  const host = ['0.0.0.0', '::'].includes(listen.host) ? '127.0.0.1' : listen.host;
  return `http://${formatEndpoint({ ...listen, host })}/#token=${encodeURIComponent(adminToken(gatherer))}`;
}
