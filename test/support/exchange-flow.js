import { once } from 'node:events';
import net from 'node:net';
import { callRoute } from '../../dist/venue/control/routes.js';
import { loadExchange } from '../../dist/venue/settings/exchange-files.js';
import { Client } from './client.js';
import { TestVenue } from './test-venue.js';
import { bytesOf, fieldsOf, frame, timestamp } from './wire.js';

// What a client of each built-in exchange sends. It is written out here, so that it does not depend on the files.

const nasdaq = {
  logon: () => '',
  header: '',
  order: (side, qty, cents) => `21=1|55=XYZ|54=${side}|38=${qty * 100}|40=2|44=10.0${cents}`,
  extras: ['', '', '|59=3', '|9140=N', '|9140=P', '|111=100', '|1=ACC|109=ABCD'],
  cancel: (side) => `55=XYZ|54=${side}|38=100`,
  massCancel: (id) => `35=PQ|11=${id}|1=ACC|22202=1|109=ABCD`,
};
const pillar = {
  logon: (compId) => `|553=${compId}|554=secret`,
  header: '|115=ABCD',
  cancel: (side) => `55=XYZ|54=${side}`,
};
const nyse = {
  ...pillar,
  order: (side, qty, cents) => `55=XYZ|54=${side}|38=${qty * 100}|40=2|44=10.0${cents}|386=1|336=2|528=A`,
  extras: ['|59=0', '|59=0', '|59=3', '|59=0|111=100', '|59=0|7928=C', '|59=0|7928=D', '|59=0|7928=D', '|59=0|7928=N'],
  massCancel: (id) => `35=F|115=ABCD|11=${id}|37=1`,
};
const leg = (strike, ratio, side, id) =>
  `600=XYZ|564=O|608=OC|611=20300118|612=${strike}|623=${ratio}|624=${side}|654=${id}`;
const options = {
  ...pillar,
  order: (side, qty, cents, strike = 50) =>
    `55=XYZ|167=OPT|200=203001|205=18|201=1|202=${strike}|77=O|204=1|54=${side}|38=${qty}|40=2|44=${strike === 50 ? 3 : 1}.${cents}0|386=1|336=2`,
  extras: ['|59=0', '|59=0', '|59=1', '|59=3', '|59=0|111=1', '|59=0|7928=C', '|59=0|7928=O'],
  spread: (side, qty, cents, ratio = 1) =>
    `167=MLEG|204=0|38=${qty}|40=2|44=${side === 1 ? '' : '-'}${3 - ratio}.${cents}0|386=1|336=2|555=2|${leg(50, 1, side, 1)}|${leg(55, ratio, 3 - side, 2)}`,
  massCancel: (id, compId) => `35=F|115=ABCD|11=${id}|37=0|20027=3|20025=${compId}`,
};

export const SPEECH = {
  nasdaq,
  'nasdaq-texas': nasdaq,
  nyse,
  'nyse-american-options': options,
  'nyse-arca-options': options,
};

/** A bare client of an exchange, which goes on with its numbers after a disconnect. */
export class ExchangeClient extends Client {
  expectsStockFix = false;
  beginString = 'FIX.4.2';

  static async logOn(port, name, compId, nextSeqNum = 1, more = '') {
    const socket = net.connect({ port, host: '127.0.0.1', noDelay: true });
    await once(socket, 'connect');
    const client = Object.assign(new ExchangeClient(socket, compId, nextSeqNum), { target: loadExchange(name).compId });
    client.send(`35=A|98=0|108=30${SPEECH[name].logon(compId)}${more}`);
    client.answer = await client.next();
    return client;
  }

  send(fields, seqNum = this.nextSeqNum++) {
    const header = `34=${seqNum}|49=${this.compId}|52=${timestamp()}|56=${this.target}`;
    this.socket.write(bytesOf(frame(fields.replace(/^35=[^|]*/, `$&|${header}`), this.beginString)));
  }
}

/** Starts a venue on which A and B trade, and COPY is A's drop copy. `logs` gets the messages of A and of COPY. */
export async function exchangeVenue(name, defaults) {
  const sessions = [{ compId: 'A', defaults }, { compId: 'B' }, { compId: 'COPY', role: 'dropCopy', copies: ['A'] }];
  const venue = await TestVenue.start('', { exchange: name, sessions });
  const logs = { A: [], COPY: [] };
  venue.venue.watch((compId, bytes) => logs[compId]?.push(bytes.toString('latin1').replaceAll('\x01', '|')));
  const logOn = async (compId, ...rest) => {
    const client = await ExchangeClient.logOn(venue.port, name, compId, ...rest);
    venue.clients.set(compId, client);
    return client;
  };
  return { venue, logs, logOn, api: (method, path, body) => callRoute(venue.venue, method, `/api/${path}`, body) };
}

/** Plays random steps as a correct client would. Returns the messages of its session and of its drop copy. */
export async function playOnExchange(name, steps) {
  const speech = SPEECH[name];
  const { header } = speech;
  const isPillar = header !== '';
  const defaults = isPillar
    ? { priorityUpdates: '1' }
    : { selfTradePrevention: steps[0].pick % 2 ? 'decrement' : 'none' };
  const { venue, logs, logOn, api } = await exchangeVenue(name, defaults);
  const [contra, copy] = [await logOn('B'), await logOn('COPY')];
  let client = await logOn('A');
  const chains = [];

  for (const [index, { kind, side, qty, cents, pick, action }] of steps.entries()) {
    const id = `n${index}`;
    const chain = chains[pick % chains.length];
    const orders = api('GET', 'orders?session=A').body;
    const order =
      chain && orders.find((each) => (chain.orderId ? each.orderId === chain.orderId : each.clOrdId === chain.id));
    if (order) chain.orderId = order.orderId;
    const trade = api('GET', 'trades').body[pick % 3]?.tradeId;
    const more = speech.extras[pick % speech.extras.length];
    const isSpread = /spread/.test(kind) && speech.spread !== undefined;
    const body = (qty, cents) =>
      isSpread
        ? `${speech.spread(side, qty, cents, 1 + (pick % 2))}|59=${pick % 3 ? 0 : 1}${pick % 5 ? '' : '|9416=C'}`
        : speech.order(side, qty, cents, pick % 4 ? 50 : 55) + more;
    const fresh = (clOrdId) => `35=${isSpread ? 'AB' : 'D'}${header}|11=${clOrdId}|${body(qty, cents)}`;

    if (kind.startsWith('contra')) {
      contra.send(fresh(id).replace('ABCD', 'WXYZ'));
      await contra.drain();
    } else if (kind === 'order' || kind === 'spread') {
      chains.push({ id, body, side, isSpread });
      client.send(fresh(id));
    } else if (kind === 'reuse' && isPillar && order?.leavesQty === 0 && !chain.isReused) {
      chain.isReused = true;
      client.send(fresh(order.clOrdId));
    } else if (kind === 'replace' && order && !chain.isReused)
      client.send(`35=${chain.isSpread ? 'AC' : 'G'}${header}|11=${id}|41=${order.clOrdId}|${chain.body(qty, cents)}`);
    else if (kind === 'cancel' && order && !chain.isReused)
      client.send(`35=F${header}|11=${id}|41=${order.clOrdId}|${speech.cancel(chain.side)}`);
    else if (kind === 'reject') client.send(fresh(id).replace('55=XYZ', '55=NONE'));
    else if (kind === 'mass cancel') client.send(speech.massCancel(id, 'A'));
    else if (kind === 'act' && order && (action !== 'restate' || speech.spread))
      api('POST', `orders/${order.orderId}/${action}`, /fill|restate|replace/.test(action) ? { qty } : {});
    else if (kind === 'bust' && trade) api('POST', `trades/${trade}/bust`, { reinstate: side === 1 });
    else if (kind === 'correct' && trade && loadExchange(name).hasReportFor('correction'))
      api('POST', `trades/${trade}/correct`, { qty, reinstate: side === 1 });
    else if (kind === 'advance') api('POST', 'clock/advance', { ms: 500 });
    else if (kind === 'next day') api('POST', 'day/next');
    else if (kind === 'gap') {
      const skipped = client.nextSeqNum++;
      client.send(fresh(id));
      while (fieldsOf(await client.next())[35] !== '2');
      client.send(`35=4|43=Y|123=Y|36=${skipped + 1 + (pick % 2) * isPillar}`, skipped);
      // An order that the exchange has discarded is either resent, or skipped and sent as a new message.
      if (isPillar && pick % 2) client.send(fresh(id));
      else {
        const again = isPillar ? '|43=Y|' : `|43=Y|122=${timestamp()}|`;
        client.send(fresh(id).replace('|', again), skipped + 1);
      }
    } else if (kind === 'reconnect') {
      const missedFrom = Number(fieldsOf(logs.A.at(-1))[34]) + 1;
      await client.close();
      contra.send(fresh(id).replace('ABCD', 'WXYZ'));
      await contra.drain();
      client = await logOn('A', client.nextSeqNum);
      client.send(`35=2|7=${missedFrom}|16=0`);
    }
    await client.drain();
  }
  api('POST', 'clock/advance', { ms: 5000 });
  client.send('35=2|7=1|16=0');
  await client.drain();
  await copy.drain();
  await venue.stop();
  return logs;
}
