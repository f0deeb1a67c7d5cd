import type { Config } from '@bad-ips/core/config/schema';
import { VERSION } from '@bad-ips/core/platform/version';
import {
  type HunterStatus,
  MAX_LINE_LENGTH,
  MAX_REPORTED_SOURCES,
  type SourceState,
} from '@bad-ips/core/protocol/batch';
import type { FirewallHealth } from '../store/daemon-state.ts';

const clip = (text: string | undefined): string | undefined => text?.slice(0, MAX_LINE_LENGTH);

/** How well this host is protected, as the hunter tells its gatherer and its own health check. */
export function describeHost(
  { hunter }: Config,
  { backEnd, error, notes }: FirewallHealth,
  sources: readonly SourceState[],
  dryRun: boolean,
): Omit<HunterStatus, 'outboxDepth' | 'clockOffset'> {
  const watchesUnasked = backEnd === 'none' && hunter.firewall !== 'none' && !dryRun;
  return {
    version: VERSION,
    firewall: backEnd,
    firewallError: clip(error),
    cannotBlock: watchesUnasked ? clip(notes[0] ?? 'only watching') : undefined,
    dryRun,
    sources: [...sources.filter((each) => each.error), ...sources.filter((each) => !each.error)]
      .slice(0, MAX_REPORTED_SOURCES)
      .map((each) => ({ ...each, source: each.source.slice(-MAX_LINE_LENGTH), error: clip(each.error) })),
  };
}
