import { expect, test } from 'vitest';
import { namesLog } from '../dist/sources/glob.js';

test.each([
  ['/var/log/app.log', '/var/log/app.log.2.gz', true],
  ['/var/log/app.log', '/var/log/app.log-20250101', true],
  ['/var/log/app (old).log', '/var/log/app (old).log', true],
  ['/var/log/app.log', '/var/log/appxlog', false],
  ['/var/log/samba/log.*', '/var/log/samba/log.192.0.2.1', true],
  ['/srv/**/{a,b}?.log', '/srv/.sites/x/b1.log.1', true],
  ['/srv/*.log', '/srv/x/a.log', false],
  ['/srv/[!a].log', '/srv/a.log', false],
  ['/srv/[!a].log', '/srv/b.log', true],
])('%s names %s: %s', (pattern, path, names) => {
  expect(namesLog(pattern, path)).toBe(names);
});
