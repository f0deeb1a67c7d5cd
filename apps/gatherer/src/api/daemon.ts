export { startGatherer } from '../daemon.ts';
export { storeEvents } from '../ingest/events.ts';
