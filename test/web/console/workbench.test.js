import { expect } from 'chai';
import { downloaded, go, open, page, panel, press, shows, told, useBrowser } from '../../support/console-page.js';
import { fill, inBook, XYZ } from '../../support/messages.js';
import { SESSIONS, TestVenue } from '../../support/test-venue.js';
import { frame } from '../../support/wire.js';

const { buy, sell } = inBook(XYZ);
const SMALL = { width: 1024, height: 700 };

describe("the console's workbench and blotter", function () {
  this.timeout(90_000);
  useBrowser();

  it('adds a session, trades on it from the form and as raw FIX, sets its numbers and disconnects it', async () => {
    const venue = await TestVenue.start('B');
    await venue.given('B', sell('offer', 40, '10.00'));
    await open(await venue.urlOf('/'));
    await page.getByRole('form', { name: 'Add a session' }).getByLabel('CompID').fill('NEW');
    await press('Add');
    await told('Added NEW.');
    await go('Workbench');
    await panel('FIX client').getByLabel('Session').selectOption('NEW');
    await press('Log on');
    await page.getByLabel('Price').fill('10.00');
    await page.getByLabel('ClOrdID').fill('a|b');
    await press('Send order');
    await told('Sent.');
    await venue.expect({ B: [fill('offer', 40, '10.00')] });
    await page.getByLabel('Message', { exact: true }).first().fill('35=F|11=c|41=a\\|b|55=XYZ|Side=Bye');
    await press('Send message');
    await told('Did you mean "Buy"?');
    await page.getByLabel('Message', { exact: true }).first().fill('35=F|11=c|41=a\\|b|55=XYZ|Side=Buy');
    await press('Send message');
    await shows('Messages', [
      'NEW ← 4 ExecutionReport c Canceled Buy 100 XYZ @ 10.00',
      'NEW → 3 OrderCancelRequest c Buy XYZ',
      'NEW ← 3 ExecutionReport a|b Trade Buy 40 XYZ @ 10.00',
      'NEW ← 2 ExecutionReport a|b New Buy 100 XYZ @ 10.00',
      'NEW → 2 NewOrderSingle a|b Buy 100 XYZ @ 10.00',
      'NEW ← 1 Logon HeartBtInt 0',
      'NEW → 1 Logon HeartBtInt 0',
    ]);

    await page.goto(await venue.urlOf('/#sessions?session=NEW'));
    await press('Disconnect');
    await page.getByLabel('Next in').fill('70');
    await press('Set');
    await panel('Sessions').getByRole('row', { name: 'NEW logged out broker FIX.4.4 NEW NEW 70 5' }).waitFor();
  });

  it("trades on an exchange's session, and says why the exchange rejected an order", async () => {
    const venue = await TestVenue.start('B');
    await venue.given('B', sell('offer', 100, '10.00'));
    await open(await venue.urlOf('/'));
    const form = page.getByRole('form', { name: 'Add a session' });
    await form.getByLabel('CompID').fill('NY');
    await form.getByLabel('Exchange').selectOption('nyse');
    await press('Add');
    await told('Added NY.');
    await page.goto(await venue.urlOf('/#sessions?session=NY'));
    await panel('Exchange').getByText('XNYS').waitFor();

    await page.goto(await venue.urlOf('/#workbench?session=NY'));
    await press('Log on');
    await page.getByLabel('Price').fill('10.00');
    await press('Send order');
    await told('Sent.');
    await venue.expect({ B: [fill('offer', 100, '10.00')] });
    const routed = '35=D|11=r|55=XYZ|54=1|38=100|40=2|44=9|59=0|386=1|336=2|528=A|115=ABCD|RoutingInst=RouteToAts';
    await page.getByLabel('Message', { exact: true }).first().fill(routed);
    await press('Send message');
    await panel('Message').getByRole('row', { name: 'RoutingInst(9303) A (RouteToAts)' }).waitFor();
    await panel('Message').getByText('routing to other markets').waitFor();
    await page.getByRole('link', { name: 'Explain the order' }).click();
    await panel('Order').getByText('routing to other markets').waitFor();
  });

  it('audits a pasted log, draws a script that passes and one that fails, and plays the demo', async () => {
    const venue = await TestVenue.start('');
    await open(await venue.urlOf('/#workbench?tool=log'));
    const order = (seqNum) =>
      frame(`35=D|34=${seqNum}|49=A|52=20300102-14:30:00|56=V|11=a|55=XYZ|54=1|60=20300102-14:30:00|38=1|40=1`);
    await page.getByLabel('Log text').fill([order(2), order(3)].join('\n').replaceAll('\x01', '|'));
    await press('Decode and audit');
    await shows('Messages', [
      '1 A → V NewOrderSingle a Buy 1 XYZ @ Market',
      '2 A → V NewOrderSingle a Buy 1 XYZ @ Market',
    ]);
    await panel('Findings')
      .getByRole('row', { name: /^2 A .*ClOrdID/ })
      .waitFor();

    await page.getByRole('link', { name: 'Run a script' }).click();
    await press('Run');
    await page.getByRole('heading', { name: 'passed The script' }).waitFor();
    await panel('Result').getByText('Trade Buy 40 XYZ @ 10.00').click();
    await panel('Result').getByRole('row', { name: 'LeavesQty(151) 60' }).waitFor();
    const editor = page.getByLabel('Script text');
    await editor.fill((await editor.inputValue()).replace('LeavesQty=60', 'LeavesQty=61'));
    await press('Run');
    await page.getByRole('heading', { name: 'failed The script' }).waitFor();

    await page.getByRole('link', { name: 'Demo' }).click();
    await press('Play the demo');
    await page.getByRole('heading', { name: 'passed An auction.' }).waitFor();
    expect(await page.getByRole('article').count()).to.equal(5);
  });

  it('filters and exports orders, opens any ClOrdID, and lists a copied reject once', async () => {
    const venue = await TestVenue.start('A D', {
      sessions: [...SESSIONS, { compId: 'D', role: 'dropCopy', copies: ['A'] }],
    });
    const uuid = '3f2b8c1e-9a47-4d06-b5e3-7c1d20f8a964';
    const client = venue.clients.get('A');
    const utf8 = Buffer.from('Zürich-注文').toString('latin1');
    for (const id of [uuid, utf8, '..']) client.send(buy(id, 1, '1.00', '|1=ACC|59=1'));
    client.send(buy('ioc', 1, '1.00', '|59=3'));
    client.send(buy('bad', 1, '1.005'));
    await open(await venue.urlOf('/#orders'), SMALL);
    await panel('Rejects').getByText('INVALID_PRICE').waitFor();
    expect(await panel('Rejects').locator('tbody tr').count()).to.equal(1);
    await panel('Orders').getByText(uuid).waitFor();
    const content = panel('Orders').locator('.content');
    expect(await content.evaluate((each) => each.scrollWidth - each.clientWidth)).to.equal(0);

    await panel('Orders').getByLabel('Status').selectOption('cancelled');
    await shows('Orders', ['cancelled A ioc buy XYZ 1.00 IOC 1 0']);
    await panel('Orders').getByLabel('Status').selectOption('open');
    await page.getByRole('searchbox').fill('ÜRICH-注');
    await shows('Orders', ['new A Zürich-注文 ACC buy XYZ 1.00 GTC 1 0']);
    expect((await downloaded('Export CSV')).split('\r\n').slice(1)).to.deep.equal([
      '2030-01-02T14:30:00.000Z,"A","Zürich-注文","O2","ACC",buy,"XYZ",limit,1.00,gtc,1,0,1,0,new',
      '',
    ]);
    await page.getByRole('searchbox').fill('..');
    await page.keyboard.press('Enter');
    await panel('Order').getByText('O3').waitFor();
  });

  it('shows every strike of an option chain in a small window', async () => {
    const venue = await TestVenue.start('', { house: 'still' });
    await open(await venue.urlOf('/#books?id=XYZ'), SMALL);
    await press('XYZ 18Jan30 55P');
    await panel('Depth').getByText('XYZ 18Jan30 55P').waitFor();
    for (const strike of ['45', '50', '55', '60']) {
      const box = await panel('Option chain').getByRole('cell', { name: strike, exact: true }).boundingBox();
      expect(box.y + box.height).to.be.below(SMALL.height);
    }
  });
});
