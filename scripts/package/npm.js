// Fills dist/ for the npm package. npm itself installs the root's `dependencies`, which are built for each Node.
import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { manPage } from './man-page.js';
import { copyModules, layOut, manifestOf, ROOT } from './modules.js';

const dist = join(ROOT, 'dist');
rmSync(dist, { recursive: true, force: true });
copyModules(layOut(Object.keys(manifestOf(ROOT).dependencies)), dist);
writeFileSync(join(dist, 'bad_ips.1'), manPage());
