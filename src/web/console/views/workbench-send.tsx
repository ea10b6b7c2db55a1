import type { VNode } from 'preact';
import type { SessionShape } from '../../../venue/control/shapes.js';
import type { WorkbenchShape } from '../../../venue/control/tool-shapes.js';
import { query } from '../api.js';
import { useKept } from '../job.js';
import { act, useLive } from '../live.js';
import { useMessages } from '../message-page.js';
import { Button, Form, Input, Select, TextArea, type Values } from '../parts/form.js';
import { Badge, Empty, Panel, type ViewProps } from '../parts/layout.js';
import { MESSAGE_COLUMNS, MessageDetail } from '../parts/message.js';
import { Table } from '../parts/table.js';
import { choose } from '../place.js';

const SHOWN_MESSAGES = 100;
const EXAMPLE = 'MsgType=NewOrderSingle|ClOrdID=raw-1|Symbol=XYZ|Side=Buy|OrderQty=100|OrdType=Market';

/** Writes the form's order as raw FIX. An order with no price is a market order. */
function orderText({ clOrdId, symbol, side, qty, price, timeInForce, account }: Values): string {
  const fields = [
    [35, 'D'],
    [11, clOrdId ?? `W${Date.now().toString(36).toUpperCase()}`],
    [1, account],
    [55, symbol],
    [54, side],
    [38, qty?.replace(/,(?=\d{3}\b)/g, '')],
    [40, price ? '2' : '1'],
    [44, price],
    [59, timeInForce],
  ] as const;
  const escape = (value: string): string => value.replace(/[|\\<$]/g, '\\$&').replaceAll('^', '\\x5e');
  return fields.flatMap(([tag, value]) => (value === undefined ? [] : `${tag}=${escape(value)}`)).join('|');
}

export function WorkbenchSend({ params }: ViewProps): VNode {
  const sessions = useLive<SessionShape[]>('sessions').value;
  const own = useLive<WorkbenchShape>('workbench').value?.sessions ?? [];
  const compId =
    params.session ?? own[0] ?? (sessions?.find(({ loggedOn }) => !loggedOn) ?? sessions?.[0])?.compId ?? '';
  const isOn = own.includes(compId);
  const messages = useMessages(query({ session: compId }), SHOWN_MESSAGES).value?.messages;
  const [raw, setRaw] = useKept('raw', EXAMPLE);
  const send = (message: string, standard?: boolean): void =>
    act('Sent.', 'POST', 'workbench/send', { compId, message, standard });
  const exchangeName = sessions?.find((each) => each.compId === compId)?.exchangeName;
  const logOnOrOut = (): void => {
    choose({ session: compId });
    act(`Logged ${isOn ? 'out' : 'on'} as ${compId}.`, 'POST', `workbench/${isOn ? 'logout' : 'logon'}`, { compId });
  };
  const tools = (
    <>
      <Select
        label="Session"
        name="session"
        value={compId}
        onChange={(session) => choose({ session, id: undefined })}
        options={sessions?.map((each) => each.compId) ?? []}
      />
      <Badge state={isOn ? 'loggedOn' : 'loggedOut'} />
      <Button isPrimary={!isOn} onClick={logOnOrOut}>
        {isOn ? 'Log out' : 'Log on'}
      </Button>
    </>
  );
  if (sessions?.length === 0)
    return (
      <Panel title="FIX client">
        <Empty>
          The venue has no session yet. Add one under <a href="#sessions">Sessions</a>.
        </Empty>
      </Panel>
    );
  return (
    <div class="split">
      <div class="stack">
        <Panel title="FIX client" tools={tools} fits>
          {isOn ? (
            <>
              <OrderForm
                onSubmit={(values) => {
                  const message = orderText(values);
                  if (!exchangeName) setRaw(message);
                  send(message, true);
                }}
              />
              <Form label="Raw FIX" onSubmit={() => send(raw)}>
                <TextArea label="Message" value={raw} onInput={setRaw} rows={2} />
                <button>Send message</button>
                <span class="dim">
                  {exchangeName
                    ? `Use the tags or names of ${exchangeName}. The standard header and the trailer are added for you.`
                    : 'Use tags or names. The header, the trailer and TransactTime are added for you.'}
                </span>
              </Form>
            </>
          ) : (
            <p class="hint">
              Log on to send orders without a FIX engine of your own. This uses up the session's sequence numbers, so
              choose a session that your OMS does not use.
            </p>
          )}
        </Panel>
        <Panel title="Messages">
          <Table
            rows={messages}
            keyOf={({ id }) => String(id)}
            classOf={({ isReject }) => (isReject ? 'reject' : undefined)}
            chosen={params.id}
            onChoose={(id) => choose({ id })}
            empty="What you send, and what the venue answers, appears here."
            columns={MESSAGE_COLUMNS.filter(([heading]) => heading !== 'Time')}
          />
        </Panel>
      </div>
      <MessageDetail id={params.id ?? messages?.[0]?.id.toString()} />
    </div>
  );
}

function OrderForm({ onSubmit }: { onSubmit: (values: Values) => void }): VNode {
  return (
    <Form label="Order" onSubmit={onSubmit}>
      <Select
        label="Side"
        name="side"
        options={[
          ['1', 'Buy'],
          ['2', 'Sell'],
          ['5', 'Sell short'],
        ]}
      />
      <Input label="Quantity" name="qty" start={100} />
      <Input label="Symbol" name="symbol" start="XYZ" size={10} />
      <Input label="Price" name="price" hint="market" />
      <Select
        label="Time in force"
        name="timeInForce"
        options={[
          ['0', 'Day'],
          ['1', 'GTC'],
          ['3', 'IOC'],
          ['4', 'FOK'],
        ]}
      />
      <Input label="Account" name="account" />
      <Input label="ClOrdID" name="clOrdId" hint="automatic" size={8} />
      <button class="primary">Send order</button>
    </Form>
  );
}
