export { describeFile, describeSources, discoverSources, isSyslogFile } from '../detection/discover.ts';
export { containerOfEntry, ENGINE_COMMANDS } from '../sources/containers.ts';
export { discovers } from '../sources/follow.ts';
export { expand, expandExisting, isCopy } from '../sources/paths.ts';
export { bytesAt } from '../sources/position.ts';
export { JOURNAL } from '../sources/source.ts';
export { syslogListeners } from '../sources/syslog/settings.ts';
