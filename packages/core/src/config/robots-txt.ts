import { readFileSync } from 'node:fs';
import { describeError, errorCode } from '../text/user-error.ts';
import type { Config } from './schema.ts';

/** The text of each robots.txt that exists. */
export function readRobotsTxts({ robots }: Config, warn?: (message: string) => void): string[] {
  return robots.robots_txt.flatMap((file) => {
    try {
      return readFileSync(file, 'utf8');
    } catch (error) {
      if (errorCode(error) !== 'ENOENT') warn?.(`cannot read robots_txt: ${describeError(error)}`);
      return [];
    }
  });
}
