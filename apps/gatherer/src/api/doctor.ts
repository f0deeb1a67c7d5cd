export { downloadState } from '../outside/download.ts';
export { gathererRedis } from '../redis/address.ts';
export { LIST_NAMES, listFile } from '../review/asn/lists.ts';
