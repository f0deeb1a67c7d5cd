import { formatDuration, isForEver } from '@bad-ips/core/text/duration';
import { printable } from '@bad-ips/core/text/printable';
import type { ComponentChildren } from 'preact';
import { ORDERS, order, useLive } from './api.ts';
import { dayAndClock, inFull } from './time.ts';

export type Tone = 'red' | 'orange' | 'green';
export const number = (value: number): string => value.toLocaleString('en-US');
export const counted = (count: number, noun: string): string => `${number(count)} ${noun}${count === 1 ? '' : 's'}`;

export function Live<Data>({ path, children }: { path: string; children: (data: Data) => ComponentChildren }) {
  const { data, error } = useLive<Data>(path);
  return (
    <>
      {error && (
        <div class="card red" role="alert">
          {error}
        </div>
      )}
      {data ? children(data) : !error && <p class="muted">Loading…</p>}
    </>
  );
}

export function Card({ title, tone, children }: { title?: string; tone?: Tone; children: ComponentChildren }) {
  return (
    <section class={`card ${tone ?? ''}`}>
      {title && <h2>{title}</h2>}
      {children}
    </section>
  );
}

export function Badge({ tone, children }: { tone?: Tone; children: ComponentChildren }) {
  return <span class={`badge ${tone ?? ''}`}>{children}</span>;
}

export function When({ at }: { at: number | null | undefined }) {
  if (!at || isForEver(at - Date.now())) return <span class="muted">never</span>;
  const ahead = at - Date.now();
  const span = formatDuration(Math.abs(ahead));
  return (
    <time title={inFull(at)}>
      {dayAndClock(at)} <small class="muted">{ahead > 1000 ? `in ${span}` : `${span} ago`}</small>
    </time>
  );
}

export function Target({ target }: { target: string }) {
  return (
    <a class="target" href={`#/address/${target}`}>
      {target}
    </a>
  );
}

export function HunterLink({ name }: { name: string }) {
  return <a href={`#/hunter/${name}`}>{name}</a>;
}

/** Long text in a table. It wraps, even where it has no spaces. */
export function Prose({ text }: { text: string }) {
  return <span class="prose">{printable(text)}</span>;
}

export function Meter({ share, tone }: { share: number; tone?: Tone }) {
  return (
    <span class={`meter ${tone ?? ''}`}>
      <i style={{ width: `${Math.min(1, share) * 100}%` }} />
    </span>
  );
}

export function Orders({ target, names }: { target: string; names: (keyof typeof ORDERS)[] }) {
  return (
    <div class="row">
      {names.map((name) => (
        <button
          key={name}
          type="button"
          class={name}
          aria-label={`${ORDERS[name][0]} ${target}`}
          onClick={() => void order(name, target)}
        >
          {ORDERS[name][0]}
        </button>
      ))}
    </div>
  );
}

interface TableProps<Row> {
  rows: Row[];
  empty: string;
  columns: Record<string, (row: Row) => ComponentChildren>;
  /** Keeps the focus on the same row's button when new rows arrive. */
  keyOf?(row: Row): string;
}

export function Table<Row>({ rows, empty, columns, keyOf }: TableProps<Row>) {
  if (rows.length === 0) return <p class="muted">{empty}</p>;
  const safe = (cell: ComponentChildren) => (typeof cell === 'string' ? printable(cell) : cell);
  return (
    <table>
      <thead>
        <tr>
          {Object.keys(columns).map((name) => (
            <th key={name}>{name}</th>
          ))}
        </tr>
      </thead>
      <tbody>
        {rows.map((row, i) => (
          <tr key={keyOf?.(row) ?? i}>
            {Object.entries(columns).map(([name, cell]) => (
              <td key={name} data-label={name}>
                {safe(cell(row))}
              </td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}
