/** A worker thread, since compiling the whole internet's routes would hold up ingest for seconds. */
import { workerData } from 'node:worker_threads';
import { compileBgpAsns, compileBgpTable } from './bgp-tools.ts';
import { replaceFile } from './files.ts';

export type Compilation = { source: string } & ({ routes: string; counts: string } | { classes: string });

const job: Compilation = workerData;
if ('classes' in job) replaceFile(job.classes, compileBgpAsns(job.source));
else {
  const { routes, counts } = await compileBgpTable(job.source);
  replaceFile(job.routes, routes);
  replaceFile(job.counts, counts);
}
