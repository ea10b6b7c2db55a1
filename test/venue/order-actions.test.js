import { expect } from 'chai';
import { callRoute } from '../../dist/venue/control/routes.js';
import { ack, cancel, fill, inBook, replacing, XYZ } from '../support/messages.js';
import { auctionOf, quotedVenue, vertical } from '../support/spreads.js';
import { TestVenue } from '../support/test-venue.js';

const { buy, sell } = inBook(XYZ);

/** A bids for 100 at 10.00 as 'a', ahead of C's 'c'. */
async function withTwoBids() {
  const venue = await TestVenue.start('A B C');
  await venue.given('A', buy('a', 100, '10.00'));
  await venue.given('C', buy('c', 100, '10.00'));
  const act = (action, body, ...reports) =>
    venue.act('POST', `/api/orders/a/${action}`, body, reports.length ? { A: reports } : {});
  let sales = 0;
  const hits = (compId) =>
    venue.send('B', sell(`s${++sales}`, 10, '10.00'), { B: ['150=0', '150=F'], [compId]: ['150=F|32=10'] });
  return { venue, act, hits };
}

describe('the venue, acting on an order,', () => {
  it('leaves the history out for a caller that does not read it, and still acts or refuses', async () => {
    const { venue } = await withTwoBids();
    const call = (action, isRead) => callRoute(venue.venue, 'POST', `/api/orders/a/${action}`, {}, isRead);
    expect(call('suspend', false)).to.deep.equal({ status: 200, body: null });
    expect(call('fill', false)).to.deep.equal({
      status: 409,
      body: { error: 'The order is suspended. Resume it first.' },
    });
    expect(call('status')).to.deep.equal(callRoute(venue.venue, 'GET', '/api/orders/a'));
  });

  it('restates it, which costs priority only if the terms improve or grow', async () => {
    const { act, hits } = await withTwoBids();
    await act('restate', {}, '11=a|150=D|39=0|378=8|38=100|41=');
    await act('restate', { qty: 80 }, '150=D|378=5|38=80|151=80');
    await hits('A');
    await act('replace', { qty: 120 }, '11=a|150=5|39=1|378=8|38=120|151=110|41=');
    await hits('C');
    await act('restate', { price: '10.01' }, '150=D|378=3|44=10.01');
  });

  it('trades a repriced order, and refuses a price off the tick or a change in a halt', async () => {
    const { venue, act } = await withTwoBids();
    await venue.given('B', sell('s', 30, '10.05'));
    await venue.refuses(
      '/api/orders/a/restate',
      { price: '10.001' },
      'The price is 10.001, which is not a multiple of the tick, 0.01.',
    );
    await venue.act('POST', '/api/symbols/XYZ/halt');
    await venue.refuses(
      '/api/orders/a/restate',
      { price: '10.05' },
      'XYZ is halted. It takes only cancels and orders for the open.',
    );
    await act('restate', { qty: 90 }, '150=D');
    await venue.act('POST', '/api/symbols/XYZ/resume');
    await venue.act(
      'POST',
      '/api/orders/a/restate',
      { price: '10.05' },
      { A: ['150=D', fill('a', 30, '10.05')], B: ['150=F'] },
    );
  });

  it('suspends it, so that it cannot trade but can be replaced, and resumes it at the back', async () => {
    const { venue, act, hits } = await withTwoBids();
    await act('suspend', {}, '150=9|39=9|151=100');
    await hits('C');
    await venue.refuses('/api/orders/a/fill', {}, 'The order is suspended. Resume it first.');
    await venue.refuses('/api/orders/a/stop', {}, 'The order is already suspended.');
    await venue.send('A', replacing('a', buy('b', 200, '10.00')), { A: ['150=5|39=9|151=200'] });
    expect((await venue.get('/api/books/XYZ')).bids).to.deep.equal([{ price: '10.00', qty: 90 }]);
    await act('resume', {}, '11=b|150=D|39=0|378=8');
    await hits('C');
    await venue.refuses('/api/orders/a/resume', {}, 'The order is neither suspended nor stopped.');
    expect((await venue.get('/api/books/XYZ')).bids).to.deep.equal([{ price: '10.00', qty: 280 }]);
  });

  it('does not trigger a suspended stop order until it is resumed', async () => {
    const { venue, hits } = await withTwoBids();
    await venue.given('B', '35=D|11=stop|55=XYZ|54=2|38=5|40=3|99=10.00');
    await venue.act('POST', '/api/orders/stop/suspend', {}, { B: ['150=9'] });
    await hits('A');
    await venue.act('POST', '/api/orders/stop/resume', {}, { B: ['150=D', fill('stop', 5, '10.00')], A: ['150=F'] });
  });

  it('stops it, and then fills it no worse than guaranteed', async () => {
    const { venue, act, hits } = await withTwoBids();
    await act('stop', { qty: 60, price: '9.98' }, '150=7|39=7|32=60|31=9.98|14=0|151=100');
    await hits('C');
    await venue.refuses('/api/orders/a/fill', { price: '9.99' }, 'The price is worse than the guaranteed 9.98.');
    await act('fill', {}, '150=F|39=7|32=60|31=9.98');
    await act('fill', {}, '150=F|39=2|32=40|31=9.98');
  });

  it('fills it late, up to what was cancelled, without triggering stop orders', async () => {
    const { venue, act } = await withTwoBids();
    const error = 'A late fill needs an order that was cancelled or expired before it was filled.';
    await venue.given('B', '35=D|11=stop|55=XYZ|54=2|38=5|40=3|99=10.00');
    await venue.refuses('/api/orders/a/late-fill', {}, error);
    await venue.send('A', cancel('a', 1), { A: ['150=4'] });
    await venue.refuses('/api/orders/a/late-fill', { qty: 101 }, 'The qty must be from 1 to 100.');
    await act('late-fill', { qty: 30 }, '11=a-x|150=F|39=4|32=30|14=30|151=0');
    await act('late-fill', {}, '150=F|39=4|32=70|14=100|151=0');
    await venue.refuses('/api/orders/a/late-fill', {}, error);
    await act('status', {}, '150=I|17=0|39=4|14=100');
  });

  it('fills a multileg order late, with its legs', async () => {
    const venue = await quotedVenue('A');
    await venue.given('A', vertical.buy('v', 5, '2.00'));
    await venue.send('A', cancel('v', 1), { A: ['150=4'] });
    await venue.act(
      'POST',
      '/api/orders/v/late-fill',
      { qty: 2 },
      { A: [3, 2, 2].map((type) => `150=F|39=4|32=2|151=0|442=${type}`) },
    );
  });

  it('leaves an order in an auction, and a quote, alone', async () => {
    const venue = await auctionOf(5, '2.00');
    await venue.refuses('/api/orders/v/suspend', {}, 'The order is in an auction. Wait for the auction to end.');
    await venue.refuses(
      '/api/orders/O1/restate',
      {},
      'This works only on an order, not on a quote or an auction response.',
    );
  });

  it('reinstates one side of a busted trade: the one named, or else the resting one', async () => {
    const venue = await TestVenue.start('A B');
    await venue.given('A', buy('a', 100, '10.00'));
    await venue.send('B', sell('s', 100, '10.00'), { A: ['39=2'], B: [ack('s'), '39=2'] });
    await venue.act(
      'POST',
      '/api/trades/T1/bust',
      { reinstate: true },
      { A: ['150=H|39=0|14=0|151=100'], B: ['150=H', '150=4'] },
    );
    await venue.send('B', sell('t', 100, '10.00'), { A: ['39=2'], B: [ack('t'), '17=F5'] });
    await venue.act(
      'POST',
      '/api/trades/F5/bust',
      { reinstate: true },
      { A: ['150=H', '150=4'], B: ['150=H|39=0|151=100'] },
    );
    expect(await venue.get('/api/books/XYZ')).to.deep.equal({ bids: [], asks: [{ price: '10.00', qty: 100 }] });
    await venue.send('B', cancel('t', 2), { B: ['150=4'] });
  });

  it('refuses to reinstate an order that could not be in the market now, and changes nothing', async () => {
    const { venue, act } = await withTwoBids();
    await act('fill', { qty: 10 }, '150=F');
    await act('cancel', {}, '150=4');
    await venue.refuses(
      '/api/trades/T1/bust',
      { reinstate: true },
      'Order a cannot be reinstated, because it has been cancelled.',
    );
    await venue.act('POST', '/api/orders/c/fill', {}, { C: ['39=2'] });
    await venue.act('POST', '/api/day/next', {});
    await venue.refuses(
      '/api/trades/T2/bust',
      { reinstate: true },
      'Order c cannot be reinstated, because it was filled on an earlier day.',
    );
  });

  it('corrects a quantity upwards, as far as the order has room', async () => {
    const { venue, act } = await withTwoBids();
    await act('fill', { qty: 40 }, '150=F');
    await venue.refuses(
      '/api/trades/T1/correct',
      { qty: 101 },
      'The qty would overfill order a. It can be 100 at most.',
    );
    await venue.act('POST', '/api/trades/T1/correct', { qty: 70 }, { A: ['150=G|39=1|32=70|14=70|151=30'] });
    expect((await venue.get('/api/books/XYZ')).bids).to.deep.equal([{ price: '10.00', qty: 130 }]);
    await venue.act('POST', '/api/trades/T1/correct', { qty: 100 }, { A: ['150=G|39=2|14=100|151=0'] });
    expect((await venue.get('/api/books/XYZ')).bids).to.deep.equal([{ price: '10.00', qty: 100 }]);
  });
});

describe('a DontKnowTrade', () => {
  it("gets no reply, goes into the order's history, and raises an alert", async () => {
    const { venue, act } = await withTwoBids();
    await act('fill', {}, '17=F2');
    await venue.send('A', '35=Q|37=wrong|17=F2|127=D|55=XYZ|54=1|38=100|58=Not ours', {});
    await venue.send('C', '35=Q|37=O1|17=F2|127=B|55=XYZ|54=1|38=100', {});
    const text = 'A sent a DontKnowTrade for ExecID "F2", with reason D (NoMatchingOrder). Its text is: Not ours';
    const at = '2030-01-02T14:30:00.000Z';
    const { status, history } = await venue.get('/api/orders/a');
    expect([status, history.at(-1)]).to.deep.equal([
      'filled',
      { at, event: 'dontKnowTrade', text, cumQty: 100, leavesQty: 0 },
    ]);
    expect(await venue.get('/api/alerts')).to.deep.equal([
      { kind: 'dontKnowTrade', member: 'ALPHA', at, text, orders: [{ orderId: 'O1', clOrdId: 'a', session: 'A' }] },
      {
        kind: 'dontKnowTrade',
        member: 'C',
        at,
        text: 'C sent a DontKnowTrade for ExecID "F2", with reason B (WrongSide). It names no order of that session.',
        orders: [],
      },
    ]);
  });
});
