import type { HunterSummary, Report } from '@bad-ips/gatherer/api/dashboard';
import { Campaigns, Notices, Services, Timelines } from '../activity.tsx';
import type { Activity } from '../charts.tsx';
import { Badge, Card, Live, number, Prose, Table } from '../parts.tsx';
import { type Range, useRange } from '../range.tsx';
import { BlockList } from './blocks.tsx';
import { HunterTable } from './hunters.tsx';

function Sources({ status }: Pick<HunterSummary, 'status'>) {
  return (
    <Card title="Sources">
      <Table
        rows={status?.sources ?? []}
        empty="It has reported none."
        columns={{
          Source: ({ source }) => <Prose text={source} />,
          Lines: ({ lines }) => number(lines),
          Recognised: ({ recognised }) => number(recognised),
          State: ({ error }) => (error ? <Prose text={error} /> : <Badge tone="green">read</Badge>),
        }}
      />
    </Card>
  );
}

function Details({ report, name, range }: { report: Report; name: string; range: Range }) {
  const hunter = report.hunters.find((each) => each.name === name);
  if (!hunter) return <Card>No hunter of this name is enrolled.</Card>;
  return (
    <>
      <Card>
        <HunterTable hunters={[hunter]} full />
      </Card>
      <Notices notices={report.notices.filter((notice) => notice.hunter === name)} />
      <Live<Activity> key={range.id} path={`activity?${new URLSearchParams({ range: range.id, hunter: name })}`}>
        {(activity) => (
          <>
            <Campaigns activity={activity} range={range} />
            <Timelines activity={activity} range={range} />
            <div class="columns">
              <Services activity={activity} range={range} />
              <Sources status={hunter.status} />
            </div>
          </>
        )}
      </Live>
      <h2>Its own blocks in force</h2>
      <BlockList view="local" hunter={name} />
    </>
  );
}

export function Hunter({ subject }: { subject: string }) {
  const { range, picker } = useRange();
  return (
    <>
      <div class="row">
        <h1>{subject}</h1>
        {picker}
      </div>
      <Live<Report> path="report">{(report) => <Details report={report} name={subject} range={range} />}</Live>
    </>
  );
}
