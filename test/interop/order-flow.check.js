// Needs LOBSTER_FILE: a LOBSTER message file. Its columns are time, event, order ID, size, price in $0.0001, and side.
import { expect } from 'chai';
import { readFileSync } from 'node:fs';
import { cancel, inBook, replacing, XYZ } from '../support/messages.js';
import { NaiveBook } from '../support/naive-book.js';
import { TestVenue } from '../support/test-venue.js';
import { fieldsOf } from '../support/wire.js';

const [ADD, REDUCE, DELETE, EXECUTION, HIDDEN_EXECUTION] = [1, 2, 3, 4, 5];
const dollars = (price) => `${Math.floor(price / 10_000)}.${String(price % 10_000).padStart(4, '0')}`;
const units = (text) => Number(text.replace(/\.(\d+)$/, (_, decimals) => decimals.padEnd(4, '0')));
const newOrder = ({ side, qty, price, tif }, clOrdId) =>
  inBook(XYZ)[side](clOrdId, qty, dollars(price), tif ? '|59=3' : '');

describe('real order flow', () => {
  it("gives the naive book's fills and final depth when sent over FIX", async () => {
    const venue = await TestVenue.start('A');
    const client = venue.clients.get('A');
    const naive = new NaiveBook();
    const clOrdIds = new Map();
    const expected = [];
    const send = (message, events) => (
      client.send(message),
      expected.push(...events.filter((event) => event.startsWith('fill')))
    );

    const rows = readFileSync(process.env.LOBSTER_FILE, 'utf8').trim().split('\n');
    for (const [line, [, event, orderId, qty, price, direction]] of rows
      .map((row) => row.split(',').map(Number))
      .entries()) {
      const [side, far] = direction === 1 ? ['buy', 'sell'] : ['sell', 'buy'];
      const id = `o${orderId}`;
      const resting = naive.find(id);
      if (event === ADD) {
        clOrdIds.set(id, id);
        send(newOrder({ side, qty, price }, id), naive.submit({ id, side, qty, price }));
      } else if (event === EXECUTION || event === HIDDEN_EXECUTION) {
        // A hidden order can trade at half a cent, which no order may name.
        const limit = (far === 'buy' ? Math.floor : Math.ceil)(price / 100) * 100;
        const ioc = { id: `x${line}`, side: far, qty, price: limit, tif: 'ioc' };
        send(newOrder(ioc, ioc.id), naive.submit(ioc));
      } else if (event === DELETE) {
        send(cancel(clOrdIds.get(id) ?? id, direction === 1 ? 1 : 2, `c${line}`), naive.cancel(id));
      } else if (event === REDUCE && resting) {
        const changes = { qty: Math.max(0, resting.qty - qty) };
        send(
          replacing(clOrdIds.get(id), newOrder({ ...resting, ...changes }, `${id}.${line}`)),
          naive.replace(id, changes),
        );
        clOrdIds.set(id, `${id}.${line}`);
      }
    }

    const reports = (await client.drain()).map(fieldsOf);
    const fills = reports
      .filter((each) => each[150] === 'F')
      .map(
        (each) => `fill ${each[11].split('.')[0]} ${each[38]}/${each[14]}/${each[151]} ${each[32]}@${units(each[31])}`,
      );
    expect(reports.filter((each) => each[35] === '3' || each[150] === '8')).to.deep.equal([]);
    expect(fills).to.deep.equal(expected).and.not.have.length(0);
    const { bids, asks } = await venue.get('/api/books/XYZ');
    expect([bids, asks].map((levels) => levels.map(({ price, qty }) => ({ price: units(price), qty })))).to.deep.equal([
      naive.depth('buy'),
      naive.depth('sell'),
    ]);
    console.log(`      ${rows.length} events, ${fills.length} fill reports`);
  });

  it("is replayed to the file's own book and trades", async () => {
    const venue = await TestVenue.start('', { replay: { file: process.env.LOBSTER_FILE, symbol: 'XYZ' } });
    const real = new Map();
    let traded = 0;
    for (const row of readFileSync(process.env.LOBSTER_FILE, 'utf8').trim().split('\n')) {
      const [, event, id, qty, price, direction] = row.split(',').map(Number);
      if (event === ADD) real.set(id, { qty, price, direction });
      else if (event !== HIDDEN_EXECUTION && real.has(id)) {
        real.get(id).qty -= qty;
        if (event === EXECUTION) traded += qty;
      }
    }
    await venue.advance(86_400_000);
    const { bids, asks } = await venue.get('/api/books/XYZ');
    const levelsOf = (direction) => {
      const sizes = new Map();
      for (const order of real.values())
        if (order.direction === direction && order.qty > 0)
          sizes.set(order.price, (sizes.get(order.price) ?? 0) + order.qty);
      return [...sizes].sort(([a], [b]) => direction * (b - a));
    };
    expect([bids, asks].map((levels) => levels.map(({ price, qty }) => [units(price), qty]))).to.deep.equal([
      levelsOf(1),
      levelsOf(-1),
    ]);
    expect((await venue.get('/api/trades?limit=10000')).reduce((sum, { fills }) => sum + fills[0].qty, 0)).to.equal(
      traded,
    );
  });
});
