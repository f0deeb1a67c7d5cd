import type { Count } from '@bad-ips/gatherer/api/dashboard';
import { number } from './parts.tsx';

const WEEKDAYS = ['Mon', 'Tue', 'Wed', 'Thu', 'Fri', 'Sat', 'Sun'];
const peakOf = (counts: Count[]): number => Math.max(0, ...counts.map(({ count }) => count));

export function Columns({ counts }: { counts: Count[] }) {
  const peak = peakOf(counts);
  return (
    <>
      <div class="chart" role="img" aria-label={`Blocks over time, peaking at ${peak}`}>
        {counts.map(({ name, count }) => (
          <i key={name} title={`${name}: ${number(count)}`} style={{ height: `${(count / (peak || 1)) * 100}%` }} />
        ))}
      </div>
      <div class="ends muted">
        <span>{counts[0]?.name}</span>
        <span>peak {number(peak)}</span>
        <span>{counts.at(-1)?.name}</span>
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
            <a href={`#/blocks/${search}`}>{name}</a>
            {number(count)}
          </div>
          <div class="bar" style={{ width: `${(count / peak) * 100}%` }} />
        </div>
      ))}
    </>
  );
}

export function HeatMap({ rows }: { rows: number[][] }) {
  const peak = Math.max(1, ...rows.flat());
  return (
    <div class="heat" role="img" aria-label="Blocks by weekday and hour">
      {WEEKDAYS.map((day, index) => [
        <span key={day}>{day}</span>,
        rows[index]?.map((count, hour) => (
          <i
            key={`${day}${hour}`}
            title={`${day} ${hour}:00: ${count}`}
            style={{ opacity: 0.07 + (0.93 * count) / peak }}
          />
        )),
      ])}
      <span />
      {[0, 6, 12, 18].map((hour) => (
        <b key={hour}>{hour}:00</b>
      ))}
    </div>
  );
}
