export { startRemoteWorker, workerToken } from '../transport/review-worker.ts';
