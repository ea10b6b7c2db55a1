import { StoredVenue } from './stored-venue.js';
import { bodyOf } from './wire.js';

const SESSIONS = [
  { compId: 'A', header: '|50=DESK' },
  { compId: 'OLD', beginString: 'FIX.4.2' },
  { compId: 'NEW', beginString: 'FIXT.1.1', more: '|1137=9' },
  { compId: 'FIRM' },
];

/** Opens a store, and returns its orders, its trades and every application message that it can resend. */
export async function surveyStore(folder, settings) {
  const stored = new StoredVenue(folder, settings);
  await stored.venue.sessions.loadDialects(stored.venue.log);
  const survey = {
    orders: stored.call('GET', 'orders').map(({ orderId }) => {
      const { session, clOrdId, at, status, cumQty, history } = stored.call('GET', `orders/${orderId}`);
      return [orderId, session, clOrdId, at, status, cumQty, ...history.map(({ event }) => event)].join(' ');
    }),
    trades: stored.call('GET', 'trades').map(({ tradeId }) => tradeId),
  };
  for (const session of SESSIONS) {
    stored.logOn(session);
    survey[session.compId] = stored
      .exchange('35=2|7=1|16=0')
      .map((message) => bodyOf(message).replace(/(?<=\|122=)[^|]*/, (time) => time.replace(/\d/g, '0')))
      .filter((body) => !body.startsWith('35=4|'));
    stored.send('35=5');
  }
  stored.kill();
  return { ...survey, problems: stored.problems };
}
