import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from '../support/processes.js';

const inside = (folder) => readdirSync(join(ROOT, folder)).map((name) => join(folder, name));
const PAGES = ['README.md', ...inside('docs'), ...[...inside('packages'), ...inside('infra')].map(readmeOf)].filter(
  (page) => page.endsWith('.md') && existsSync(join(ROOT, page)),
);

function readmeOf(folder) {
  return join(folder, 'README.md');
}

/** A `#` in a code block starts a comment, not a heading. */
const proseOf = (page) => readFileSync(join(ROOT, page), 'utf8').replace(/^ *```[\s\S]*?^ *```/gm, '');

/** As GitHub makes them from the headings. */
function anchorsOf(page) {
  return [...proseOf(page).matchAll(/^#+ (.+)$/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );
}

function linksOf(page) {
  const prose = proseOf(page).replace(/`[^`\n]*`/g, '');
  return [...prose.matchAll(/\]\((?![a-z]+:)([^)\s]+)\)/g)].map(([, link]) => ({ page, link }));
}

function resolves({ page, link }) {
  const [path, anchor] = link.split('#');
  const target = path ? join(dirname(page), path) : page;
  return existsSync(join(ROOT, target)) && (anchor === undefined || anchorsOf(target).includes(anchor));
}

test('every relative link in the manual leads to a file, and to a heading that it has', () => {
  const links = PAGES.flatMap(linksOf);
  expect(links.length).toBeGreaterThan(PAGES.length);
  expect(links.filter((link) => !resolves(link))).toEqual([]);
});
