// An engine that is driven without FIX. Each event is a line of text.
import { expect } from 'chai';
import { Engine } from '../../dist/market/engine/engine.js';
import { Restoration } from '../../dist/market/engine/state/restoration.js';
import { formatPrice } from '../../dist/market/model/price.js';
import { ByteReader, ByteWriter } from '../../dist/store/schema/bytes.js';
import { RECORD } from '../../dist/store/schema/records.js';
import { EQUITY, rulebook, SENDERS, series, termsOf } from './flow.js';

export const [A, A2, B, MM] = SENDERS;
export const [LONG, SHORT] = [series(50), series(55)];
export const VERTICAL = {
  kind: 'strategy',
  symbol: 'XYZ',
  legs: [
    { instrument: LONG, side: 'buy', ratio: 1 },
    { instrument: SHORT, side: 'sell', ratio: 1 },
  ],
};

export const dollars = (amount) => (amount === undefined ? undefined : Math.round(amount * 10_000));

const orderOn =
  (side) =>
  (id, qty, price, { instrument = EQUITY, ...more } = {}) =>
    termsOf({ ...A, id, side, qty, price: dollars(price), ...more }, instrument);
/** Each returns an order's terms. The price is in dollars. */
export const [buy, sell] = ['buy', 'sell'].map(orderOn);

/** A record of the engine as the store gives it back. */
export function stored(record) {
  const out = new ByteWriter();
  RECORD.write(out, record.kind === 'openOrder' ? { kind: 'order', order: record } : record);
  const read = RECORD.read(new ByteReader(out.bytes));
  return read.order ? { kind: 'openOrder', ...read.order } : read;
}

/** Loads `records` into `fresh`. The records of the orders that `engine` has finished are dropped. */
export function restored(fresh, records, engine, finishedOrder) {
  const restoration = new Restoration();
  for (const record of records) restoration.add(record);
  for (const id of restoration.orders.keys()) if (!engine.queries.openOrder(id)) restoration.noteFinished(id);
  fresh.restore(restoration, finishedOrder);
  return fresh;
}

function lineOf({ kind, order, qty, price, basis, refilledQty, reason, keptPriority, role, rejection }) {
  if (kind === 'rejected') return `rejected ${rejection.id}`;
  if (!order) return ['trade', 'repriced', 'quoted'].includes(kind) ? [] : kind;
  const { prevented } = reason ?? {};
  const at = (size, each) => (each === undefined ? size : `${size}@${formatPrice(each)}`);
  return [
    kind,
    order.clOrdId,
    qty && at(qty, price),
    basis?.rule,
    refilledQty && `refilled ${refilledQty}`,
    reason?.code,
    prevented && `${prevented.modifier} prevented ${at(prevented.qty, prevented.price)}`,
    kind === 'replaced' && (keptPriority ? 'in place' : 'anew'),
    role,
  ]
    .filter(Boolean)
    .join(' ');
}

/** Gives each command to two engines, which must agree. One of them restarts from its records before every command. */
export class TestEngine {
  now = 0;
  /** The events of the last command. */
  events = [];
  #rules;
  #records = [];
  #states = new Map();
  #ids = new Map();

  constructor(options) {
    this.#rules = rulebook(options);
    this.engine = new Engine(this.#rules);
  }

  get queries() {
    return this.engine.queries;
  }

  execute(command) {
    const restarted = restored(new Engine(this.#rules), this.#records, this.engine, (id) => this.#states.get(id));
    this.events = this.engine.apply(command, this.now);
    const lines = this.events.flatMap(lineOf);
    expect(restarted.apply(command, this.now).flatMap(lineOf), 'after a restart').to.deep.equal(lines);
    this.#records.push(...[...restarted.recorder.changes()].map(stored));
    for (const { order } of this.events.filter((event) => event.order)) {
      this.#states.set(order.id, order);
      this.#ids.set(order.terms.clOrdId, order.id);
    }
    return lines;
  }

  /** Sends a command, or the terms of a new order, and checks all of its events. */
  send(command, ...lines) {
    expect(this.execute(command.kind ? command : { kind: 'submit', terms: command })).to.deep.equal(lines);
  }

  /** Sends commands and orders that only set the scene. */
  given(...commands) {
    for (const command of commands) {
      this.execute(command.kind ? command : { kind: 'submit', terms: command });
      expect(this.events.find(({ kind }) => kind === 'rejected')?.rejection.message).to.equal(undefined);
    }
    return this;
  }

  order(clOrdId) {
    return this.#states.get(this.#ids.get(clOrdId));
  }

  /** A command that is about one order. */
  on(clOrdId, kind, more) {
    return { kind, orderId: this.#ids.get(clOrdId), clOrdId, ...more };
  }

  /** The new terms keep the order's ClOrdID. */
  replace(terms, ...lines) {
    this.send(this.on(terms.clOrdId, 'replace', { terms }), ...lines);
  }

  depth(instrument = EQUITY) {
    const { bids, asks } = this.queries.depth(instrument);
    return [bids, asks].map((side) => side.map(({ qty, price }) => `${qty}@${formatPrice(price)}`).join(' '));
  }
}

/** The legs are quoted 3.00 x 3.10 and 0.90 x 1.00, so the vertical's derived market is 2.00 x 2.20. */
export function quotedEngine(options, origin = 'marketMaker') {
  const [long, short] = [LONG, SHORT].map((instrument) => ({ ...MM, instrument, origin, tif: 'gtc' }));
  return new TestEngine(options).given(
    buy('longBid', 10, 3, long),
    sell('longAsk', 10, 3.1, long),
    buy('shortBid', 10, 0.9, short),
    sell('shortAsk', 10, 1, short),
  );
}
