import { useState } from 'preact/hooks';

/** `hours`: what one column of the chart stands for. `every`: the columns from one label to the next. */
const RANGES = [
  { id: '24h', label: '24 hours', hours: 1, every: 6 },
  { id: '7d', label: '7 days', hours: 6, every: 8 },
  { id: '30d', label: '30 days', hours: 24, every: 7 },
] as const;
export type Range = (typeof RANGES)[number];

/** The choice holds on every page, and after a reload. */
export function useRange() {
  const [id, setId] = useState(() => localStorage.getItem('range'));
  const range = RANGES.find((each) => each.id === id) ?? RANGES[0];
  const choose = (next: string): void => {
    localStorage.setItem('range', next);
    setId(next);
  };
  const picker = (
    <select
      class="push"
      aria-label="Time range"
      value={range.id}
      onChange={(event) => choose(event.currentTarget.value)}
    >
      {RANGES.map((each) => (
        <option key={each.id} value={each.id}>
          Last {each.label}
        </option>
      ))}
    </select>
  );
  return { range, picker };
}
