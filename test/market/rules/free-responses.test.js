import { expect } from 'chai';
import { EQUITY, series } from '../../support/flow.js';
import { B, buy, MM, quotedEngine, sell, VERTICAL } from '../../support/test-engine.js';

const RESPONSE = { instrument: VERTICAL, auctionId: 'A1' };
const FREE = { ...B, ...RESPONSE, respondsFreely: true };
const auctioning = () =>
  quotedEngine({ coa: { responseMs: 100 } }).given(buy('v', 5, 2.1, { instrument: VERTICAL, wantsAuction: true }));

describe('a free response to an auction', () => {
  it('is taken from any participant', () => {
    const market = auctioning();
    market.send(sell('firm', 5, 2.05, { ...B, ...RESPONSE }), 'rejected mayNotRespond');
    market.send(sell('r', 6, 2.05, FREE), 'accepted r');
    market.now = 100;
    const fills = ['fill v 5@2.05 auction', 'fill r 5@2.05 auction'];
    market.send({ kind: 'tick' }, 'auctionEnded', ...fills, 'expired r AUCTION_ENDED');
  });

  it('can be withdrawn in every way, while a firm one cannot', () => {
    const market = auctioning().given(sell('firm', 1, 2.1, { ...MM, ...RESPONSE }));
    market.given(...['r1', 'r2', 'r3', 'r4'].map((id) => sell(id, 5, 2.05, FREE)));
    market.send(market.on('r1', 'cancel'), 'cancelled r1 USER');
    market.send(market.on('firm', 'cancel'), 'rejected responseIsFirm');
    const orderIds = ['r2', 'firm'].map((id) => market.order(id).id);
    market.send(
      { kind: 'massCancel', orderIds, reason: { code: 'MASS_CANCEL', text: '' } },
      'cancelled r2 MASS_CANCEL',
    );
    market.replace(sell('r3', 0, 2.05, FREE), 'replaced r3 in place');
    market.send({ kind: 'killSwitch', login: 'B', isOn: true }, 'cancelled r4 KILL_SWITCH');
    expect(market.depth(VERTICAL)).to.deep.equal(['', '1@2.10']);
    market.now = 100;
    market.send({ kind: 'tick' }, 'auctionEnded', 'fill v 1@2.10 auction', 'fill firm 1@2.10 auction', 'rested v');
  });

  it('finds its auction by the legs, however they are written', () => {
    const market = auctioning();
    const [long, short] = VERTICAL.legs;
    const written = (...legs) => ({ ...VERTICAL, legs });
    const auctions = [
      VERTICAL,
      written(short, long),
      written({ ...long, side: 'sell' }, { ...short, side: 'buy' }),
      written(long, { ...short, ratio: 2 }),
      written(long, { ...short, instrument: series(99) }),
      written(long),
      written(),
      EQUITY,
      { kind: 'equity', symbol: 'NOPE' },
    ].map((instrument) => market.queries.auctionIn(instrument));
    expect(auctions).to.deep.equal(['A1', 'A1', 'A1', ...Array(6).fill(undefined)]);
    market.now = 100;
    market.send({ kind: 'tick' }, 'auctionEnded', 'rested v');
    expect(market.queries.auctionIn(VERTICAL)).to.equal(undefined);
  });
});
