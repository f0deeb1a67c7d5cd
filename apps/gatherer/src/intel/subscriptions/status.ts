import { formatDuration } from '@bad-ips/core/text/duration';
import { describeError } from '@bad-ips/core/text/user-error';
import { downloadState } from '../../outside/download.ts';
import type { State } from '../../store/state.ts';
import { lapseOf } from './copy.ts';
import { type Subscription, subscriptionsOf } from './settings.ts';

type StatusParts = Pick<State, 'config' | 'meta'>;

function rowOf({ config, meta }: StatusParts, { name, action, service, sources }: Subscription) {
  const states = sources.map(({ file }) => downloadState(file));
  const error = states.find((state) => state.error)?.error;
  const fetchedAt = Math.min(...states.flatMap((state) => state.fetchedAt ?? []));
  const on = sources.length === 0 || (Number.isFinite(fetchedAt) && lapseOf(fetchedAt) > Date.now());
  const { entries = 0, leftOut = 0 } = (on && meta.get(`list ${name}`)) || {};
  const offline = config.global.offline && !sources.some(({ url }) => url.startsWith('file:'));
  const copy =
    sources.length === 0
      ? 'from local data'
      : Number.isFinite(fetchedAt)
        ? `fetched ${formatDuration(Math.max(1000, Date.now() - fetchedAt))} ago${on ? '' : ', and lapsed'}`
        : `no copy${offline ? ', and offline = 1' : ' yet'}`;
  const detail = `${action}${service ? ` at ${service}` : ''}, ${entries} entries, ${leftOut} left out, ${copy}${error ? `; ${error}` : ''}`;
  return { name, action, on, entries, leftOut, error, detail };
}

/** A fault in the config is shown, so that it does not hide the rest of `status`. */
export function subscriptionStatus(
  parts: StatusParts,
): { name: string; on: boolean; detail: string; error?: string }[] {
  try {
    return subscriptionsOf(parts.config).map((list) => rowOf(parts, list));
  } catch (error) {
    return [{ name: 'config', on: false, detail: describeError(error), error: describeError(error) }];
  }
}
