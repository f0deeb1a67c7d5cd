import type { networkPage, Report } from '@bad-ips/gatherer/api/dashboard';
import { useState } from 'preact/hooks';
import { Badge, Card, Live, Meter, number, Orders, Table, When } from '../parts.tsx';

const FIRST = 10;

export function Networks() {
  const [all, showAll] = useState(false);
  return (
    <>
      <h1>Networks</h1>
      <Live<ReturnType<typeof networkPage>> path="networks">
        {({ networks }) => (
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
                    {Math.round(badness)} of {Math.round(threshold)}
                  </span>
                ),
                Why: ({ reasons }) => reasons.join('; '),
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
