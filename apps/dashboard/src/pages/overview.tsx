import type { Report, Share } from '@bad-ips/gatherer/api/dashboard';
import { Campaigns, Notices, Services, Timelines } from '../activity.tsx';
import { download } from '../api.ts';
import { type Activity, Bars } from '../charts.tsx';
import { Card, Live, number } from '../parts.tsx';
import { type Range, useRange } from '../range.tsx';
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

function Figures({ report, activity, range }: { report: Report; activity: Activity; range: Range }) {
  const { totals, hunters, notices, countries, networks, paused } = report;
  const sum = (of: 'count' | 'before'): string => number(activity.services.reduce((all, each) => all + each[of], 0));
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
          label={`New in ${range.label}`}
          value={sum('count')}
          note={`${sum('before')} in the ${range.label} before`}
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
      <Campaigns activity={activity} range={range} />
      <Timelines activity={activity} range={range} />
      <div class="columns">
        <Services activity={activity} range={range} />
        <Card title={`Addresses by country, last ${range.label}`}>
          <Bars counts={ranked(countries)} />
        </Card>
        <Card title={`Addresses by AS, last ${range.label}`}>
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
  const { range, picker } = useRange();
  return (
    <>
      <div class="row">
        <h1>Overview</h1>
        {picker}
        <div class="row">
          <span class="muted">Export</span>
          {['csv', 'json', 'html'].map((format) => (
            <button key={format} type="button" onClick={() => void download(format)}>
              {format.toUpperCase()}
            </button>
          ))}
        </div>
      </div>
      <Live<Report> key={range.id} path={`report?country=1&history=${range.id}`}>
        {(report) => (
          <Live<Activity> path={`activity?range=${range.id}`}>
            {(activity) => <Figures report={report} activity={activity} range={range} />}
          </Live>
        )}
      </Live>
    </>
  );
}
