export { describeSources, discoverSources } from '../detection/discover.ts';
export { namesSources } from '../sources/follow.ts';
export { expand, expandExisting, isCopy } from '../sources/paths.ts';
export { bytesAt } from '../sources/position.ts';
