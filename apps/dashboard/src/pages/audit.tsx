import type { auditTrail } from '@bad-ips/gatherer/api/dashboard';
import { Card, Live, Table, When } from '../parts.tsx';

type Decisions = ReturnType<typeof auditTrail>;

export function DecisionCard({ decisions }: { decisions: Decisions }) {
  return (
    <Card title="Operators' decisions">
      <Table
        rows={decisions}
        empty="None yet."
        columns={{
          When: ({ at }) => <When at={at} />,
          Who: ({ actor }) => actor,
          What: ({ action, target }) => `${action} ${target}`,
          Why: ({ reason }) => reason,
        }}
      />
    </Card>
  );
}

export function Audit() {
  return (
    <>
      <h1>Audit trail</h1>
      <Live<Decisions> path="audit">{(decisions) => <DecisionCard decisions={decisions} />}</Live>
    </>
  );
}
