import { createHash, randomBytes, timingSafeEqual } from 'node:crypto';
import { formatEndpoint } from '@bad-ips/core/net/endpoint';
import { UserError } from '@bad-ips/core/text/user-error';
import type { State } from '../store/state.ts';

export function adminToken({ config, meta, writing }: Pick<State, 'config' | 'meta' | 'writing'>): string {
  if (config.gatherer.admin_token) return config.gatherer.admin_token;
  return writing(() => {
    const token = meta.get('admin_token') ?? randomBytes(24).toString('base64url');
    meta.set('admin_token', token);
    return token;
  });
}

export function isToken(given: string, token: string): boolean {
  const digest = (text: string): Buffer => createHash('sha256').update(text).digest();
  return timingSafeEqual(digest(given), digest(token));
}

/** The token is in the fragment, which browsers send to no server or proxy. */
export function signInUrl(parts: Pick<State, 'config' | 'meta' | 'writing'>): string {
  const { listen } = parts.config.gatherer;
  if (!listen) throw new UserError('the dashboard is off; set listen in [gatherer]');
  const host = ['0.0.0.0', '::'].includes(listen.host) ? '127.0.0.1' : listen.host;
  return `http://${formatEndpoint({ ...listen, host })}/#token=${encodeURIComponent(adminToken(parts))}`;
}
