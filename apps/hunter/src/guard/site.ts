import type { Config } from '@bad-ips/core/config/schema';
import type { SiteSettings } from '@bad-ips/guard/list';

export { openPathsOf } from '@bad-ips/guard/open-paths';

export function siteOf({ guard }: Config): SiteSettings {
  return { loginUrl: guard.login_url, openPaths: guard.open_paths, contact: guard.contact };
}
