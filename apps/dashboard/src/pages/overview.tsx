import { describeNotice } from '@bad-ips/core/protocol/notice';
import { printable } from '@bad-ips/core/text/printable';
import type { Report, Share } from '@bad-ips/gatherer/api/dashboard';
import { download } from '../api.ts';
import { Bars, Columns, HeatMap } from '../charts.tsx';
import { Card, Live, number, Target } from '../parts.tsx';
import { HunterTable } from './hunters.tsx';

function Tile({
  label,
  value,
  note,
  page,
  urgent,
}: Record<'label' | 'value' | 'note' | 'page', string> & { urgent?: boolean }) {
  return (
    <a class={urgent ? 'card orange' : 'card'} href={`#/${page}`}>
      {label}
      <span class="big">{value}</span>
      <span class="muted">{note}</span>
    </a>
  );
}

const ranked = (shares: Share[] = []) =>
  shares.map(({ code, name, addresses }) => ({ name: name || code, count: addresses, search: code }));

function Notices({ notices }: Pick<Report, 'notices'>) {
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

function Figures({ report }: { report: Report }) {
  const { totals, recent, hunters, notices, trends, countries, networks, paused } = report;
  const reporting = hunters.filter(({ silent }) => !silent).length;
  const troubled = hunters.filter(({ warnings }) => warnings.length).length;
  return (
    <>
      {paused && (
        <Card tone="orange">
          The fleet is paused and enforces nothing. Run <code>bad_ips resume</code>.
        </Card>
      )}
      <div class="tiles">
        <Tile
          page="blocks"
          label="Blocked now"
          value={number(totals.uniqueAddresses)}
          note={`${number(totals.fleetBlocks)} fleet-wide`}
        />
        <Tile
          page="blocks"
          label="New in 24 hours"
          value={number(recent.added)}
          note={`${number(recent.expired)} expired`}
        />
        <Tile
          page="review"
          urgent={totals.flagged > 0}
          label="To review"
          value={number(totals.flagged)}
          note="with a warning flag"
        />
        <Tile
          page="hunters"
          urgent={troubled > 0}
          label="Hunters reporting"
          value={`${reporting} of ${hunters.length}`}
          note={troubled ? `${troubled} to look at` : 'no warnings'}
        />
      </div>
      <Notices notices={notices} />
      <div class="columns">
        <Card title="Blocks per hour (UTC)">
          <Columns counts={trends?.hours ?? []} />
        </Card>
        <Card title="Peak attack times, last 7 days (UTC)">
          <HeatMap rows={trends?.heatMap ?? []} />
        </Card>
      </div>
      <div class="columns">
        <Card title="Services, last 7 days">
          <Bars counts={(trends?.services ?? []).map((each) => ({ ...each, search: each.name }))} />
        </Card>
        <Card title="Blocked addresses by country">
          <Bars counts={ranked(countries)} />
        </Card>
        <Card title="Blocked addresses by AS">
          <Bars counts={ranked(networks)} />
        </Card>
      </div>
      <Card title="Hunters">
        <HunterTable hunters={hunters} />
      </Card>
    </>
  );
}

export function Overview() {
  return (
    <>
      <div class="row">
        <h1>Overview</h1>
        <div class="row push">
          <span class="muted">Export</span>
          {['csv', 'json', 'html'].map((format) => (
            <button key={format} type="button" onClick={() => void download(format)}>
              {format.toUpperCase()}
            </button>
          ))}
        </div>
      </div>
      <Live<Report> path="report?country=1&trends=1">{(report) => <Figures report={report} />}</Live>
    </>
  );
}
