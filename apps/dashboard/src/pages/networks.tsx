import type { networkPage, Report } from '@bad-ips/gatherer/api/dashboard';
import { useState } from 'preact/hooks';
import { Badge, Card, Live, Meter, number, Orders, Prose, Table, When } from '../parts.tsx';

type Page = ReturnType<typeof networkPage>;
const FIRST = 10;

function Crawlers({ crawlers }: Pick<Page, 'crawlers'>) {
  const some = (prefixes: string[]): string =>
    `${prefixes.slice(0, 3).join(', ')}${prefixes.length > 3 ? ` and ${number(prefixes.length - 3)} more` : ''}`;
  return (
    <Card title="Crawlers refused by name">
      <Table
        rows={crawlers}
        empty="No crawler is refused."
        columns={{
          Crawler: ({ name }) => name,
          AS: ({ asn, asName }) => asn && `AS${asn} ${asName ?? ''}`,
          'Only in': ({ prefixes }) => some(prefixes),
          Why: ({ reason }) => <Prose text={reason} />,
          Ends: ({ until }) => <When at={until} />,
        }}
      />
    </Card>
  );
}

function Sieges({ sieges }: Pick<Page, 'sieges'>) {
  return (
    <Card title="Sieges">
      <Table
        rows={sieges}
        empty="No site is under siege."
        columns={{
          Where: ({ site, path }) => `${site}${path}`,
          'Seen by': ({ hunter }) => hunter,
          Why: ({ reason }) => <Prose text={reason} />,
          Ends: ({ until }) => <When at={until} />,
        }}
      />
    </Card>
  );
}

export function Networks() {
  const [all, showAll] = useState(false);
  return (
    <>
      <h1>Networks</h1>
      <Live<Page> path="networks">
        {({ networks, crawlers, sieges }) => (
          <>
            {sieges.length > 0 && <Sieges sieges={sieges} />}
            <Card title="Networks by badness">
              <Table
                rows={all ? networks : networks.slice(0, FIRST)}
                keyOf={({ network }) => network}
                empty="No network misbehaves."
                columns={{
                  Network: ({ network, name }) => `${network} ${name ?? ''}`,
                  State: ({ blocked, dropped }) => (
                    <Badge tone={blocked ? 'red' : undefined}>
                      {blocked ? (dropped ? 'dropped' : 'HTTP 403') : 'watched'}
                    </Badge>
                  ),
                  Badness: ({ badness, threshold, blocked }) => (
                    <span class="whole">
                      <Meter share={badness / threshold} tone={blocked ? 'red' : undefined} />
                      {number(badness)} points <small class="muted">the limit is {number(Math.round(threshold))}</small>
                    </span>
                  ),
                  Why: ({ reasons }) => <Prose text={reasons.join('; ')} />,
                  Ends: ({ blocked, until }) => blocked && <When at={until} />,
                  Decide: ({ network, blocked }) => (
                    <Orders target={network} names={blocked ? ['unblock', 'allow'] : ['allow']} />
                  ),
                }}
              />
              {networks.length > FIRST && (
                <button type="button" class="more" onClick={() => showAll(!all)}>
                  {all ? 'Show fewer' : `Show all ${networks.length}`}
                </button>
              )}
            </Card>
            <Crawlers crawlers={crawlers} />
          </>
        )}
      </Live>
      <Live<Report> path="report?country=1">
        {({ networks = [] }) => (
          <Card title="Where blocked addresses are">
            <Table
              rows={networks}
              empty="Nothing is blocked."
              columns={{
                AS: ({ code }) => <a href={`#/blocks/${code}`}>{code}</a>,
                Name: ({ name }) => name,
                Addresses: ({ addresses }) => number(addresses),
                Share: ({ percent }) => `${percent}%`,
              }}
            />
          </Card>
        )}
      </Live>
    </>
  );
}
