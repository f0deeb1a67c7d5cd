import { once } from 'node:events';
import { createServer, type ServerResponse } from 'node:http';
import { type Endpoint, formatEndpoint } from '@bad-ips/core/net/endpoint';
import type { Log } from '@bad-ips/core/platform/log';
import { monitoringRoutes } from '@bad-ips/core/platform/monitoring';
import type { Service } from '@bad-ips/core/platform/service';
import { describeError } from '@bad-ips/core/text/user-error';
import type { Registry } from '../metrics/prometheus.ts';

interface MonitoringOptions {
  listen: Endpoint;
  log: Log;
  registry: Registry;
  problems(): string[];
}

/** /metrics and /healthz. A port that is taken must not keep the hunter from blocking. */
export async function serveMonitoring({ listen, log, registry, problems }: MonitoringOptions): Promise<Service> {
  const routes = monitoringRoutes('hunter', { registry, problems });
  const answer = async (path: string, response: ServerResponse): Promise<void> => {
    const found = await routes.get(path)?.();
    if (found) response.writeHead(found.status, { 'content-type': found.type }).end(found.body);
    else response.writeHead(404).end();
  };
  const server = createServer((request, response) => {
    answer(request.url?.split('?')[0] ?? '', response).catch(() => response.writeHead(500).end());
  });
  await once(server.listen(listen.port, listen.host), 'listening').catch((error) => {
    log.warn(`no /metrics or /healthz at ${formatEndpoint(listen)}: ${describeError(error)}`);
  });
  return { stop: () => server.close().closeAllConnections() };
}
