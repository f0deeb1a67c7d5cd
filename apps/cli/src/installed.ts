import { errorCode } from '@bad-ips/core/text/user-error';

/** The hunter's package lacks the gatherer's code. A bundle holds some of that code, so an import proves nothing. */
export function isGathererInstalled(): boolean {
  try {
    import.meta.resolve('@bad-ips/gatherer/api/geography');
    return true;
  } catch (error) {
    if (errorCode(error) === 'ERR_MODULE_NOT_FOUND') return false;
    throw error;
  }
}
