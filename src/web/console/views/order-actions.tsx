import type { VNode } from 'preact';
import type { BookShape, LevelShape, OrderShape } from '../../../venue/control/shapes.js';
import { url } from '../api.js';
import { act, useLive } from '../live.js';
import { type ActionField, ActionForm, type Actions } from '../parts/action-form.js';
import { Button, Form, Input } from '../parts/form.js';
import { HouseOrderForm } from '../parts/house-order-form.js';
import { Panel } from '../parts/layout.js';
import { sizeOf } from '../words.js';

const BY_ORDER_ID = { byOrderId: true };
const TERMS: ActionField[] = [
  ['qty', 'Quantity'],
  ['price', 'Price'],
];
const ALWAYS: Actions = { status: ['send a status report'] };
const WHILE_OPEN: Actions = {
  restate: ['restate it', ...TERMS],
  replace: ['replace it', ...TERMS],
  suspend: ['suspend it'],
  stop: ['stop it at a price', ...TERMS],
  resume: ['resume it'],
  ...ALWAYS,
};
const ONCE_ENDED: Actions = { 'late-fill': ['report a late fill', ...TERMS], ...ALWAYS };

/** What a tester can do to an order, acting as the venue. */
export function OrderActions({ order }: { order: OrderShape }): VNode {
  if (order.leavesQty > 0) return <OpenOrderActions order={order} />;
  const actions = order.status === 'filled' ? ALWAYS : ONCE_ENDED;
  return (
    <Panel title="As the venue" fits>
      <ActionForm label="Order action" actions={actions} path={url`orders/${order.orderId}`} fixed={BY_ORDER_ID} />
    </Panel>
  );
}

function OpenOrderActions({ order }: { order: OrderShape }): VNode {
  const { orderId, instrument, side, leavesQty, price } = order;
  const path = url`orders/${orderId}`;
  const book = useLive<BookShape>(instrument.legs ? undefined : url`books/${instrument.symbol}?levels=100`).value;
  const isReached = (level: LevelShape): boolean =>
    (side === 'buy' ? 1 : -1) * (Number(level.price) - Number(price ?? NaN)) >= 0;
  const shown =
    (side === 'buy' ? book?.bids : book?.asks)?.filter(isReached).reduce((sum, { qty }) => sum + qty, 0) ?? 0;
  return (
    <>
      <Panel title="As the venue" fits>
        <Form
          label="Fill"
          onSubmit={(fill) => act(`Filled ${orderId}.`, 'POST', `${path}/fill`, { ...fill, ...BY_ORDER_ID })}
        >
          <Input label="Quantity" name="qty" start={leavesQty} />
          <Input label="Price" name="price" start={price} />
          <button>Fill</button>
          <span class="spacer" />
          <Button onClick={() => act(`Cancelled ${orderId}.`, 'POST', `${path}/cancel`, BY_ORDER_ID)}>
            Cancel order
          </Button>
        </Form>
        <ActionForm label="Order action" actions={WHILE_OPEN} path={path} fixed={BY_ORDER_ID} />
      </Panel>
      <Panel
        title="Trade against it"
        tools={
          <span class="dim">
            {shown > leavesQty
              ? `with the ${sizeOf(shown - leavesQty)} that others show at its price or better`
              : 'through the book, so priority applies'}
          </span>
        }
        fits
      >
        <HouseOrderForm
          instrument={instrument}
          sides={[side === 'buy' ? 'sell' : 'buy']}
          qty={Math.max(shown, leavesQty)}
          price={price}
        />
      </Panel>
    </>
  );
}
