import { headlineOf, sentencesOf } from '@bad-ips/core/protocol/why';
import { printable } from '@bad-ips/core/text/printable';
import type { addressPage } from '@bad-ips/gatherer/api/dashboard';
import { Badge, Card, HunterLink, Live, Meter, Orders, Table, type Tone, When } from '../parts.tsx';
import { DecisionCard } from './audit.tsx';

type Page = ReturnType<typeof addressPage>;
const TONES: Record<string, Tone> = { malicious: 'red', potentially_legitimate: 'orange', unlisted: 'green' };

function BadAsnCard({ card }: { card: Page['badAsn'] }) {
  if (!card)
    return (
      <Card title="Bad-ASN check">
        <p class="muted">No AS is known for this address.</p>
      </Card>
    );
  const tone = TONES[card.status];
  return (
    <Card title="Bad-ASN check" tone={tone}>
      <dl>
        <dt>Status</dt>
        <dd>
          <Badge tone={tone}>{card.status.replace('_', ' ')}</Badge>
        </dd>
        <dt>Risk score</dt>
        <dd>
          <Meter share={(card.risk_score ?? 0) / 100} tone={tone} />
          <Badge tone={tone}>{card.risk_score ?? 0} of 100</Badge>
        </dd>
        <dt>AS</dt>
        <dd>
          <a href={`#/blocks/AS${card.asn}`}>AS{card.asn}</a> {printable(card.asn_org_name ?? '')}
        </dd>
        <dt>Source</dt>
        <dd>{printable(card.source ?? 'none')}</dd>
        <dt>Details</dt>
        <dd>{printable(card.details)}</dd>
      </dl>
    </Card>
  );
}

function LifeCycle({ page }: { page: Page }) {
  const { firstSeen, propagated } = page;
  return (
    <Card title="Life cycle">
      <dl>
        <dt>Verdict</dt>
        <dd>{page.verdict ? `${page.verdict.replace('_', ' ')}, confidence ${page.confidence}` : 'not reviewed'}</dd>
        <dt>First seen</dt>
        <dd>
          <When at={firstSeen?.at} />
          {firstSeen && ` on ${firstSeen.hunter}`}
        </dd>
        <dt>Blocks</dt>
        <dd>{page.services.map(({ name, count }) => `${name} (${count})`).join(', ') || 'none by a hunter'}</dd>
        <dt>Last blocked</dt>
        <dd>
          <When at={page.lastBlocked} />
        </dd>
        <dt>Expires</dt>
        <dd>{page.expires ? <When at={page.expires} /> : 'no block is in force'}</dd>
        <dt>Origin</dt>
        <dd>{printable(page.whois ?? page.countryCode ?? 'unknown')}</dd>
        <dt>Propagated</dt>
        <dd>{propagated ? `to ${propagated.confirmed} of ${propagated.hunters} hunters` : 'no'}</dd>
      </dl>
    </Card>
  );
}

function Covers({ page }: { page: Page }) {
  const sentences = sentencesOf(page, Date.now());
  const targets = [...new Set(page.by.map(({ target }) => target))].filter((target) => target !== page.target);
  if (sentences.length === 0) return null;
  return (
    <Card title="What applies to it">
      <dl>
        {sentences.map(({ label, text }) => [<dt key="label">{label}</dt>, <dd key="text">{printable(text)}</dd>])}
      </dl>
      {targets.map((target) => (
        <div class="row" key={target}>
          <code>{target}</code>
          <Orders target={target} names={['unblock']} />
        </div>
      ))}
    </Card>
  );
}

function ordersFor({ target, flagged, by }: Page): Parameters<typeof Orders>[0]['names'] {
  const own = by.filter((cover) => cover.target === target);
  if (flagged) return ['confirm', 'unblock', 'allow'];
  if (own.length === 0) return ['block', 'allow'];
  return own.some(({ scope }) => scope === 'all') ? ['unblock', 'allow'] : ['unblock', 'block', 'allow'];
}

function Details({ page }: { page: Page }) {
  const { address, blocked, flagged, allowed } = page;
  const isNarrow = page.by.every(({ scope }) => scope === 'service');
  return (
    <>
      <div class="row">
        <h1>{address}</h1>
        <Badge tone={blocked ? (flagged || isNarrow ? 'orange' : 'red') : 'green'}>{headlineOf(page)}</Badge>
        <span class="push" />
        {!allowed && <Orders target={address} names={ordersFor(page)} />}
      </div>
      <span class="muted">{printable(allowed ? `Never blocked: ${allowed}` : (page.reason ?? ''))}</span>
      <Covers page={page} />
      <div class="columns">
        <LifeCycle page={page} />
        <BadAsnCard card={page.badAsn} />
      </div>
      <Card title="Why">
        {page.factors.length === 0 && <p class="muted">It has not been reviewed.</p>}
        <dl>
          {page.factors.map(({ points, detail }) => [
            <dt key="points">
              <Badge tone={points > 0 ? 'red' : points < 0 ? 'green' : undefined}>
                {points > 0 ? `+${points}` : points}
              </Badge>
            </dt>,
            <dd key="detail">{printable(detail)}</dd>,
          ])}
        </dl>
      </Card>
      <Card title="Evidence">
        <Table
          rows={page.evidence}
          empty="No hunter has reported it."
          columns={{
            When: ({ at }) => <When at={at} />,
            Hunter: ({ hunter }) => <HunterLink name={hunter} />,
            Rule: ({ rule }) => <span class="whole">{rule}</span>,
            'Log line': ({ line }) => <code>{printable(line)}</code>,
          }}
        />
      </Card>
      <DecisionCard decisions={page.decisions} />
    </>
  );
}

export function Address({ subject }: { subject: string }) {
  return (
    <Live<Page> path={`address?${new URLSearchParams({ target: subject })}`}>{(page) => <Details page={page} />}</Live>
  );
}
