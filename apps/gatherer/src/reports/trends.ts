import { DAY, HOUR } from '@bad-ips/core/text/duration';
import type { Count } from '../store/figures.ts';
import type { State } from '../store/state.ts';
import type { Trends } from './model.ts';

function series(byHour: Map<number, number>, from: number, to: number, step: number, label: [number, number]): Count[] {
  const points: Count[] = [];
  for (let at = from - (from % step); at <= to; at += step) {
    let count = 0;
    for (let hour = at; hour < at + step; hour += HOUR) count += byHour.get(hour) ?? 0;
    points.push({ name: new Date(at).toISOString().slice(...label), count });
  }
  return points;
}

/** Hunters' blocks over the last `span`, in UTC. */
export function trendsOf({ figures, now }: Pick<State, 'figures' | 'now'>, span: number): Trends {
  const since = now() - span;
  const hours = figures.startedByStep(since, HOUR);
  const byHour = new Map(hours.map(({ at, count }) => [at, count]));
  const heatMap = Array.from({ length: 7 }, () => new Array<number>(24).fill(0));
  for (const [hour, count] of byHour) {
    const date = new Date(hour);
    const row = heatMap[(date.getUTCDay() + 6) % 7] ?? [];
    row[date.getUTCHours()] = (row[date.getUTCHours()] ?? 0) + count;
  }
  const firstDay = span > 31 * DAY ? (hours[0]?.at ?? now()) : since;
  return {
    days: series(byHour, firstDay, now(), DAY, [0, 10]),
    hours: series(byHour, Math.max(since, now() - 23 * HOUR), now(), HOUR, [11, 16]),
    heatMap,
    services: figures.startedByService(since, span),
  };
}
