export { startRemoteWorker, workerToken } from '../review/jobs/worker.ts';
