import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { FaultsShape, SessionShape } from '../../../venue/control/shapes.js';
import { url } from '../api.js';
import { act, useLive } from '../live.js';
import { type ActionField, ActionInput, type Actions } from '../parts/action-form.js';
import { Button, Form, Input, Select } from '../parts/form.js';
import { Empty, Panel } from '../parts/layout.js';
import { Table } from '../parts/table.js';

const MS: ActionField = ['ms', 'Milliseconds'];
const QTY: ActionField = ['qty', 'Quantity'];
const NUMBERS: ActionField = ['numbers', 'Numbers'];
const REASON: ActionField = ['reason', 'Reason code'];

const KINDS: Actions = {
  drop: ['lose a message to the client'],
  withhold: ['never send a message'],
  delay: ['send it late', MS],
  duplicate: ['send it again, as a PossDup'],
  repeat: ['send it again, unmarked'],
  possResend: ['send it again, as a PossResend'],
  garble: ['damage a byte of it'],
  fragment: ['send it in pieces'],
  cut: ['cut the line'],
  skip: ['leave a gap in the sequence', NUMBERS],
  silence: ['go silent', MS],
  edit: ['change its fields', ['set', 'Set', '44=10.05'], ['add', 'Add', '9999=x'], ['remove', 'Remove', '6|151']],
  ignore: ["lose a client's message"],
  stall: ['stop reading', MS],
  demandResend: ['ask for a resend', NUMBERS],
  refuseLogon: ['refuse a Logon'],
  logonTooLow: ['refuse a Logon for its sequence number', NUMBERS],
  throttle: ['refuse requests as too many', ['perSecond', 'Per second']],
  hold: ['keep a request waiting', MS],
  reject: ['reject a request', REASON],
  sessionReject: ['answer a request with a session Reject', REASON, ['tag', 'Tag']],
  businessReject: ['answer a request with a BusinessMessageReject', REASON],
  fill: ['fill a new order', QTY],
  cancel: ['cancel a new order'],
  fillFirst: ['fill before a cancel or replace', QTY],
};

export function Faults(): VNode {
  const sessions = useLive<SessionShape[]>('sessions').value;
  const [chosen, setChosen] = useState<string>();
  const [kind, setKind] = useState('drop');
  const compId = chosen ?? (sessions?.find(({ loggedOn }) => loggedOn) ?? sessions?.[0])?.compId;
  const path = compId && url`sessions/${compId}/faults`;
  const armed = useLive<FaultsShape>(path).value;
  const [, ...extras] = KINDS[kind] ?? [];
  if (!sessions || !path)
    return <Panel title="Faults">{sessions && <Empty>A fault needs a session. Log on first.</Empty>}</Panel>;
  const compIds = sessions.map((each) => each.compId);
  const choice = <Select label="Session" name="session" value={compId} onChange={setChosen} options={compIds} />;
  const clear = <Button onClick={() => act(`Cleared the faults of ${compId}.`, 'DELETE', path)}>Clear</Button>;
  return (
    <Panel title="Faults" tools={choice} actions={clear} fits>
      <Form label="Fault" onSubmit={(fault) => act(`Set the fault ${kind} for ${compId}.`, 'POST', path, fault)}>
        <Select
          label="Kind"
          name="kind"
          value={kind}
          onChange={setKind}
          options={Object.entries(KINDS).map(([name, [text]]) => [name, `${name}: ${text}`] as const)}
        />
        <Input label="Match" name="match" hint="ExecType=Trade" size={16} />
        <Input label="Times" name="count" hint="1" size={3} />
        {extras.map((field) => (
          <ActionInput key={field[0]} field={field} />
        ))}
        <button>Set fault</button>
      </Form>
      {armed && armed.heldRequests > 0 && <p class="hint">Requests held: {armed.heldRequests}. Clear serves them.</p>}
      <Table
        rows={armed?.faults}
        empty="No fault waits. Set one, then send an order and watch your OMS recover."
        columns={[
          ['Waiting', (fault) => fault.kind],
          ['Match', ({ match }) => match ?? 'the next message', 'wide'],
          ['Times', ({ count }) => count ?? 'always', 'number'],
        ]}
      />
    </Panel>
  );
}
