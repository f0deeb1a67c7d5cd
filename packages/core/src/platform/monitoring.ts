export interface Monitored {
  /** A prom-client registry. */
  registry: { contentType: string; metrics(): Promise<string> };
  /** Why the daemon is unhealthy; empty if it is well. */
  problems(): string[];
}

interface Answer {
  status: number;
  type: string;
  body: string;
}

/** The roles spell their health differently, and operators' checks read both. */
const HEALTH = {
  hunter: (healthy: boolean) => ({ status: healthy ? 'ok' : 'unhealthy' }),
  gatherer: (healthy: boolean) => ({ healthy }),
};

/** `/metrics` and `/healthz`, by path, for any HTTP server. */
export function monitoringRoutes(
  role: keyof typeof HEALTH,
  { registry, problems }: Monitored,
): Map<string, () => Promise<Answer>> {
  const metrics = async (): Promise<Answer> => ({
    status: 200,
    type: registry.contentType,
    body: await registry.metrics(),
  });
  const health = async (): Promise<Answer> => {
    const found = problems();
    const healthy = found.length === 0;
    const body = JSON.stringify({ ...HEALTH[role](healthy), problems: found });
    return { status: healthy ? 200 : 503, type: 'application/json', body };
  };
  return new Map([
    ['/metrics', metrics],
    ['/healthz', health],
  ]);
}
