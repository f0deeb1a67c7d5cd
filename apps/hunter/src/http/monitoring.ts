import { once } from 'node:events';
import { createServer, type ServerResponse } from 'node:http';
import { type Endpoint, formatEndpoint } from '@bad-ips/core/net/endpoint';
import type { Log } from '@bad-ips/core/platform/log';
import type { Service } from '@bad-ips/core/platform/service';
import { describeError } from '@bad-ips/core/text/user-error';
import type { Registry } from 'prom-client';

interface MonitoringOptions {
  listen: Endpoint;
  log: Log;
  registry: Registry;
  problems(): string[];
}

/** /metrics and /healthz. A port that is taken must not keep the hunter from blocking. */
export async function serveMonitoring({ listen, log, registry, problems }: MonitoringOptions): Promise<Service> {
  const answer = async (path: string | undefined, response: ServerResponse): Promise<void> => {
    if (path === '/metrics') {
      const text = await registry.metrics();
      response.writeHead(200, { 'content-type': registry.contentType }).end(text);
    } else if (path === '/healthz') {
      const found = problems();
      response.writeHead(found.length > 0 ? 503 : 200, { 'content-type': 'application/json' });
      response.end(JSON.stringify({ status: found.length > 0 ? 'unhealthy' : 'ok', problems: found }));
    } else response.writeHead(404).end();
  };
  const server = createServer((request, response) => {
    answer(request.url?.split('?')[0], response).catch(() => response.writeHead(500).end());
  });
  await once(server.listen(listen.port, listen.host), 'listening').catch((error) => {
    log.warn(`no /metrics or /healthz at ${formatEndpoint(listen)}: ${describeError(error)}`);
  });
  return { stop: () => server.close().closeAllConnections() };
}
