import { files } from './files.ts';
import { journal } from './journal.ts';
import type { SourceKind } from './source.ts';
import { syslog } from './syslog/listener.ts';

/** In the order in which `status` lists their sources. */
export const SOURCE_KINDS: readonly SourceKind[] = [journal, syslog, files];
