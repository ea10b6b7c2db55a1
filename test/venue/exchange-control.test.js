import { readdirSync } from 'node:fs';
import { expect } from 'chai';
import { startVenue } from 'fixvenue';
import { KEPT_EXPLANATIONS } from '../../dist/venue/explanations.js';
import { problemLog } from '../../dist/venue/log.js';
import { checkSettings } from '../../dist/venue/settings/load.js';
import { Venue } from '../../dist/venue/venue.js';
import { scratch } from '../../scripts/processes.js';
import { runText } from '../support/scripts.js';

const SETTINGS = {
  equities: ['XYZ'],
  optionClasses: [{ underlying: 'XYZ', expirations: ['2030-01-18'], strikes: [50] }],
  sessions: [
    { compId: 'NQ', exchange: 'nasdaq' },
    { compId: 'TX', exchange: 'nasdaq-texas' },
    { compId: 'NY', exchange: 'nyse', defaults: { selfTradePrevention: 'C' } },
    { compId: 'AM', exchange: 'nyse-american-options' },
    { compId: 'OWN' },
  ],
};
const order = (id, side, more = '') => `35=D|11=${id}|55=XYZ|54=${side}|38=100|40=2|44=10${more}`;
const ON_NYSE = '|59=0|386=1|336=2|528=A|115=ABCD';
const SERIES = '55=XYZ|167=OPT|200=203001|205=18|201=1|202=50';
const errorOf = (promise) =>
  promise.then(
    () => 'no error',
    (error) => error.message,
  );

describe("the control API on exchanges' sessions", () => {
  let venue;
  beforeEach(async () => (venue = await startVenue(SETTINGS)));
  afterEach(() => venue.stop());
  const get = (route) => venue.api('GET', `/api/${route}`);
  const post = (route, body) => venue.api('POST', `/api/${route}`, body);
  const historyOf = async (route) => (await get(`orders/${route}`)).history.map(({ event, text }) => [event, text]);

  it("shows a session's exchange, and adds a session only with a built-in one", async () => {
    const sessions = await get('sessions');
    expect(sessions[2]).to.include({
      exchange: 'nyse',
      exchangeName: 'NYSE',
      targetCompId: 'XNYS',
      version: 'FIX.4.2',
    });
    expect(sessions[2].defaults).to.include({ selfTradePrevention: 'C', clientId: null });
    expect(sessions[4]).not.to.have.any.keys('exchange', 'targetCompId', 'defaults');
    const added = await post('sessions', {
      compId: 'X',
      exchange: 'Nasdaq',
      defaults: { selfTradePrevention: 'decrement' },
    });
    expect(added).to.deep.include({ targetCompId: 'INET', defaults: { selfTradePrevention: 'decrement' } });
    expect(await errorOf(post('sessions', { compId: 'Y', exchange: 'exchanges/nyse.yaml' }))).to.match(
      /^exchange must be one of .*nasdaq.*none\. Only the settings can name a file\.$/,
    );
    await venue.api('PUT', '/api/sessions/NY/style', { pendingChanges: false });
    expect(await venue.api('DELETE', '/api/sessions/NY/style')).to.include({ pendingChanges: true });
  });

  it('shows and finds orders and trades by the IDs that their clients saw', async () => {
    await venue.play(`logon TX\nlogon NY\nTX > ${order('s', 2)}\nNY > ${order('b', 1, ON_NYSE)}`);
    const ack = await venue.waitForMessage('ExecType=New', { session: 'NY' });
    for (const [session, clOrdId] of [
      ['TX', 's'],
      ['NY', 'b'],
    ]) {
      const fill = await venue.waitForMessage('ExecType=Trade', { session });
      const [orderId, execId] = [fill.get('OrderID'), fill.get('ExecID')];
      const shown = await get(`orders/${clOrdId}`);
      expect([shown.orderId, shown.history.at(-1).execId]).to.eql([orderId, execId]);
      for (const id of [orderId, execId]) expect(await get(`orders/${id}`)).to.eql(shown);
      expect((await get(`orders?search=${orderId}`)).map((each) => each.clOrdId)).to.eql([clOrdId]);
      if (session === 'NY') expect((await get('trades'))[0].tradeNumber).to.equal(fill.get('DealID'));
    }
    expect(await get(`orders/${ack.get('ExecID')}`)).to.include({ clOrdId: 'b' });
    expect(await post(`trades/${(await get('trades'))[0].tradeNumber}/bust`)).to.include({ status: 'busted' });
  });

  it("names and searches messages in the exchange's words", async () => {
    await venue.play(`logon NQ\nNQ > ${order('a', 1, '|9140=P')}\nNQ > ${order('b', 1)}`);
    const { messages } = await get('messages?match=DisplayInst=PostOnly|MsgType=NewOrderSingle');
    expect(messages.map(({ clOrdId }) => clOrdId)).to.eql(['a']);
    expect((await get(`messages/${messages[0].id}`)).fields).to.deep.include({
      label: 'DisplayInst(9140)',
      value: 'P (PostOnly)',
      depth: 0,
      startsEntry: false,
    });
    expect(await errorOf(get('messages?match=Password=x'))).to.equal(
      'match cannot name a field that may hold a password.',
    );
  });

  it('says why a request was rejected or ignored, beside its messages and in the history of its order', async () => {
    await venue.play(`
      logon NQ
      NQ > ${order('a', 1)}
      NQ > ${order('a', 1)}
      NQ > ${order('r', 1, '|76=SCAN')}
      NQ > 35=G|11=g|41=a|55=XYZ|54=2|38=100|40=2|44=10
      NQ > 35=F|11=f|41=zz|55=XYZ|54=1|38=100
      NQ > 35=PQ|11=p|1=A|22202=9|109=ABCD
      fill a { qty: 10 }`);
    const { messages } = await get('messages?session=NQ');
    const noted = messages.filter(({ why }) => why).reverse();
    expect(noted.map(({ msgType, clOrdId, why }) => `${msgType} ${clOrdId} ${why.split(':')[0]}`)).to.eql([
      'D a Ignored',
      ...['D r', '8 r', 'G g', '9 g', 'F f', '9 f', 'PQ p', 'PR p'].map((each) => `${each} Rejected`),
    ]);
    expect(noted[2].why).to.include('routing to other markets');
    const rejects = (await get('messages?onlyRejects=true')).messages.reverse();
    expect(rejects.map(({ msgType }) => msgType)).to.eql(['D', '8', '9', '9', 'PR']);
    const history = await historyOf('a');
    expect(history.map(([event]) => event)).to.eql(['accepted', 'rested', 'requestIgnored', 'requestRejected', 'fill']);
    expect(history[3][1]).to.match(/^Rejected OrderCancelReplaceRequest g: .*Side\(54\) must be that of the order/);
    expect(await historyOf('g')).to.eql(history);
    expect((await historyOf('r'))[0][1]).to.include('routing to other markets');
    expect((await historyOf('p'))[0][1]).to.match(/^Rejected OrderPurgeRequest p: .*PurgeRequestType/);
  });

  it("refuses an action that a side's exchange cannot report, and changes nothing", async () => {
    await venue.play(`logon NQ\nlogon OWN\nNQ > ${order('a', 1).replace('38=100', '38=200')}\nOWN > ${order('o', 2)}`);
    const state = async () => [await get('orders/a'), await get('trades'), (await get('messages')).lastId];
    const before = await state();
    const { execId } = (await get('orders/o')).history.at(-1);
    for (const [route, body, what] of [
      [`trades/${execId}/correct`, { price: '9.99' }, 'a corrected trade'],
      ['orders/a/restate', { qty: 150 }, 'a restated order'],
      ['orders/a/suspend', {}, 'a suspended order'],
      ['orders/a/stop', {}, 'a stopped order'],
      ['orders/a/status', {}, "an order's status"],
    ])
      expect(await errorOf(post(route, body))).to.equal(
        `Nasdaq has no report for ${what}, so NQ could not be told. Nothing was changed.`,
      );
    for (const [action, body, name] of [
      ['news', { headline: 'Hi' }, 'News'],
      ['trading-session-status', {}, 'TradingSessionStatus'],
      ['security-status', { symbol: 'XYZ' }, 'SecurityStatus'],
    ])
      expect(await errorOf(post(`sessions/NQ/${action}`, body))).to.include(`Nasdaq has no ${name} message`);
    expect(await state()).to.eql(before);
  });

  it("takes faults and messages in the exchange's names", async () => {
    await venue.play(`
      logon NQ
      fault NQ { kind: reject, match: DisplayInst=PostOnly }
      fault NQ { kind: edit, match: "ExecType=Trade|LiquidityFlag=A", set: DisplayInst=NonDisplay, remove: ExecBroker }
      fault NQ { kind: drop, match: "MsgType=OrderPurgeResponse" }
      NQ > ${order('a', 1)}
      NQ < 150=0|9140=<absent>
      NQ > ${order('b', 1, '|9140=P')}
      NQ < 150=8
      fill a
      NQ < 150=2|9140=N|76=<absent>
      NQ > 35=PQ|11=p|1=A|22202=1|109=ABCD
      session NQ send { message: "MsgType=OrderPurgeResponse|PurgeRequestType=CancelOrders" }
      NQ < 34=6|35=PR|22202=1`);
    expect(await errorOf(post('sessions/OWN/faults', { kind: 'drop', match: 'LiquidityFlag=A' }))).to.match(
      /^match is "LiquidityFlag=A"\. It must be FIX fields/,
    );
  });

  it("downloads a script that repeats each session's exchange, defaults and Logon", async () => {
    await venue.play(`
      logon NY RawDataLength=3|RawData=00N
      logon NQ
      logon OWN
      NY > ${order('a', 1, ON_NYSE)}
      NQ > ${order('b', 2, '|9140=N').replace('38=100', '38=200')}
      OWN > ${order('c', 1)}`);
    const script = await (await fetch(`http://127.0.0.1:${venue.httpPort}/api/messages.fix`)).text();
    expect(script).to.include('{ compId: "NY", exchange: nyse }');
    expect(script).to.include('"defaults":{"selfTradePrevention":"C"}');
    expect(script).to.include('logon NY 95=3|96=00N');
    const { error, failures } = await runText(script.replace('sessions: [', 'open: true\n  sessions: ['));
    expect({ error, failures }).to.eql({ error: undefined, failures: [] });
  });

  it("refuses an exchange's file in a script from the console, without reading it", async () => {
    const text = 'settings\nsessions: [{ compId: A, Exchange: package.json }]\nend\nlogon A';
    const url = `http://127.0.0.1:${venue.httpPort}/api/workbench/script`;
    const { error } = await (await fetch(url, { method: 'POST', body: JSON.stringify({ text }) })).json();
    expect(error).to.match(/^A script from the console cannot use the server's files, so its exchange must be one of/);
  });
});

describe('a venue with an exchange', () => {
  it('gives the library its CompID, and names its message logs with it', async () => {
    const messageLog = scratch();
    const venue = await startVenue({ exchange: 'nyse', open: true, messageLog });
    await venue.play('logon OMS');
    await venue.stop();
    expect([venue.compId, readdirSync(messageLog)]).to.eql(['XNYS', ['FIX.4.2-XNYS-OMS.messages.current.log']]);
  });

  it("reads a fault in the settings in the exchange's names", async () => {
    const script = (match) =>
      `settings\nexchange: nasdaq\nsessions: [{ compId: A, faults: [{ kind: reject, match: ${match} }] }]\nend\nlogon A\nA > ${order('a', 1, '|9140=N')}\nA < 150=8`;
    expect((await runText(script('DisplayInst=NonDisplay'))).failures).to.eql([]);
    expect((await runText(script('DisplayInst=Nope'))).error).to.match(
      /^s\.fix:3:\d+: sessions\[0\]\.faults\[0\]\.match is/,
    );
  });

  it('logs a rejected cross once, and bounds what a flood of rejects logs and keeps', async () => {
    const lines = [];
    const settings = checkSettings({ ...SETTINGS, listen: { fixPort: 0 } });
    const venue = new Venue(
      settings,
      problemLog((text) => lines.push(text)),
    );
    const remote = { host: '127.0.0.1', port: await venue.listen() };
    const side = (id, number) => `54=${number}|11=${id}|40=2|44=3|77=O|203=E|204=0`;
    const cross = `35=s|115=ABCD|548=x|${SERIES}|38=1|59=3|386=1|336=2|9202=Q|552=2|${side('x1', 1)}|${side('x2', 2)}`;
    const script = `settings\nsessions: [{ compId: AM, exchange: nyse-american-options }]\nend\nlogon AM\nAM > ${cross}\nAM < 11=x1|150=8\nAM < 11=x2|150=8`;
    const { failures } = await runText(script, { remote });
    await venue.stop();
    expect([failures, lines.length]).to.eql([[], 1]);

    const request = () => ({ msgType: 'q', text: () => '1', entries: () => [[11, 'a']] });
    for (let count = 0; count < KEPT_EXPLANATIONS * 3; count++)
      venue.explanations.add(venue.clients.get('NQ'), request(), 'Rejected', 'why');
    expect(lines.length).to.be.within(200, 201);
    expect(venue.explanations.find(() => true).length).to.be.within(KEPT_EXPLANATIONS, KEPT_EXPLANATIONS * 2);
  });
});
