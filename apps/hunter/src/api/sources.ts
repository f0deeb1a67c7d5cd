export { describeSources, discoverSources, expand, expandExisting, isCopy } from '../sources/discover.ts';
export { bytesAt } from '../sources/position.ts';
