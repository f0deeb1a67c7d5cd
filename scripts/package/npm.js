// Fills dist/ for the npm package. SQLite goes in as source, and install.sh builds it for the user's Node.
import { chmodSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { manPage } from './man-page.js';
import { copyModules, layOut, manifestOf, ROOT } from './modules.js';

const dist = join(ROOT, 'dist');
rmSync(dist, { recursive: true, force: true });
copyModules(layOut([]), dist, 'source');
// npm leaves the mode alone when it finds the command's link in place.
chmodSync(join(ROOT, manifestOf(ROOT).bin.bad_ips), 0o755);
writeFileSync(join(dist, 'bad_ips.1'), manPage());
