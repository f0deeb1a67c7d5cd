import { printable } from '@bad-ips/core/text/printable';
import type { HunterSummary, Report } from '@bad-ips/gatherer/api/dashboard';
import { Badge, Card, HunterLink, Live, number, Table, Target, When } from '../parts.tsx';

function State({ hunter: { warnings, faults } }: { hunter: HunterSummary }) {
  if (warnings.length === 0) return <Badge tone="green">well</Badge>;
  return (
    <>
      {warnings.map((each) => (
        <Badge key={each} tone={each === 'under heavy attack' || each === 'dry run' ? 'orange' : 'red'}>
          {each}
        </Badge>
      ))}
      {faults.map(({ kind, detail }) => (
        <div key={kind} class="muted">
          {printable(detail)}
        </div>
      ))}
    </>
  );
}

export function HunterTable({ hunters, full }: { hunters: HunterSummary[]; full?: boolean }) {
  return (
    <Table
      rows={hunters}
      empty="No hunter yet. Add one with: bad_ips enroll NAME"
      columns={{
        Hunter: ({ name }) => <HunterLink name={name} />,
        State: (hunter) => <State hunter={hunter} />,
        'Own blocks': ({ services }) => services.map(({ name, count }) => `${name} ${number(count)}`).join(', ') || '0',
        'Last 24 hours': ({ lastDay }) => number(lastDay),
        'Latest block': ({ latest }) => latest && <Target target={latest.target} />,
        'Last seen': ({ lastSeen }) => <When at={lastSeen} />,
        ...(full && {
          Firewall: ({ status }: HunterSummary) =>
            status?.firewallError ?? (status?.firewall === 'none' ? <Badge>only watches</Badge> : status?.firewall),
          Sources: ({ status }: HunterSummary) =>
            status?.sources &&
            `${status.sources.filter(({ error }) => !error).length} of ${status.sources.length} read`,
          'Feed lag': ({ lag }: HunterSummary) => number(lag),
          Outbox: ({ status }: HunterSummary) => status?.outboxDepth,
          Version: ({ status }: HunterSummary) => status?.version,
          Policy: ({ status, policyState }: HunterSummary) => (
            <>
              {printable(status?.policy?.id ?? 'none')}{' '}
              {policyState !== 'current' && <Badge tone="orange">{policyState}</Badge>}
            </>
          ),
          'Differs in': ({ differs }: HunterSummary) => differs.join(', '),
        }),
      }}
    />
  );
}

export function Hunters() {
  return (
    <>
      <h1>Hunters</h1>
      <Live<Report> path="report">
        {({ hunters }) => (
          <Card>
            <HunterTable hunters={hunters} full />
          </Card>
        )}
      </Live>
    </>
  );
}
