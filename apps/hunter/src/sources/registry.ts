import { files } from './files.ts';
import { journal } from './journal.ts';
import type { SourceKind } from './source.ts';

/** In the order in which `status` lists their sources. */
export const SOURCE_KINDS: readonly SourceKind[] = [journal, files];
