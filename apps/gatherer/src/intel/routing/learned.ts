import { readFileSync } from 'node:fs';
import type { Config } from '@bad-ips/core/config/schema';
import { toPrefix } from '@bad-ips/core/net/prefix';
import { replaceFile, routingFile } from './files.ts';
import { spanOf } from './route-key.ts';
import { compileRoutes, RouteTable } from './route-table.ts';

const MAX_PREFIXES = 50_000;

/** One answer about an address that no table knew. RDAP names no AS, which is written as 0. */
export interface Lesson {
  asn: number;
  name?: string;
  prefixes: string[];
}

export interface Learned {
  table: RouteTable;
  lessons: Lesson[];
}

export function readLearned(file: Buffer): Learned {
  const lessons: Lesson[] = JSON.parse(file.toString());
  const routes = lessons.flatMap(({ asn, prefixes }) => prefixes.map((each) => ({ ...spanOf(toPrefix(each)), asn })));
  return { table: new RouteTable(compileRoutes(routes)), lessons };
}

/** The oldest answers make room. */
export function learn(config: Config, lesson: Lesson): void {
  const file = routingFile(config, 'learned.json');
  let lessons: Lesson[];
  try {
    lessons = readLearned(readFileSync(file)).lessons.filter(({ asn }) => asn === 0 || asn !== lesson.asn);
  } catch {
    lessons = [];
  }
  let total = lessons.reduce((sum, { prefixes }) => sum + prefixes.length, lesson.prefixes.length);
  while (total > MAX_PREFIXES && lessons.length > 0) total -= lessons.shift()?.prefixes.length ?? 0;
  replaceFile(file, JSON.stringify([...lessons, lesson]));
}
