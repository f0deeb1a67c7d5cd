import { createRequire } from 'node:module';
import { withPolicies } from '@bad-ips/core/config/policy';
import type { Config } from '@bad-ips/core/config/schema';
import type { PolicyEntry } from '@bad-ips/core/protocol/policy';
import { describeError, UserError } from '@bad-ips/core/text/user-error';
import { createDetection } from '../detection/detection.ts';

const MOST_PATTERNS = 200;
const MAX_PATTERN_LENGTH = 1000;
const MOST_INSTRUCTIONS = 50_000;

/** RE2 is linear in the line, but also in the pattern, and a short one such as `a{999}` unrolls to a long program. */
function checkCost(own: Config, config: Config): void {
  const patterns = [...config.detector]
    .filter(([name]) => !own.detector.has(name))
    .flatMap(([, { where, patterns, success_patterns, ignore_patterns }]) =>
      [...patterns, ...success_patterns, ...ignore_patterns].map((source) => ({ where, source })),
    );
  if (patterns.length > MOST_PATTERNS)
    throw new UserError(`a hunter takes at most ${MOST_PATTERNS} patterns by policy`);
  let instructions = 0;
  for (const { where, source } of patterns) {
    if (source.length > MAX_PATTERN_LENGTH)
      throw new UserError(`${where}: a policy's pattern takes at most ${MAX_PATTERN_LENGTH} characters`);
    const { RE2JS } = createRequire(import.meta.url)('re2js') as typeof import('re2js');
    try {
      instructions += RE2JS.compile(source).programSize();
    } catch (error) {
      throw new UserError(`${where}: bad pattern "${source}": ${describeError(error)}`);
    }
    if (instructions > MOST_INSTRUCTIONS)
      throw new UserError(`${where}: the patterns compile to over ${MOST_INSTRUCTIONS} instructions; repeat less`);
  }
}

/** Throws unless a hunter with the config `own` can run these policies. */
export function checkPolicies(own: Config, policies: readonly PolicyEntry[]): ReturnType<typeof withPolicies> {
  const merged = withPolicies(own, policies);
  if (policies.length === 0) return merged;
  checkCost(own, merged.config);
  createDetection(merged.config);
  return merged;
}
