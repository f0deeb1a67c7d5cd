// Builds the two Debian packages into the folder named. Their control files are in infra/debian.
import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { manPage } from './man-page.js';
import { copyModules, layOut, manifestOf, ROOT } from './modules.js';

const LIB = 'usr/lib/bad_ips';
const { version } = manifestOf(ROOT);
const work = mkdtempSync(join(tmpdir(), 'bad_ips-debian-'));
process.on('exit', () => rmSync(work, { recursive: true }));

const run = (command, ...args) =>
  execFileSync(command, args, { cwd: work, encoding: 'utf8', stdio: ['ignore', 'pipe', 'inherit'] });
const read = (file) => readFileSync(join(ROOT, file), 'utf8');

function write(file, content, mode = 0o644) {
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, content, { mode });
}

function nodeLicence() {
  const places = ['LICENSE', 'share/doc/nodejs/LICENSE', 'share/doc/nodejs/copyright'];
  const file = places.map((place) => join(process.execPath, '../..', place)).find(existsSync);
  if (!file) throw new Error(`the licence of ${process.execPath} was not found, and must go into the package`);
  return readFileSync(file);
}

/** The compiled SQLite fits one Node version only, and distributions lag behind, so the package brings its own Node. */
function addRuntime(tree) {
  cpSync(process.execPath, join(tree, LIB, 'node'));
  write(join(tree, LIB, 'node.LICENSE'), nodeLicence());
  write(join(tree, 'usr/bin/bad_ips'), read('infra/debian/bad_ips'), 0o755);
  // dpkg-shlibdeps looks for both folders.
  write(join(work, 'debian/control'), '');
  mkdirSync(join(tree, 'DEBIAN'));
  const binaries = ['node', 'node_modules/better-sqlite3/build/Release/better_sqlite3.node'];
  const found = run('dpkg-shlibdeps', '-O', '--warnings=0', ...binaries.map((file) => join(tree, LIB, file)));
  return found.trim().replace('shlibs:Depends=', '');
}

function addManual(tree) {
  const completion = (shell) => run(process.execPath, join(ROOT, 'apps/cli/dist/main.js'), 'completion', shell);
  write(join(tree, 'usr/share/bash-completion/completions/bad_ips'), completion('bash'));
  write(join(tree, 'usr/share/zsh/vendor-completions/_bad_ips'), completion('zsh'));
  write(join(tree, 'usr/share/man/man1/bad_ips.1.gz'), gzipSync(manPage(), { level: 9 }));
  for (const each of ['README.md', 'docs']) {
    cpSync(join(ROOT, each), join(tree, 'usr/share/doc/bad-ips-hunter', each), { recursive: true });
  }
  // Not in doc, which minimal systems leave out: a web server's config may include these files where they are.
  for (const each of ['proxies', 'prometheus', 'grafana']) {
    cpSync(join(ROOT, 'infra', each), join(tree, 'usr/share/bad_ips', each), { recursive: true });
  }
}

function build(role, modules, units, addMore = () => ({})) {
  const tree = join(work, role);
  copyModules(modules, join(tree, LIB), 'binary');
  write(join(tree, `usr/share/doc/bad-ips-${role}/copyright`), read('LICENSE'));
  for (const unit of units) {
    write(join(tree, `lib/systemd/system/bad_ips-${unit}.service`), read(`infra/systemd/bad_ips-${unit}.service`));
  }
  const values = {
    ...addMore(tree),
    version,
    architecture: run('dpkg', '--print-architecture').trim(),
    size: Number.parseInt(run('du', '-sk', tree), 10),
  };
  const control = read(`infra/debian/${role}/control`).replace(/@(\w+)@/g, (_, key) => values[key]);
  write(join(tree, 'DEBIAN/control'), control);
  for (const script of ['postinst', 'prerm', 'postrm']) {
    write(join(tree, 'DEBIAN', script), read(`infra/debian/${role}/${script}`), 0o755);
  }
  // The checkout's modes depend on its owner's umask.
  run('chmod', '-R', 'u=rwX,go=rX', tree);
  const file = join(process.argv[2], `bad-ips-${role}_${version}_${values.architecture}.deb`);
  run('dpkg-deb', '--root-owner-group', '-Zgzip', '-z4', '--build', tree, file);
  console.log(file);
}

const hunter = layOut(['@bad-ips/gatherer', '@bad-ips/dashboard', 'prebuild-install']);
const gatherer = [...layOut(['prebuild-install'], new Map(hunter))].filter(([path]) => !hunter.has(path));
build('hunter', hunter, ['hunter'], (tree) => {
  addManual(tree);
  return { libraries: addRuntime(tree) };
});
build('gatherer', gatherer, ['gatherer', 'worker']);
