import type { VNode } from 'preact';
import type { OrderShape, SessionShape } from '../../control/shapes.js';
import { query } from '../api.js';
import { useLive } from '../live.js';
import { Form, Select } from '../parts/form.js';
import { Badge, Panel, type ViewProps } from '../parts/layout.js';
import { Table } from '../parts/table.js';
import { choose } from '../place.js';
import { nameOf, sizeOf } from '../words.js';
import { OrderDetail } from './order-detail.js';

/** No CompID starts with a space. */
const WITH_HOUSE = ' all';

export function Orders({ params }: ViewProps): VNode {
  const { session = '', id } = params;
  const named = session === WITH_HOUSE ? '' : session;
  const orders = useLive<OrderShape[]>(
    `orders?${query({ limit: 200, session: named, house: String(session === WITH_HOUSE) })}`,
  ).value;
  const sessions = useLive<SessionShape[]>('sessions', 2000).value ?? [];
  const tools = (
    <>
      <Select
        label="Session"
        name="session"
        value={session}
        onChange={(value) => choose({ session: value })}
        options={[['', 'All'], [WITH_HOUSE, 'All, and the house'], ...sessions.map(({ compId }) => compId)]}
      />
      <Form label="Find an order" onSubmit={(values) => choose({ id: values.id })}>
        <label>
          <span>ClOrdID or OrderID</span>
          <input type="search" name="id" size={14} />
        </label>
        <button>Find</button>
      </Form>
    </>
  );
  return (
    <div class="split">
      <Panel title="Orders" tools={tools}>
        <Table
          rows={orders}
          keyOf={({ orderId }) => orderId}
          chosen={orders?.find(({ orderId, clOrdId }) => id === orderId || id === clOrdId)?.orderId}
          onChoose={(key) => choose({ id: key })}
          empty={
            <>
              No order yet. Send one, such as <code>35=D|11=1|55=XYZ|54=1|38=100|40=1</code>. To see why one was
              rejected, find it by its ClOrdID.
            </>
          }
          columns={[
            ['Session', (order) => order.session],
            ['ClOrdID', ({ clOrdId }) => clOrdId],
            ['Side', ({ side }) => <span class={side}>{side}</span>],
            ['Instrument', ({ instrument }) => nameOf(instrument), 'wide'],
            ['Price', ({ price }) => price ?? 'market', 'number'],
            ['Qty', ({ orderQty }) => sizeOf(orderQty), 'number'],
            ['Filled', ({ cumQty }) => sizeOf(cumQty), 'number'],
            ['Status', ({ status }) => <Badge state={status} />],
          ]}
        />
      </Panel>
      <OrderDetail key={id} id={id} session={named} />
    </div>
  );
}
