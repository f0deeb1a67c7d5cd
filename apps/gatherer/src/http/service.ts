import type { Service } from '@bad-ips/core/process/service';
import type { Runtime } from '../runtime.ts';

export async function startHttp(_runtime: Runtime): Promise<Service> {
  return { stop() {} };
}
