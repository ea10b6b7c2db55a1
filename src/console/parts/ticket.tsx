import type { VNode } from 'preact';
import type { InstrumentShape, Side } from '../../control/shapes.js';
import { act } from '../live.js';
import { nameOf } from '../words.js';
import { Form, Input, Select } from './form.js';

interface Props {
  readonly instrument: InstrumentShape;
  readonly sides: readonly Side[];
  readonly qty: number;
  readonly price: string | null | undefined;
}

/** Enters a limit order for the house. */
export function Ticket({ instrument, sides, qty, price }: Props): VNode {
  const { symbol, legs } = instrument;
  return (
    <Form
      label="Ticket"
      onSubmit={(order) =>
        act(
          `The house sent an order to ${order.side ?? ''} ${order.qty ?? ''} ${nameOf(instrument)}.`,
          'POST',
          'orders',
          { ...order, symbol, legs },
        )
      }
    >
      <Input label="Quantity" name="qty" start={qty} />
      <Input label="Price" name="price" start={price} />
      <Select
        label="Time in force"
        name="timeInForce"
        options={[
          ['day', 'Day'],
          ['ioc', 'IOC'],
          ['fok', 'FOK'],
          ['gtc', 'GTC'],
        ]}
      />
      {sides.map((side) => (
        <button key={side} name="side" value={side} class={side}>
          {side === 'buy' ? 'Buy' : 'Sell'}
        </button>
      ))}
    </Form>
  );
}
