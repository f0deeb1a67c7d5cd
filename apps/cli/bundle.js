// Joins the modules that a scan loads into three files. Loaded one by one, they take a scan of an empty log from
// 230 to 440 ms of processor time, and one of a 1 MB access log from 550 to 790 ms. main.js earns 40 ms of the start.
import { readFileSync } from 'node:fs';
import { dirname, relative, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

const dist = fileURLToPath(new URL('dist', import.meta.url));
const WORKSPACE_MODULE = /\/(apps|packages)\/(\w+)\/dist\/(.*)\.js$/;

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
    },
  };
}

/**
 * Another package's module finds its data and libraries from its own place, so it is given the URL that it had.
 * Without this the gatherer's modules would have to stay outside, which adds 50 ms to those 230.
 */
function keepOwnUrl(entry) {
  return {
    name: 'keep-own-url',
    setup(bundler) {
      bundler.onLoad({ filter: WORKSPACE_MODULE }, ({ path }) => {
        const [, folder, name, module] = WORKSPACE_MODULE.exec(path);
        if (name === 'cli') return undefined;
        // The apps lie side by side, in a checkout and when installed. The packages export every module.
        const url =
          folder === 'apps'
            ? `new URL('${relative(dirname(entry), path)}', import.meta.url).href`
            : `import.meta.resolve('@bad-ips/${name}/${module}')`;
        return { contents: readFileSync(path, 'utf8').replaceAll('import.meta.url', url) };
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
    plugins: [keepOutside(entry), keepOwnUrl(entry)],
  });
}
