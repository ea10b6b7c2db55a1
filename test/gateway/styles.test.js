import { expect } from 'chai';
import { ack, cancel, fill, inBook, replacing, XYZ } from '../support/messages.js';
import { quotedVenue, vertical } from '../support/spreads.js';
import { SESSIONS, TestVenue } from '../support/test-venue.js';
import { bodyOf, fieldsOf, pairsOf } from '../support/wire.js';

const { buy, sell } = inBook(XYZ);
const styled = (style, more = []) => ({ sessions: [{ compId: 'A', style }, ...SESSIONS.slice(1), ...more] });
const start = (style) => TestVenue.start('A B', styled(style));
const TIME = '20300102-14:30:00';

describe('a style', () => {
  it('sends Pending New first, under the same OrderID, and before a reject only if asked', async () => {
    const venue = await start({ pendingNew: true });
    await venue.send('A', buy('a', 100, '10.00'), { A: ['37=O1|11=a|150=A|39=A|14=0|151=100', '37=O1|150=0|39=0'] });
    await venue.send('A', buy('b', 100, '10.001'), { A: ['150=8'] });
    await venue.act('PUT', '/api/sessions/A/style', { pendingBeforeReject: true });
    await venue.send('A', buy('b', 100, '10.001'), { A: ['37=NONE|150=A|39=A|151=100|103=', '150=8|39=8|151=0'] });
    await venue.send('A', buy('b', -5, '10.00'), { A: ['150=8'] });
    await venue.send('A', buy('a', 100, '10.00'), { A: ['150=8|39=0|103=6'] });
  });

  it('sends one pending report for a change to an order in an auction', async () => {
    const venue = await quotedVenue('A', styled({ pendingChanges: true }));
    await venue.send('A', vertical.buy('v', 5, '2.00', '|7933=Y'), { A: [ack('v')] });
    await venue.send('A', cancel('v', 1), { A: ['150=6|39=6'] });
    await venue.advance(500, { A: ['150=4|39=4|41=v'] });
  });

  it('leaves out the acknowledgement only when the first thing that happens is a fill', async () => {
    const venue = await start({ ackBeforeFill: false });
    await venue.given('B', sell('s', 40, '10.00'));
    await venue.send('A', buy('a', 100, '10.00'), { A: [fill('a', 40, '10.00')], B: [fill('s', 40, '10.00')] });
    await venue.send('A', buy('b', 100, '9.00'), { A: [ack('b')] });
    await venue.send('A', buy('c', 100, '9.00', '|59=3'), { A: [ack('c'), '150=4'] });
  });

  it('gives a new OrderID at each replace, keeps it, and still knows the old ones', async () => {
    const venue = await start({ newOrderIdOnReplace: true });
    await venue.given('A', buy('a', 100, '10.00'));
    await venue.send('A', replacing('a', buy('b', 90, '10.00')), { A: ['150=5|37=O1R1'] });
    await venue.send('A', replacing('b', buy('c', 80, '10.00', '|37=O1R1')), { A: ['150=5|37=O1R2'] });
    await venue.act('PUT', '/api/sessions/A/style', { newOrderIdOnReplace: false });
    await venue.send('A', replacing('c', buy('d', 70, '10.00', '|37=O1')), { A: ['150=5|37=O1R2'] });
    await venue.act('POST', '/api/orders/O1R1/fill', {}, { A: ['150=F|37=O1R2'] });
    await venue.send('A', cancel('d', 1), { A: ['35=9|37=O1R2'] });
    expect((await venue.get('/api/orders/d')).orderId).to.equal('O1R2');
  });

  it('makes IDs that differ only after 32 characters, and takes them back', async () => {
    const venue = await start({ ids: 'long' });
    const long = 'FIXVENUE-0000-0000-0000-0000-000-';
    await venue.send('A', buy('a', 100, '10.00'), { A: [`37=${long}O1|17=${long}E1`] });
    await venue.act('POST', `/api/orders/${long}O1/fill`, { qty: 10 }, { A: [`17=${long}F2`] });
    await venue.act('DELETE', '/api/sessions/A/style');
    await venue.act('POST', `/api/trades/${long}F2/bust`, {}, { A: [`150=H|19=${long}F2`, '150=D'] });
  });

  it('sends no Done For Day for an order that waits for the next open', async () => {
    const venue = await start({ doneForDay: true });
    await venue.act('POST', '/api/day/close', {}, {});
    await venue.send('A', buy('opg', 100, '9.00', '|59=2'), { A: ['150=0|39=0|151=100'] });
    await venue.send('A', '35=H|11=opg|55=XYZ|54=1', { A: ['150=I|39=0|151=100'] });
    await venue.send('A', '35=G|11=more|41=opg|55=XYZ|54=1|38=200|40=2|44=9.00|59=2', { A: ['150=5|39=0|151=200'] });
  });

  it('reports each open order as done for the day, and restates those that carry over', async () => {
    const venue = await start({ doneForDay: true, restateGtc: true });
    await venue.given('A', buy('day', 100, '9.00'), buy('gtc', 100, '10.00', '|59=1'));
    await venue.given('A', buy('gtd', 100, '9.00', '|59=6|432=20300102'));
    await venue.given('B', buy('other', 100, '8.00', '|59=1'));
    await venue.act('POST', '/api/orders/gtc/fill', { qty: 30 }, { A: ['150=F|424='] });
    await venue.act(
      'POST',
      '/api/day/close',
      {},
      { A: ['11=day|150=3|39=3|151=0', '11=gtd|150=C|39=C', '11=gtc|150=3|39=3|151=70'] },
    );
    await venue.send('A', '35=H|11=gtc|55=XYZ|54=1', { A: ['150=I|39=3|151=70'] });
    await venue.act(
      'POST',
      '/api/day/next',
      {},
      { A: ['11=gtc|150=D|39=1|378=1|38=100|14=30|151=70|424=70|425=0|426=0'] },
    );
    await venue.act(
      'POST',
      '/api/orders/gtc/fill',
      { qty: 20, price: '9.50' },
      { A: ['6=9.80|424=70|425=20|426=9.50'] },
    );
    await venue.act('POST', '/api/day/next', {}, { A: ['150=3|424=70|425=20', '150=D|424=50|425=0|426=0'] });
  });

  it('restates again for a client that missed the morning and resets its sequence', async () => {
    const venue = await start({ restateGtc: true });
    await venue.given('A', buy('gtc', 100, '10.00', '|59=1'));
    await venue.clients.get('A').close();
    await venue.act('POST', '/api/day/next', {});
    await venue.logOn('A', 1, '|141=Y');
    await venue.expect({ A: ['34=2|11=gtc|150=D|378=1'] });
  });

  for (const [style, more, reports] of [
    [{ multilegFills: 'strategy' }, '', [3]],
    [{ multilegFills: 'legs' }, '', [2, 2]],
    [{ legsFirst: true }, '', [2, 2, 3]],
    [{ multilegFills: 'legs' }, '|563=0', [3]],
    [{ multilegFills: 'strategy' }, '|563=1', [3, 2, 2]],
    [{}, '|563=2', [2, 2]],
  ])
    it(`reports a multileg fill and its bust as ${reports} under ${JSON.stringify(style)} ${more}`, async () => {
      const venue = await quotedVenue('A', styled(style));
      const each = (execType) => reports.map((type) => `150=${execType}|442=${type}`);
      await venue.given('A', vertical.buy('v', 5, '2.00', more));
      await venue.send('A', replacing('v', vertical.buy('w', 5, '2.01')), { A: ['150=5'] });
      await venue.act('POST', '/api/orders/w/fill', {}, { A: each('F') });
      await venue.act('POST', '/api/trades/T1/bust', {}, { A: [...each('H'), '150=4|442=3'] });
    });

  it('can call an IOC expired, keep its LeavesQty, and round or zero AvgPx', async () => {
    const venue = await start({ iocEnding: 'expired', finalLeavesQty: 'unfilled', averagePrice: 'rounded' });
    await venue.given('B', sell('s', 1, '10.00'), sell('t', 2, '10.01'));
    await venue.send('A', buy('a', 10, '10.01', '|59=3'), {
      A: [ack('a'), '6=10.00', '6=10.0067', '150=C|39=C|14=3|151=7|6=10.0067'],
      B: ['6=10.00', '6=10.01'],
    });
    await venue.act('PUT', '/api/sessions/A/style', { averagePrice: 'zero' });
    await venue.send('A', '35=H|11=a|55=XYZ|54=1', { A: ['150=I|39=C|151=7|6=0'] });
  });

  for (const [timestamps, fraction] of Object.entries({
    seconds: '',
    millis: '.000',
    micros: '.000000',
    nanos: '.000000000',
  }))
    it(`writes every timestamp in ${timestamps}`, async () => {
      const venue = await start({ timestamps });
      const { A } = await venue.send('A', buy('a', 1, '10.00', '|59=6|126=20300102-15:00:00'), {
        A: [`60=${TIME}${fraction}|126=20300102-15:00:00${fraction}`],
      });
      expect(fieldsOf(A[0])[52]).to.have.lengthOf(TIME.length + fraction.length);
    });

  for (const [numbers, fields] of Object.entries({
    shortest: '38=100|14=0|6=0|44=-2.10|612=50|623=1',
    padded: '38=100.00|14=0.00|6=0.00|44=-2.10|612=50.00|623=1.00',
    trimmed: '38=100|14=0|6=0|44=-2.1|612=50|623=1',
    zeroFilled: '38=0000100.0000|14=0000000.0000|6=0000000.0000|44=-0000002.1000|612=0000050.0000|623=0000001.0000',
  }))
    it(`writes numbers ${numbers}, and leaves counts and IDs alone`, async () => {
      const venue = await start({ numbers });
      await venue.send('A', vertical.buy('007', 100, '-2.10'), { A: [`11=007|555=2|${fields}`] });
    });

  it('shuffles the same fields, in the same way for the same seed', async () => {
    const tagsOf = async (style, seed) => {
      const venue = await TestVenue.start('A', { ...styled(style), seed });
      const order = vertical.buy('v', 5, '2.00', '|453=1|448=desk|447=D|452=3');
      const { A } = await venue.send('A', order, { A: ['448=desk|612=50|612=55'] });
      return pairsOf(A[0]).map(([tag]) => tag);
    };
    const shuffled = await tagsOf({ fieldOrder: 'shuffled' }, 1);
    expect(shuffled.slice(0, 3)).to.deep.equal(['8', '9', '35']);
    expect(await tagsOf({ fieldOrder: 'shuffled' }, 1)).to.deep.equal(shuffled);
    expect(await tagsOf({ fieldOrder: 'shuffled' }, 2))
      .to.have.members(shuffled)
      .but.not.deep.equal(shuffled);
    expect(await tagsOf({}, 1))
      .to.have.members(shuffled)
      .but.not.deep.equal(shuffled);
  });

  it('sends the fewest or the most optional fields', async () => {
    const venue = await start({ optionalFields: 'fewest' });
    const bodies = async (sent) => (await sent).A.map(bodyOf);
    expect(
      await bodies(venue.send('A', buy('a', 100, '10.00', '|1=acct|528=A|7928=CN'), { A: [ack('a')] })),
    ).to.deep.equal(['35=8|37=O1|11=a|150=0|17=E1|55=XYZ|54=1|39=0|38=100|14=0|151=100|6=0|44=10.00|1=acct']);
    await venue.act('PUT', '/api/sessions/A/style', { optionalFields: 'most' });
    await venue.send('A', buy('b', 100, '10.00'), {
      A: ['43=N|97=N|369=*|150=0|32=0|31=0|15=USD|198=SO2|442=1|58=INFO - NEW'],
    });
    await venue.act(
      'POST',
      '/api/orders/b/fill',
      { qty: 5 },
      { A: ['32=5|31=10.00|30=XXXX|75=20300102|382=1|375=ANON|437=5'] },
    );
  });

  it('resends a message as it was first sent, after the style has changed', async () => {
    const venue = await start({
      timestamps: 'nanos',
      numbers: 'padded',
      fieldOrder: 'shuffled',
      optionalFields: 'most',
    });
    const [first] = (await venue.send('A', buy('a', 100, '10.00'), { A: [ack('a')] })).A;
    await venue.act('PUT', '/api/sessions/A/style', {
      timestamps: 'seconds',
      numbers: 'trimmed',
      fieldOrder: 'usual',
      optionalFields: 'fewest',
    });
    const [again] = (await venue.send('A', '35=2|7=2|16=2', { A: [`43=Y|122=${fieldsOf(first)[52]}`] })).A;
    const lasting = (message) => pairsOf(message).filter(([tag]) => !['9', '10', '43', '52', '122'].includes(tag));
    expect(lasting(again)).to.deep.equal(lasting(first));
  });

  it("gives a drop copy the owner's reports in its own format", async () => {
    const copy = { compId: 'COPY', role: 'dropCopy', copies: ['A'], style: { numbers: 'padded' } };
    const venue = await TestVenue.start('A COPY', styled({ pendingNew: true }, [copy]));
    await venue.send('A', buy('a', 100, '10.00'), { A: ['150=A|38=100', '150=0'], COPY: ['150=A|38=100.00', '150=0'] });
  });

  it('asks for each gap as a closed range, gap-fills message by message, and tests a Logon', async () => {
    const venue = await TestVenue.start(
      '',
      styled({ resendRange: 'closed', gapFills: 'perMessage', testRequestAfterLogon: true }),
    );
    const client = await venue.logOn('A');
    const next = async () => bodyOf(await client.next()).replace(/\|122=[^|]*/, '');
    const sendAs = (seqNum, message) => ((client.nextSeqNum = seqNum), client.send(message));
    expect(await next()).to.equal('35=1|112=TEST-2');
    sendAs(4, '35=0');
    sendAs(7, '35=0');
    expect(await next()).to.equal('35=2|7=2|16=3');
    sendAs(2, '35=4|43=Y|123=Y|36=4');
    expect(await next()).to.equal('35=2|7=5|16=6');
    sendAs(5, '35=4|43=Y|123=Y|36=7');
    sendAs(8, '35=2|7=1|16=2');
    expect([await next(), await next()]).to.deep.equal(['35=4|43=Y|123=Y|36=2', '35=4|43=Y|123=Y|36=3']);
  });

  it('is changed key by key through the API, which names a wrong key or value', async () => {
    const venue = await start({ pendingNew: true });
    const { body } = await venue.call('PUT', '/api/sessions/A/style', { Timestamps: 'MICROS' });
    expect(body).to.include({ pendingNew: true, timestamps: 'micros', numbers: 'shortest' });
    expect((await venue.call('DELETE', '/api/sessions/A/style')).body).to.deep.equal({ ...body, timestamps: 'millis' });
    expect(await venue.call('PUT', '/api/sessions/A/style', { pendingNw: true })).to.deep.equal({
      status: 400,
      body: { error: 'pendingNw is not a known key. Did you mean "pendingNew"?' },
    });
    expect((await venue.call('PUT', '/api/sessions/A/style', { numbers: 'long' })).body).to.deep.equal({
      error: 'numbers is "long". It must be one of shortest, padded, trimmed, zeroFilled.',
    });
  });
});
