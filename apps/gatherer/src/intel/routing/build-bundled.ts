/** A build step: compiles @ip-location-db/asn into the tables that ship in dist, beside their licences. */
import { readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { type AsFacts, compileDirectory } from './as-directory.ts';
import { bundledFile } from './files.ts';
import { keyOf } from './route-key.ts';
import { MERGED, RouteTableWriter } from './route-table.ts';

const { resolve } = createRequire(import.meta.url);
const read = (name: string): string => readFileSync(resolve(`@ip-location-db/asn/${name}`), 'utf8');
const writer = new RouteTableWriter();
const names = new Map<number, AsFacts>();

// Only the last column is ever quoted, and a CSV library would add seconds to every build.
for (const file of ['asn-ipv4.csv', 'asn-ipv6.csv']) {
  for (const [, first = '', last = '', number, name = ''] of read(file).matchAll(/^([^,]+),([^,]+),(\d+),(.*)$/gm)) {
    const asn = Number(number);
    writer.add(keyOf(first), keyOf(last) + 1, asn, MERGED);
    if (name && !names.has(asn)) names.set(asn, { name: name.replace(/^"(.*)"$/, '$1').replaceAll('""', '"') });
  }
}

writeFileSync(bundledFile('routes.bin'), writer.finish());
writeFileSync(bundledFile('names.bin'), compileDirectory(names));
writeFileSync(
  new URL('DATA-LICENSES', import.meta.url),
  `${['ROUTEVIEWS-LICENSE', 'DBIP-LICENSE', 'NRO_LICENSE'].map(read).join('\n\n')}\n`,
);
