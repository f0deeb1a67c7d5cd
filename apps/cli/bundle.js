// Joins the modules of a scan, and those of a hunter, into a few files. Loaded one by one, they double the time that
// either takes to start, and leave a hunter with several megabytes of the module loader's.
import { readFileSync } from 'node:fs';
import { dirname, relative, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

const dist = fileURLToPath(new URL('dist', import.meta.url));
const WORKSPACE_MODULE = /\/(apps|packages)\/(\w+)\/dist\/(.*)\.js$/;
/** Modules inside and outside a bundle throw this class to each other, so there must be only one. */
const USER_ERROR = '@bad-ips/core/text/user-error';

/** For each entry, which of the modules that it imports on demand go into the bundle. */
const ENTRIES = {
  'main.js': () => false,
  'scan/scan.js': () => true,
  'scan/judge-thread.js': () => true,
  'daemons/run.js': (path) => ['@bad-ips/core/config/load', '@bad-ips/hunter/api/daemon'].includes(path),
};

const isLibrary = (path) => !/^([./]|@bad-ips\/)/.test(path);

/** An expression for the URL that a module had. The apps lie side by side, in a checkout and when installed. */
function urlOf(file, entry) {
  const [, folder, name, module] = WORKSPACE_MODULE.exec(file);
  if (folder === 'apps') return `new URL('${relative(dirname(entry), file)}', bundleMeta.url).href`;
  return `bundleMeta.resolve('@bad-ips/${name}/${module}')`;
}

function keepOutside(entry, joins) {
  return {
    name: 'keep-outside',
    setup(bundler) {
      bundler.onResolve({ filter: /user-error(\.js)?$/ }, () => ({ path: USER_ERROR, external: true }));
      bundler.onResolve({ filter: /^/ }, ({ path, kind, resolveDir }) => {
        if (kind !== 'dynamic-import' || joins(path) || isLibrary(path)) return undefined;
        const from = path.startsWith('.') ? `./${relative(dirname(entry), resolve(resolveDir, path))}` : path;
        return { path: from, external: true };
      });
    },
  };
}

/** A module finds its data and its libraries from its own place, so libraries stay outside. */
function keepOwnPlace(entry) {
  return {
    name: 'keep-own-place',
    setup(bundler) {
      bundler.onLoad({ filter: WORKSPACE_MODULE }, ({ path }) => ({
        contents: readFileSync(path, 'utf8').replaceAll('import.meta.url', urlOf(path, entry)),
      }));
      bundler.onResolve({ filter: /^/ }, ({ path, importer }) =>
        isLibrary(path) ? { path, namespace: 'library', pluginData: importer, sideEffects: false } : undefined,
      );
      bundler.onLoad({ filter: /^/, namespace: 'library' }, ({ path, pluginData: importer }) => ({
        contents: `module.exports = process.getBuiltinModule('module').createRequire(${urlOf(importer, entry)})('${path}')`,
      }));
    },
  };
}

for (const [name, joins] of Object.entries(ENTRIES)) {
  const entry = resolve(dist, name);
  await build({
    entryPoints: [entry],
    outfile: entry,
    allowOverwrite: true,
    bundle: true,
    format: 'esm',
    platform: 'node',
    target: 'node20',
    // esbuild does not let a module that names import.meta have module.exports.
    banner: { js: 'const bundleMeta = import.meta;' },
    plugins: [keepOutside(entry, joins), keepOwnPlace(entry)],
  });
}
