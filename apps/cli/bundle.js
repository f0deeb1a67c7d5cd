// Joins the modules that a scan loads into three files. Loading them one by one takes as long as reading 300,000 lines.
import { readFileSync } from 'node:fs';
import { dirname, relative, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

const dist = fileURLToPath(new URL('dist', import.meta.url));
const WORKSPACE_MODULE = /\/(?:apps|packages)\/(\w+)\/dist\/(.*)\.js$/;

/** What other commands import on demand stays where it is, and so does commander, which is not an ES module. */
function keepOutside(entry) {
  const onDemand = entry.endsWith('main.js');
  return {
    name: 'keep-outside',
    setup(bundler) {
      bundler.onResolve({ filter: /^/ }, ({ path, kind, resolveDir }) => {
        if (path !== 'commander' && !(onDemand && kind === 'dynamic-import')) return undefined;
        const from = path.startsWith('.') ? `./${relative(dirname(entry), resolve(resolveDir, path))}` : path;
        return { path: from, external: true };
      });
      // Another package's module finds its data and libraries from its own place.
      bundler.onLoad({ filter: /\.js$/ }, ({ path }) => {
        const [, name, module] = WORKSPACE_MODULE.exec(path) ?? [];
        if (!name || name === 'cli') return undefined;
        const place = `new URL('../${module}.js', import.meta.resolve('@bad-ips/${name}/api/daemon')).href`;
        return { contents: readFileSync(path, 'utf8').replaceAll('import.meta.url', place) };
      });
    },
  };
}

for (const name of ['main.js', 'scan/scan.js', 'scan/judge-thread.js']) {
  const entry = resolve(dist, name);
  await build({
    entryPoints: [entry],
    outfile: entry,
    allowOverwrite: true,
    bundle: true,
    format: 'esm',
    platform: 'node',
    target: 'node20',
    plugins: [keepOutside(entry)],
  });
}
