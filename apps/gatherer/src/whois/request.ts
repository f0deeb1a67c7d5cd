import type { Config } from '@bad-ips/core/config/schema';
import { SECOND } from '@bad-ips/core/text/duration';
import { EnvHttpProxyAgent, request } from 'undici';

/** Follows no redirect, since each hop is checked and counted against its own registry. */
export async function getRdap({ global }: Config, url: string) {
  const dispatcher = new EnvHttpProxyAgent({ httpsProxy: global.proxy_url, maxResponseSize: 1_000_000 });
  try {
    const headers = { accept: 'application/rdap+json, application/json' };
    const reply = await request(url, { dispatcher, headers, signal: AbortSignal.timeout(10 * SECOND) });
    return { status: reply.statusCode, location: reply.headers.location?.toString(), body: await reply.body.text() };
  } finally {
    await dispatcher.destroy();
  }
}
