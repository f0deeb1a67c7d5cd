import { errorCode } from '@bad-ips/core/text/user-error';

/** The hunter's package lacks the gatherer's code. */
export function ifInstalled<Module>(loading: Promise<Module>): Promise<Module | undefined> {
  return loading.catch((error) => (errorCode(error) === 'ERR_MODULE_NOT_FOUND' ? undefined : Promise.reject(error)));
}
