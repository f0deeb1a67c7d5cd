import type { Config } from '@bad-ips/core/config/schema';
import { createLog } from '@bad-ips/core/platform/log';
import { adminToken, signInUrl } from '@bad-ips/gatherer/api/sign-in';
import { openGatherer } from '@bad-ips/gatherer/api/state';
import { type Format, print, printJson } from '../terminal/print.ts';

export async function printSignIn(config: Config, format: Format): Promise<void> {
  const gatherer = openGatherer({ config, log: await createLog(config) });
  const url = signInUrl(gatherer);
  if (format === 'json') printJson({ url, token: adminToken(gatherer) });
  else print(url);
  gatherer.close();
}
