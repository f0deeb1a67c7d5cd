import type { networkPage } from '@bad-ips/gatherer/http/queries';
import type { Report } from '@bad-ips/gatherer/reports/model';
import { Card, Live, number, Orders, Table, When } from '../parts.tsx';

export function Networks() {
  return (
    <>
      <h1>Networks</h1>
      <Live<ReturnType<typeof networkPage>> path="networks">
        {({ blocked, allowed }) => (
          <>
            <Card title="Blocked networks">
              <Table rows={blocked} keyOf={({ target }) => target} empty="No network is blocked." columns={{
                Network: ({ target }) => target,
                Why: ({ reason }) => reason,
                How: ({ drop }) => (drop ? 'dropped in the firewall' : 'HTTP 403'),
                Ends: ({ until }) => <When at={until} />,
                Decide: ({ target }) => <Orders target={target} names={['unblock', 'allow']} />,
              }} />
            </Card>
            <Card title="Allow list">
              <Table rows={allowed} keyOf={({ target }) => target} empty="The fleet's allow list is empty." columns={{
                Target: ({ target }) => target,
                Why: ({ reason }) => reason,
                Ends: ({ until }) => <When at={until} />,
                Decide: ({ target }) => <Orders target={target} names={['disallow']} />,
              }} />
            </Card>
          </>
        )}
      </Live>
      <Live<Report> path="report?country=1">
        {({ networks = [] }) => (
          <Card title="Where blocked addresses are">
            <Table rows={networks} empty="Nothing is blocked." columns={{
              AS: ({ code }) => <a href={`#/blocks/${code}`}>{code}</a>,
              Name: ({ name }) => name,
              Addresses: ({ addresses }) => number(addresses),
              Share: ({ percent }) => `${percent}%`,
            }} />
          </Card>
        )}
      </Live>
    </>
  );
}
