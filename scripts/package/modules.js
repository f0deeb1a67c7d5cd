// Lays out packages and their dependencies as a plain node_modules, at the versions that the lock file installed.
import { cpSync, existsSync, readFileSync, realpathSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));

export const manifestOf = (folder) => JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));

const NOT_RUN = /\.(map|[cm]?ts|md)$|^(node_modules|tests?|docs?|examples?|benchmarks?|\.github)$/;
const SQLITE = {
  source: /^(?!build)/,
  binary: /^(lib|package\.json|build(\/Release(\/better_sqlite3\.node)?)?$)/,
};

/** The paths of a package that are used. */
function usedOf(name, sqliteAs) {
  if (name === 'better-sqlite3') return SQLITE[sqliteAs];
  if (name.startsWith('@ip-location-db/')) return /^(?!.*-ipv[46]\.mmdb)/;
  return name.startsWith('@bad-ips/') ? /^(dist|package\.json)/ : /^/;
}

function locate(name, from) {
  const folder = join(from, 'node_modules', name);
  if (existsSync(folder)) return realpathSync(folder);
  if (from === dirname(from)) throw new Error(`${name} is not installed`);
  return locate(name, dirname(from));
}

/**
 * Adds the command and all that it needs to `layout`, a map from a path in the package to its source. What `layout`
 * holds already keeps its place, so that one Debian package can add to another.
 */
export function layOut(without, layout = new Map()) {
  const queue = [{ name: '@bad-ips/cli', source: join(ROOT, 'apps/cli'), above: [''] }];
  const seen = new Set();
  for (const { name, source, above } of queue) {
    const places = above.map((parent) => join(parent, 'node_modules', name));
    const nearest = places.findLast((place) => layout.has(place));
    const path = !nearest ? places[0] : layout.get(nearest) === source ? nearest : places.at(-1);
    if (seen.has(path)) continue;
    seen.add(path);
    layout.set(path, source);
    const parents = [...above.slice(0, places.indexOf(path) + 1), path];
    for (const needed of Object.keys(manifestOf(source).dependencies ?? {})) {
      if (!without.includes(needed)) queue.push({ name: needed, source: locate(needed, source), above: parents });
    }
  }
  return layout;
}

export function copyModules(layout, target, sqliteAs) {
  for (const [path, source] of layout) {
    const used = usedOf(manifestOf(source).name, sqliteAs);
    const wanted = (file) =>
      !file || /^[^/]*(licen[cs]e|notice)[^/]*$/i.test(file) || (used.test(file) && !NOT_RUN.test(file));
    cpSync(source, join(target, path), { recursive: true, filter: (file) => wanted(relative(source, file)) });
  }
}
