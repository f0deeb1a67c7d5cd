import type { networkPage } from '@bad-ips/gatherer/api/dashboard';
import { order } from '../api.ts';
import { Badge, Card, Live, Orders, Table, When } from '../parts.tsx';

function AllowForm() {
  const submit = async (form: HTMLFormElement): Promise<void> => {
    const filled = [...new FormData(form)].map(([name, value]) => [name, String(value).trim() || undefined]);
    const { target = '', ...details } = Object.fromEntries(filled);
    if (await order('allow', target, details)) form.reset();
  };
  return (
    <form
      class="card row"
      onSubmit={(event) => {
        event.preventDefault();
        void submit(event.currentTarget);
      }}
    >
      <input name="target" aria-label="Address, prefix or AS" placeholder="Address, prefix or AS" required />
      <input name="reason" aria-label="Reason" placeholder="Reason" maxLength={200} />
      <input name="duration" aria-label="For how long" placeholder="For how long, such as 7d" />
      <button type="submit" class="primary">
        Allow
      </button>
    </form>
  );
}

export function Allowed() {
  return (
    <>
      <h1>Allow list</h1>
      <span class="muted">No hunter blocks these. An entry also lifts the blocks that it covers.</span>
      <AllowForm />
      <Live<ReturnType<typeof networkPage>> path="networks">
        {({ allowed }) => (
          <Card>
            <Table
              rows={allowed}
              keyOf={({ target }) => target}
              empty="The fleet's allow list is empty."
              columns={{
                Target: ({ target, automatic }) => <code>{automatic?.join(', ') ?? target}</code>,
                Why: ({ reason }) => reason,
                Ends: ({ until }) => <When at={until} />,
                Decide: ({ target, automatic }) =>
                  automatic ? <Badge>automatic</Badge> : <Orders target={target} names={['disallow']} />,
              }}
            />
          </Card>
        )}
      </Live>
    </>
  );
}
