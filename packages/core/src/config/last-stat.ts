import { statSync } from 'node:fs';

/**
 * Runs synchronous work that may stat or read a socket or a pipe. Node keeps the latest stat in a shared buffer, and
 * its realpathSync stops following links while that shows a socket or a pipe. The next import would then look for a
 * linked package's dependencies in the wrong folder, so a folder's stat is left there instead.
 */
export function keepingImportsSafe<Result>(work: () => Result): Result {
  try {
    return work();
  } finally {
    statSync('/');
  }
}
