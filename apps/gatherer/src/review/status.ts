import { formatDuration } from '@bad-ips/core/text/duration';
import { describeDailyTokens } from '../intel/ai/ai.ts';
import { LIST_NAMES, listFile } from '../intel/lists/lists.ts';
import { SOURCES, whyOff } from '../intel/reputation/registry.ts';
import { downloadState } from '../outside/download.ts';
import type { State } from '../store/state.ts';
import { abuseReportStatus } from './abuse-reports.ts';

export interface StatusRow {
  name: string;
  on: boolean;
  detail: string;
  /** Its last try failed. */
  failing?: boolean;
}

export function listStatus({ config }: Pick<State, 'config'>): StatusRow[] {
  return LIST_NAMES.map((list) => {
    const name = `${list} list`;
    if (!config.bad_asn.enabled) return { name, on: false, detail: 'enabled = 0' };
    const { fetchedAt, error } = downloadState(listFile(config, list));
    const absent = config.global.offline ? 'no copy, and offline = 1' : 'no copy yet';
    const age = fetchedAt ? `fetched ${formatDuration(Math.max(1000, Date.now() - fetchedAt))} ago` : absent;
    return { name, on: fetchedAt !== undefined, detail: error ? `${age}; ${error}` : age, failing: Boolean(error) };
  });
}

/** One row of `status` for each list, outside source and the AI. */
export function reviewStatus(parts: Pick<State, 'budgets' | 'config'>): StatusRow[] {
  const sources = SOURCES.map((source) => {
    const off = whyOff(source, parts.config);
    const { spent, error } = parts.budgets.today(source.name);
    const perDay = source.perDay(parts.config);
    const tokens = source.kind === 'ai' ? `; ${describeDailyTokens(perDay)}` : '';
    const use = `${spent} of ${perDay} requests today${tokens}${error ? `; ${error}` : ''}`;
    return { name: source.name, on: !off, detail: off ?? use, failing: !off && Boolean(error) };
  });
  return [...listStatus(parts), ...sources, ...abuseReportStatus(parts)];
}
