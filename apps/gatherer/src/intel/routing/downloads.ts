import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import type { OutsideClient } from '@bad-ips/core/platform/outside-client';
import { VERSION } from '@bad-ips/core/platform/version';
import { DAY } from '@bad-ips/core/text/duration';
import { refreshDownload } from '../../outside/download.ts';
import type { State } from '../../store/state.ts';
import type { Compilation } from './compile-download.ts';
import { bundledFile, routingFile } from './files.ts';
import type { WithRouting } from './routing.ts';

async function compile(workerData: Compilation, signal: AbortSignal): Promise<void> {
  const worker = new Worker(bundledFile('compile-download.js'), { workerData });
  try {
    await once(worker, 'exit', { signal });
  } finally {
    await worker.terminate();
  }
}

/** Fetches bgp.tools' two files when they are due. Throws if the latest attempt at either failed. */
export async function refreshRouting(
  { config, routing }: Pick<State, 'config'> & WithRouting,
  client: OutsideClient,
): Promise<void> {
  const { contact, bgp_table_url, bgp_asns_url } = config.routing;
  const headers = { 'user-agent': `bad_ips/${VERSION} bgp.tools - ${contact}` };
  const jobs = [
    { url: bgp_asns_url, name: 'asns.csv', outputs: { classes: routingFile(config, 'classes.bin') } },
    {
      url: bgp_table_url,
      name: 'table.jsonl',
      outputs: { routes: routingFile(config, 'routes.bin'), counts: routingFile(config, 'counts.bin') },
    },
  ];
  const failures: string[] = [];
  for (const { url, name, outputs } of jobs) {
    if (!contact && new URL(url).hostname === 'bgp.tools') continue;
    const validate = (source: string) => compile({ source, ...outputs }, client.signal);
    const download = { url, file: routingFile(config, name), maxAge: DAY, maxBytes: 2 ** 28, headers, validate };
    const { error } = await refreshDownload(client, download);
    if (client.signal.aborted) return;
    if (error) failures.push(`${name}: ${error}`);
    routing.recheck();
  }
  if (failures.length > 0) throw new Error(failures.join('; '));
}
