import { printable } from '@bad-ips/core/text/printable';
import type { activityPage, Count } from '@bad-ips/gatherer/api/dashboard';
import { useState } from 'preact/hooks';
import { counted, number } from './parts.tsx';
import type { Range } from './range.tsx';
import { boundaries, clock, day, dayAndClock } from './time.ts';

export type Activity = ReturnType<typeof activityPage>;

const WEEKDAYS = ['Mon', 'Tue', 'Wed', 'Thu', 'Fri', 'Sat', 'Sun'];
const peakOf = (counts: Count[]): number => Math.max(0, ...counts.map(({ count }) => count));
const hourName = (hour: number): string => `${String(hour).padStart(2, '0')}:00`;

/** Round whole numbers from 0 up to the peak or just past it. */
function ticksTo(peak: number): number[] {
  const least = Math.max(1, peak / 4);
  const power = 10 ** Math.floor(Math.log10(least));
  const step = power * ([1, 2, 5].find((each) => each * power >= least) ?? 10);
  return Array.from({ length: Math.max(1, Math.ceil(peak / step)) + 1 }, (_, i) => i * step);
}

/** Reads out the value that the pointer, a finger or the arrow keys are on, and else the highest. */
function useReadout(counts: Count[], label: string) {
  const [chosen, choose] = useState<number>();
  const peak = peakOf(counts);
  const index = chosen ?? counts.findIndex(({ count }) => count === peak);
  const { name = '', count = 0 } = counts[index] ?? {};
  const text = `${name}: ${counted(count, 'block')}`;
  const onKeyDown = ({ key }: KeyboardEvent): void => {
    const next = index + Number(key === 'ArrowRight') - Number(key === 'ArrowLeft');
    if (next !== index && counts[next]) choose(next);
  };
  return {
    readout: <p class="readout">{chosen !== undefined ? text : peak ? `Busiest was ${text}` : 'No blocks'}</p>,
    frame: {
      role: 'slider' as const,
      tabIndex: 0,
      'aria-label': label,
      'aria-valuenow': index,
      'aria-valuemax': counts.length - 1,
      'aria-valuetext': text,
      onKeyDown,
      onBlur: () => choose(undefined),
      onPointerLeave: ({ pointerType }: PointerEvent) => pointerType === 'mouse' && choose(undefined),
    },
    mark: (at: number) => ({ class: at === chosen ? 'chosen' : '', onPointerEnter: () => choose(at) }),
  };
}

function columnsOf({ since, until, quarters }: Activity, { hours }: Range) {
  const edges = boundaries(since, until, hours);
  return edges.slice(1).map((end, i) => {
    const start = edges[i] ?? since;
    const from = Math.max(start, since);
    const count = quarters.reduce((sum, { at, count }) => (at >= from && at < end ? sum + count : sum), 0);
    const isWholeDay = hours === 24 && from === start;
    return { start, count, name: isWholeDay ? day(start) : `${dayAndClock(from)} to ${clock(end)}` };
  });
}

export function Columns({ activity, range }: { activity: Activity; range: Range }) {
  const columns = columnsOf(activity, range);
  const { readout, frame, mark } = useReadout(columns, 'Blocks over time');
  const ticks = ticksTo(peakOf(columns));
  const height = (count: number): string => `${(count / (ticks.at(-1) ?? 1)) * 100}%`;
  const first = columns.findIndex(({ start }) => new Date(start).getHours() === 0) % range.every;
  const label = range.hours === 1 ? clock : day;
  return (
    <>
      {readout}
      <div class="chart" {...frame}>
        {ticks.map((tick) => (
          <span key={tick} class="tick" style={{ bottom: height(tick) }}>
            <span>{number(tick)}</span>
          </span>
        ))}
        {columns.map(({ start, count }, i) => (
          <div key={start} {...mark(i)}>
            <i style={{ height: height(count) }} />
            {i % range.every === first && <b>{label(start)}</b>}
          </div>
        ))}
      </div>
    </>
  );
}

export function Bars({ counts }: { counts: (Count & { search: string })[] }) {
  const peak = peakOf(counts) || 1;
  if (counts.length === 0) return <p class="muted">Nothing yet.</p>;
  return (
    <>
      {counts.slice(0, 5).map(({ name, count, search }) => (
        <div key={name}>
          <div class="ends">
            <a href={`#/blocks/${search}`}>{printable(name)}</a>
            {number(count)}
          </div>
          <div class="bar" style={{ width: `${(count / peak) * 100}%` }} />
        </div>
      ))}
    </>
  );
}

export function HeatMap({ activity }: { activity: Activity }) {
  const cells = WEEKDAYS.flatMap((weekday) =>
    Array.from({ length: 24 }, (_, hour) => ({
      name: `${weekday} ${hourName(hour)} to ${hourName(hour + 1)}`,
      count: 0,
    })),
  );
  for (const { at, count } of activity.quarters) {
    const date = new Date(at);
    const cell = cells[((date.getDay() + 6) % 7) * 24 + date.getHours()];
    if (cell) cell.count += count;
  }
  const { readout, frame, mark } = useReadout(cells, 'Blocks by weekday and hour');
  const peak = peakOf(cells) || 1;
  return (
    <>
      {readout}
      <div class="heat" {...frame}>
        {cells.map(({ name, count }, i) => [
          i % 24 === 0 && <span key="day">{WEEKDAYS[i / 24]}</span>,
          <i key={name} {...mark(i)} style={{ '--share': `${7 + (93 * count) / peak}%` }} />,
        ])}
        <span />
        {[0, 6, 12, 18].map((hour) => (
          <b key={hour}>{hourName(hour)}</b>
        ))}
      </div>
    </>
  );
}
