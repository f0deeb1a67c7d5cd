import { readFile } from 'node:fs/promises';
import { formatEndpoint } from '@bad-ips/core/net/endpoint';
import { type Monitored, monitoringRoutes } from '@bad-ips/core/platform/monitoring';
import type { Service } from '@bad-ips/core/platform/service';
import { describeError, UserError } from '@bad-ips/core/text/user-error';
import { type FastifyError, fastify } from 'fastify';
import type { ReportThread } from '../reports/thread.ts';
import type { ApiParts } from './api.ts';
import { addApi } from './api.ts';

/** The dashboard's package lies beside this one, in a checkout and when installed. */
const DASHBOARD = new URL('../../../dashboard/dist/', import.meta.url);
const FILES = {
  '/': 'text/html',
  '/main.js': 'text/javascript',
  '/style.css': 'text/css',
  '/icon.svg': 'image/svg+xml',
};
const HEADERS = {
  'content-security-policy':
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
  'x-content-type-options': 'nosniff',
  'referrer-policy': 'no-referrer',
  'cache-control': 'no-store',
};

export async function startHttp(parts: ApiParts, monitored: Monitored, thread: ReportThread): Promise<Service> {
  const { config, log } = parts;
  const { listen } = config.gatherer;
  if (!listen) return { stop() {} };

  const app = fastify({ bodyLimit: 4096, forceCloseConnections: true, requestTimeout: 30_000 });
  app.addHook('onRequest', async (_, reply) => void reply.headers(HEADERS));
  app.setErrorHandler((error: FastifyError, _, reply) => {
    const status = error instanceof UserError ? 400 : (error.statusCode ?? 500);
    if (status >= 500) log.error(`a dashboard request failed: ${describeError(error)}`);
    return reply.code(status).send({ error: describeError(error) });
  });
  for (const [path, answer] of monitoringRoutes('gatherer', monitored)) {
    app.get(path, async (_, reply) => {
      const { status, type, body } = await answer();
      return reply.code(status).type(type).send(body);
    });
  }
  for (const [path, type] of Object.entries(FILES)) {
    const file = new URL(path.slice(1) || 'index.html', DASHBOARD);
    app.get(path, async (_, reply) => reply.type(`${type}; charset=utf-8`).send(await readFile(file)));
  }
  await app.register(async (api) => addApi(parts, api, thread), { prefix: '/api' });

  try {
    // Fastify writes to its options, and the config must stay plain data.
    await app.listen({ ...listen });
    log.info(`dashboard at http://${formatEndpoint(listen)}; \`bad_ips dashboard\` prints the sign-in link`);
  } catch (error) {
    log.error(`no dashboard or metrics at ${formatEndpoint(listen)}: ${describeError(error)}`);
  }
  return {
    async stop() {
      await app.close();
      await thread.stop();
    },
  };
}
