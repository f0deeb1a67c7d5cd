import type { Config } from '@bad-ips/core/config/schema';
import type { Source } from '../../outside/source.ts';
import { ai } from '../ai/ai.ts';
import { abuseipdb } from './abuseipdb.ts';
import { AS_LOOKUPS } from './as-lookups.ts';
import { censys } from './censys.ts';
import { otx } from './otx.ts';
import { internetdb, shodan } from './shodan.ts';
import { threatfox } from './threatfox.ts';

export const SOURCES: readonly Source[] = [abuseipdb, shodan, internetdb, censys, threatfox, otx, ...AS_LOOKUPS, ai];

export function sourceNamed(name: string): Source | undefined {
  return SOURCES.find((source) => source.name === name);
}

/** Undefined if the source is on. */
export function whyOff(source: Source, config: Config): string | undefined {
  const needs = source.needs(config);
  if (needs) return `needs ${needs}`;
  if (config.global.offline) return 'offline = 1';
  if (!config.ai_analysis.enabled) return 'enabled = 0';
  return source.kind === 'reputation' && !config.ai_analysis.check_reputation ? 'check_reputation = 0' : undefined;
}

export function activeSources(config: Config): Source[] {
  return SOURCES.filter((source) => !whyOff(source, config));
}
