// Writes docs/configuration.md from the schema. With --print, the page goes to standard output.
import { writeFileSync } from 'node:fs';
import { NAMED_SECTIONS, SECTIONS } from '@bad-ips/core/config/schema';

const cell = (text) => text.replace(/[|<]/g, '\\$&').replaceAll('\n', ' ');

function table(title, section) {
  const rows = Object.entries(section).map(
    ([key, { fallback, help, secret }]) =>
      `| \`${key}\` | ${fallback && `\`${cell(fallback)}\``} | ${secret ? 'Secret. ' : ''}${cell(help)} |`,
  );
  return [`## [${title}]`, '', '| Key | Default | Meaning |', '|---|---|---|', ...rows].join('\n');
}

const page = `# Configuration

bad_ips reads \`/etc/bad_ips/badips.conf\`, then \`badips.d/*.conf\` beside it. A later line wins, and an empty key takes
its default. \`bad_ips --test-config\` checks the files. A secret can also come from the file that \`KEY_file\` names, or
from the variable \`BAD_IPS_SECTION_KEY\`.

\`node scripts/config-docs.js\` writes this page from the schema.

${[
  ...Object.entries(SECTIONS).map(([name, section]) => table(name, section)),
  ...Object.entries(NAMED_SECTIONS).map(([kind, section]) => table(`${kind}:NAME`, section)),
].join('\n\n')}
`;

if (process.argv.includes('--print')) process.stdout.write(page);
else writeFileSync(new URL('../docs/configuration.md', import.meta.url), page);
