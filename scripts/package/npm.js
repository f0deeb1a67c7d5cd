// Fills dist/ for the npm package. SQLite goes in as source, and install.sh builds it for the user's Node.
import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { manPage } from './man-page.js';
import { copyModules, layOut, ROOT } from './modules.js';

const dist = join(ROOT, 'dist');
rmSync(dist, { recursive: true, force: true });
copyModules(layOut([]), dist, 'source');
writeFileSync(join(dist, 'bad_ips.1'), manPage());
