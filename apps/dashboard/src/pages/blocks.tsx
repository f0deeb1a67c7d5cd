import { parsePrefix } from '@bad-ips/core/net/prefix';
import type { blockPage } from '@bad-ips/gatherer/api/dashboard';
import { useState } from 'preact/hooks';
import { Badge, Card, counted, HunterLink, Live, number, Orders, Prose, Table, Target, When } from '../parts.tsx';

const VIEWS = {
  all: 'In force',
  fleet: 'On the fleet',
  local: "Hunters' own",
  observed: 'Only observed',
  ended: 'Ended',
};

export function BlockList({ view, search = '', hunter }: { view: string; search?: string; hunter?: string }) {
  // A new search starts on its first page, while the old rows stay until the new ones come.
  const query = `${view} ${search}`;
  const [turned, turn] = useState({ query, page: 1 });
  const page = turned.query === query ? turned.page : 1;
  const setPage = (next: number): void => turn({ query, page: next });
  return (
    <Live<ReturnType<typeof blockPage>>
      path={`blocks?${new URLSearchParams({ view, search, page: `${page}`, ...(hunter && { hunter }) })}`}
    >
      {({ blocks, total, pages }) => (
        <>
          <Card>
            <Table
              rows={blocks}
              keyOf={({ target, hunter, at }) => `${target} ${hunter} ${at}`}
              empty={view === 'flagged' ? 'Nothing waits for you.' : 'No block matches.'}
              columns={{
                Address: ({ target }) => <Target target={target} />,
                ...(!hunter && {
                  Where: ({ hunter: name }: { hunter: string | null }) =>
                    name ? (
                      <span class="whole">
                        {view === 'observed' ? 'observed' : 'only'} on <HunterLink name={name} />
                      </span>
                    ) : (
                      'fleet'
                    ),
                }),
                Ports: ({ scope, service }) => (
                  <span class="whole">{scope === 'service' ? `${service} only` : 'all'}</span>
                ),
                ...(!hunter && {
                  Confidence: ({ confidence, flagged }: { confidence: number | null; flagged: number }) =>
                    confidence !== null && (
                      <Badge tone={flagged ? 'orange' : 'red'}>
                        {confidence}
                        {flagged ? ' flagged' : ''}
                      </Badge>
                    ),
                }),
                Service: ({ service }) => service,
                Why: ({ reason }) => <Prose text={reason} />,
                Origin: ({ countryCode, asn }) => (
                  <span class="whole">{[countryCode, asn && `AS${asn}`].filter(Boolean).join(' ')}</span>
                ),
                Began: ({ at }) => <When at={at} />,
                Ends: ({ until }) => <When at={until} />,
                ...(view === 'flagged' && {
                  Decide: ({ target }: { target: string }) => (
                    <Orders target={target} names={['confirm', 'unblock', 'allow']} />
                  ),
                }),
              }}
            />
          </Card>
          <div class="row">
            <span class="muted">
              {counted(total, 'block')}, page {page} of {number(pages)}
            </span>
            <button type="button" class="push" disabled={page <= 1} onClick={() => setPage(page - 1)}>
              Previous
            </button>
            <button type="button" disabled={page >= pages} onClick={() => setPage(page + 1)}>
              Next
            </button>
          </div>
        </>
      )}
    </Live>
  );
}

export function Blocks({ subject }: { subject: string }) {
  const [search, setSearch] = useState(subject);
  const [view, setView] = useState('all');
  return (
    <>
      <div class="row">
        <h1>Blocks</h1>
        <input
          class="push"
          id="search"
          type="search"
          aria-label="Search"
          placeholder="Address, AS, country, service, reason"
          value={search}
          onInput={(event) => setSearch(event.currentTarget.value)}
        />
        <select aria-label="Which blocks" onChange={(event) => setView(event.currentTarget.value)}>
          {Object.entries(VIEWS).map(([value, label]) => (
            <option key={value} value={value}>
              {label}
            </option>
          ))}
        </select>
      </div>
      {parsePrefix(search.trim()) && <a href={`#/address/${search.trim()}`}>All that is known about {search}</a>}
      <BlockList view={view} search={search} />
    </>
  );
}

export function Review() {
  return (
    <>
      <h1>Review</h1>
      <span class="muted">
        These blocks have a warning flag: they are in force, but end early unless you confirm them. A block of one
        service's ports needs no review: it stays on its host, and ends by itself.
      </span>
      <BlockList view="flagged" />
    </>
  );
}
