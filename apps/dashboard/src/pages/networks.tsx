import type { networkPage } from '@bad-ips/gatherer/http/queries';
import type { Report } from '@bad-ips/gatherer/reports/model';
import { Badge, Card, Live, number, Orders, Table, When } from '../parts.tsx';

export function Networks() {
  return (
    <>
      <h1>Networks</h1>
      <Live<ReturnType<typeof networkPage>> path="networks">
        {({ networks, allowed }) => (
          <>
            <Card title="Networks by badness">
              <Table
                rows={networks}
                keyOf={({ network }) => network}
                empty="No network misbehaves."
                columns={{
                  Network: ({ network, name }) => `${network} ${name ?? ''}`,
                  State: ({ blocked, dropped }) => (
                    <Badge tone={blocked ? 'red' : undefined}>
                      {blocked ? (dropped ? 'dropped' : 'HTTP 403') : 'watched'}
                    </Badge>
                  ),
                  Badness: ({ badness, threshold }) => `${Math.round(badness)} of ${Math.round(threshold)}`,
                  Why: ({ reasons }) => reasons.join('; '),
                  Ends: ({ blocked, until }) => blocked && <When at={until} />,
                  Decide: ({ network, blocked }) => (
                    <Orders target={network} names={blocked ? ['unblock', 'allow'] : ['allow']} />
                  ),
                }}
              />
            </Card>
            <Card title="Allow list">
              <Table
                rows={allowed}
                keyOf={({ target }) => target}
                empty="The fleet's allow list is empty."
                columns={{
                  Target: ({ target }) => target,
                  Why: ({ reason }) => reason,
                  Ends: ({ until }) => <When at={until} />,
                  Decide: ({ target }) => <Orders target={target} names={['disallow']} />,
                }}
              />
            </Card>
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
