import { describeNotice } from '@bad-ips/core/protocol/notice';
import { printable } from '@bad-ips/core/text/printable';
import type { Report } from '@bad-ips/gatherer/api/dashboard';
import { type Activity, Bars, Columns, HeatMap } from './charts.tsx';
import { Card, number, Prose, Table, Target, When } from './parts.tsx';
import type { Range } from './range.tsx';

/** The cards that the overview and a hunter's page share. */

interface Props {
  activity: Activity;
  range: Range;
}

export function Notices({ notices }: Pick<Report, 'notices'>) {
  if (notices.length === 0) return null;
  return (
    <Card title="Users who may need help" tone="orange">
      <dl class="notices">
        {notices.map((notice) => [
          <dt key="target">
            <Target target={notice.target} />
          </dt>,
          <dd key="text">{printable(describeNotice(notice))}</dd>,
        ])}
      </dl>
    </Card>
  );
}

export function Campaigns({ activity: { campaigns }, range }: Props) {
  if (campaigns.length === 0) return null;
  return (
    <Card title={`Campaigns, last ${range.label}`} tone="red">
      <Table
        rows={campaigns}
        empty=""
        columns={{
          Service: ({ service }) => service,
          Addresses: ({ addresses }) => number(addresses),
          Accounts: ({ accounts }) => <Prose text={accounts.join(', ') || 'no name is logged'} />,
          Hunters: ({ hunters }) => (hunters.length > 5 ? `${hunters.length} hunters` : hunters.join(', ')),
          First: ({ since }) => <When at={since} />,
          Latest: ({ at }) => <When at={at} />,
          'Newest members': ({ latest }) => (
            <span class="list">
              {latest.map((target) => (
                <Target key={target} target={target} />
              ))}
            </span>
          ),
        }}
      />
    </Card>
  );
}

export function Timelines({ activity, range }: Props) {
  return (
    <div class="columns">
      <Card title={`Blocks per ${{ 1: 'hour', 6: 'six hours', 24: 'day' }[range.hours]}, last ${range.label}`}>
        <Columns activity={activity} range={range} />
      </Card>
      <Card title={`Blocks by weekday and hour, last ${range.id === '24h' ? '7 days' : range.label}`}>
        <HeatMap activity={activity} />
      </Card>
    </div>
  );
}

export function Services({ activity, range }: Props) {
  return (
    <Card title={`Blocks by service, last ${range.label}`}>
      <Bars
        counts={activity.services.filter(({ count }) => count > 0).map((each) => ({ ...each, search: each.name }))}
      />
    </Card>
  );
}
