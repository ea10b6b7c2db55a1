import { readFileSync } from 'node:fs';
import path from 'node:path';
import { expect } from 'chai';
import { AttendedRun } from '../../../dist/testing/certify/attended-run.js';
import { parseCases } from '../../../dist/testing/certify/cases.js';
import { fitted } from '../../../dist/testing/certify/exchange/case-fit.js';
import { voiceOf } from '../../../dist/testing/certify/exchange/voice.js';
import { loadProfile } from '../../../dist/testing/certify/profile.js';
import { NO_DEFECTS } from '../../../dist/testing/reference-oms/defects.js';
import { newOrderType, orderBody } from '../../../dist/testing/reference-oms/order-messages.js';
import { loadExchange } from '../../../dist/venue/settings/exchange-files.js';
import { checkSettings } from '../../../dist/venue/settings/load.js';
import { fixvenue, folderWith } from '../../support/cli.js';
import { BROKER } from './support.js';

const ORDER = { symbol: 'XYZ', side: 'buy', qty: 100, price: '10.00', timeInForce: 'day' };
const VERTICAL = [
  { symbol: 'XYZ300118C00050000', side: 'buy', ratio: 1 },
  { symbol: 'XYZ300118P00055000', side: 'sell', ratio: 2 },
];
/** An exchange with a tag and values of its own for each term. */
const OWN_FILE = `name: Acme
version: FIX.4.4
compId: ACME
trades: [equities]
fields:
  Urgency2: { tag: 9001, values: { D: { means: TimeInForce=0 }, N: { means: TimeInForce=3 } } }
  Desk: { tag: 9002, example: D7 }
  Borrowed: { tag: 9003, values: [Y] }
requests:
  NewOrderSingle:
    fields: { ClOrdID: required, Symbol: required, Side: required, OrderQty: required, OrdType: required, Price: optional, Urgency2: required, Desk: required, Borrowed: optional }
    rules:
      borrow: { when: Side=5|Borrowed=<absent>, reject: A short sale needs Borrowed. }
      lots: { when: OrderQty!=<multiple of 100>, reject: Only round lots trade. }
replies:
  ExecutionReport: { fields: { OrderID: required, ClOrdID: required, ExecID: required, ExecType: required, OrdStatus: required } }
`;
const ownFile = (text = OWN_FILE) => path.join(folderWith({ 'acme.yaml': text }), 'acme.yaml');
const shown = ({ msgType, body }) =>
  [`35=${msgType}`, ...body.filter(([tag]) => tag !== 60).map((pair) => pair.join('='))].join('|');

function written(exchange, changes) {
  const terms = { ...ORDER, ...changes };
  const body = [[11, 'B1'], ...orderBody(terms, NO_DEFECTS)];
  return shown(voiceOf(loadExchange(exchange), 'OMS').write(newOrderType(terms), body));
}

function fit(exchange, text) {
  const profile = loadProfile(undefined, { exchange });
  return fitted(parseCases('own/case.fix', text, profile)[0], profile);
}

describe("the reference OMS in an exchange's FIX", () => {
  for (const [what, exchange, changes, expected] of [
    [
      'adds the field that a rule demands',
      'nasdaq',
      { side: 'sellShort' },
      '35=D|11=B1|21=1|55=XYZ|54=5|38=100|40=2|44=10.00|59=0|114=N',
    ],
    [
      'splits a symbol, and names a group for self-trade prevention',
      'nyse',
      { symbol: 'BRK.B', aiq: { modifier: 'CO', level: 'GROUP', group: 'D1' } },
      '35=D|115=ABCD|116=D1|11=B1|55=BRK|54=1|38=100|40=2|44=10.00|59=0|386=1|336=2|7928=O|528=A|65=B',
    ],
    [
      'sells a strategy by buying its opposite',
      'nyse-arca-options',
      { legs: VERTICAL, side: 'sell', auction: true },
      '35=AB|115=ABCD|11=B1|38=100|40=2|44=-10.00|59=0|386=1|336=2|9416=C|167=MLEG|204=0|555=2|' +
        '600=XYZ|564=O|608=OC|611=20300118|612=50.00|623=1|624=2|654=1|' +
        '600=XYZ|564=O|608=OP|611=20300118|612=55.00|623=2|624=1|654=2',
    ],
  ])
    it(what, () => expect(written(exchange, changes)).to.equal(expected));

  it("speaks a user's own file", () => {
    expect(written(ownFile(), { side: 'sellShort', timeInForce: 'ioc' })).to.equal(
      '35=D|11=B1|55=XYZ|54=5|38=100|40=2|44=10.00|9001=N|9002=D7|9003=Y',
    );
  });

  it('sends no order that means something else', () => {
    expect(() => written('nasdaq', { timeInForce: 'gtc' })).to.throw('Nasdaq has no GTC orders.');
  });

  it("logs on with the exchange's fields, and without a reset that it refuses", () => {
    const logon = [
      [98, 0],
      [108, 30],
      [141, 'Y'],
    ];
    expect(shown(voiceOf(loadExchange('nyse'), 'OMS').write('A', logon))).to.equal('35=A|98=0|108=30|553=OMS|554=OMS');
  });
});

describe('the cases on an exchange', () => {
  const place = (more = '') => `oms place a { symbol: XYZ, side: buy, qty: 100, price: 10.00${more} }\n`;
  const OPTIONS = 'nyse-arca-options';

  for (const [exchange, text, why] of [
    ['nasdaq', place().replace('XYZ', 'XYZ300118C00050000'), 'Nasdaq lists no options'],
    ['nasdaq', place(', aiq: { modifier: DC }'), undefined],
    [
      'nasdaq',
      place(', aiq: { modifier: DC, level: GROUP, group: D1 }'),
      'Nasdaq has no self-trade prevention within a group',
    ],
    ['nasdaq', `${place()}correct \${a_fill} { qty: 1 }`, 'Nasdaq sends no trade corrections'],
    ['nasdaq', 'style ${oms} { pendingChanges: true }', 'Nasdaq does not have the style pendingChanges: true'],
    ['nasdaq', 'fault ${oms} { kind: businessReject }', 'Nasdaq sends no BusinessMessageReject'],
    ['nyse', 'style ${oms} { pendingChanges: true }', undefined],
    [
      'nyse',
      `${place()}oms replace a { qty: 6000000, price: 10 }`,
      'NYSE would reject it: OrderQty(38) may be 5,000,000 at most',
    ],
    ['nyse', 'oms connect { heartBtInt: 61 }', /^NYSE would reject it: HeartBtInt\(108\)/],
    ['nyse', 'fault ${oms} { kind: drop, match: 35=3 }', 'NYSE does not resend a session Reject'],
    ['nyse', `close\n${place()}oms check a { status: rejected }`, 'NYSE keeps an order until trading starts'],
    [OPTIONS, `${place()}oms cancel a`, undefined],
    [OPTIONS, `stocks\n${place()}`, 'NYSE Arca Options lists no stocks'],
    [OPTIONS, `${place()}order \${a} restate { price: 9.95 }`, undefined],
    [
      OPTIONS,
      `${place()}order \${a} restate { qty: 50 }`,
      "NYSE Arca Options does not restate an order's quantity by itself",
    ],
  ]) {
    it(`${why ? 'skips' : 'runs'} "${text.trim().split('\n').at(-1)}" on ${exchange}`, () => {
      const { impossible } = fit(exchange, text);
      if (why instanceof RegExp) expect(impossible).to.match(why);
      else expect(impossible).to.equal(why);
    });
  }

  it('leaves out an optional step, and keeps the rest', () => {
    const { steps, impossible } = fit('nasdaq', `optional\nstyle \${oms} { ids: long }\n${place()}`);
    expect([impossible, steps.map(({ text }) => text)]).to.deep.equal([undefined, [place().trim()]]);
  });

  it("takes its reasons from a user's own file", () => {
    const texts = [place(', timeInForce: fok'), place().replace('100', '50'), `${place()}oms cancel a`];
    const file = ownFile();
    expect(texts.map((text) => fit(file, text).impossible)).to.deep.equal([
      'Acme has no fill-or-kill orders',
      'Acme would reject it: Only round lots trade',
      'Acme takes no OrderCancelRequest',
    ]);
  });

  it('runs nothing if the file does not say how to write a plain order', () => {
    const file = ownFile(OWN_FILE.replace('lots: { when: OrderQty!=<multiple of 100>', 'lots: { when: Desk!=D8'));
    expect(() => fit(file, place())).to.throw(/^No case can run, .* an "example"\.$/);
  });
});

describe('certify --exchange', () => {
  it("gives an attended run its session's exchange", async () => {
    const settings = checkSettings({ sessions: [{ compId: 'OMS', exchange: 'nasdaq' }] });
    const run = await AttendedRun.start(settings, { compId: 'OMS', fixPort: 0, filter: 'fill-or-kill' });
    await run.stop();
    expect(run.checklist().cases.map(({ status, detail }) => [status, detail])).to.deep.equal(
      Array(2).fill(['skipped', ['Nasdaq has no fill-or-kill orders']]),
    );
    expect(run.certificate()).to.include('<dt>Exchange<dd>Nasdaq<dt>');
  });

  it('refuses a profile that contradicts the exchange', () => {
    const text = 'exchange: nyse\nversion: FIX.4.4\nvenueCompId: VENUE\ndefaults: { selfTradePrevention: X }';
    const file = path.join(folderWith({ 'p.yaml': text }), 'p.yaml');
    expect(() => loadProfile(file)).to.throw(
      [
        'version is FIX.4.4, but NYSE speaks FIX.4.2. Remove it.',
        'defaults.selfTradePrevention is "X". It must be one of T, N, O, C, D.',
        'venueCompId is VENUE, but the CompID of NYSE is XNYS. Remove it.',
      ]
        .map((line) => `${file}: ${line}`)
        .join('\n'),
    );
  });

  it('overrides the profile, and names the exchange and its fields in each report', async () => {
    const folder = folderWith({
      'p.yaml': 'exchange: nasdaq',
      'own/a.fix': 'oms place a { symbol: XYZ, side: buy, qty: 100, price: 10.00, aiq: { modifier: CN } }\noms check',
      'own/b.fix': 'oms place a { symbol: XYZ, side: buy, qty: 100, price: 10.00, timeInForce: gtc }',
    });
    const flags = ['--exchange', 'nyse', '--profile', 'p.yaml', '--cases', 'own', '--driver', BROKER];
    const reports = ['--json', 'r.json', '--html', 'r.html', '--junit', 'r.xml'];
    const { specification } = loadExchange('nyse');
    expect(await fixvenue(folder, 'certify', ...flags, ...reports)).to.deep.equal({
      code: 0,
      stderr: '',
      stdout: `[1/2] ok   own/a
[2/2] skip own/b: NYSE has no GTC orders
Exchange: NYSE (${specification})
Certification passed.
1 passed, 0 failed, 1 skipped
`,
    });
    const read = (name) => readFileSync(path.join(folder, name), 'utf8');
    expect(JSON.parse(read('r.json')).properties).to.include({ exchange: 'NYSE', specification });
    expect(read('r.xml')).to.include(`<property name="specification" value="${specification}"/>`);
    expect(read('r.html'))
      .to.include(`<dt>Exchange<dd>NYSE<dt>Specification<dd>${specification}`)
      .and.to.include('<dt>SelfTradeType(7928)<dd>N (CancelNewest)');
  });
});
