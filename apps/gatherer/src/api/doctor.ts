export { LIST_NAMES, listFile } from '../intel/lists/lists.ts';
export { downloadState } from '../outside/download.ts';
export { gathererRedis } from '../transport/redis/address.ts';
