import { expect } from 'chai';
import { B, buy, LONG, MM, quotedEngine, sell, VERTICAL } from '../../support/test-engine.js';

const ONLY = { instrument: VERTICAL, complexOnly: true };
const OTHER = { ...B, instrument: VERTICAL };
const OFFER = { ...MM, instrument: LONG };
const AUCTIONS = { coa: { responseMs: 100 } };
const legPricesOf = (market) => market.events.find(({ legs }) => legs).legs.map(({ price }) => price / 10_000);

describe('a complex-only order', () => {
  it('never trades with the leg books, on arrival or while it rests', () => {
    const market = quotedEngine();
    market.send(buy('m', 5, undefined, ONLY), 'accepted m', 'cancelled m NO_LIQUIDITY');
    market.send(buy('i', 5, 2.2, { ...ONLY, tif: 'ioc' }), 'accepted i', 'cancelled i IOC');
    market.send(buy('v', 5, 2.2, ONLY), 'accepted v', 'rested v');
    market.send(sell('l', 5, 3.05, OFFER), 'accepted l', 'rested l');
    const legs = ['fill l 4@3.05 proRata', 'fill shortBid 4@0.90 proRata'];
    market.replace(buy('v', 4, 2.2, { instrument: VERTICAL }), 'replaced v anew', ...legs, 'fill v 4@2.15 legging');
  });

  it('lets the orders behind it trade with the leg books', () => {
    const market = quotedEngine().given(
      buy('better', 5, 2.16, ONLY),
      buy('earlier', 5, 2.15, ONLY),
      buy('behind', 2, 2.15, OTHER),
    );
    market.send(
      sell('l', 5, 3.05, OFFER),
      'accepted l',
      'rested l',
      'fill l 2@3.05 proRata',
      'fill shortBid 2@0.90 proRata',
      'fill behind 2@2.15 legging',
    );
  });

  it("trades at the edge of the legs' markets when it rests through them", () => {
    for (const [options, origin, edge, legs] of [
      [{}, 'firm', '2.20', [3.1, 0.9]],
      [AUCTIONS, 'customer', '2.19', [3.1, 0.91]],
      [{ tick: 'standard' }, 'customer', '2.15', [3.1, 0.95]],
    ]) {
      const market = quotedEngine(options, origin).given(buy('v', 5, 2.5, ONLY));
      const fills = ['s', 'v'].map((id) => `fill ${id} 2@${edge} complexBook`);
      market.send(sell('s', 2, 2.1, OTHER), 'accepted s', ...fills);
      expect(legPricesOf(market)).to.deep.equal(legs);
    }
  });

  it('trades with a resting order once the edge reaches that order', () => {
    const market = quotedEngine().given(buy('v', 5, 2.5, ONLY));
    market.send(sell('s', 2, 2.3, OTHER), 'accepted s', 'noted s', 'rested s');
    const fills = ['fill s 2@2.35 complexBook', 'fill v 2@2.35 complexBook'];
    market.replace(sell('longAsk', 10, 3.25, OFFER), 'replaced longAsk anew', 'rested longAsk', ...fills);
  });

  it('trades only with responses and other multileg orders in an auction', () => {
    const market = quotedEngine(AUCTIONS).given(
      buy('v', 5, 2.3, { ...ONLY, wantsAuction: true }),
      sell('r', 2, 2.2, { ...MM, instrument: VERTICAL, auctionId: 'A1' }),
    );
    market.now = 100;
    market.send({ kind: 'tick' }, 'auctionEnded', 'fill v 2@2.20 auction', 'fill r 2@2.20 auction', 'rested v');
  });

  it('gives its price at the edge to an order that waits for an auction', () => {
    const market = quotedEngine(AUCTIONS).given(
      buy('v', 5, 2.5, ONLY),
      buy('auctioned', 2, 2.1, { instrument: VERTICAL, wantsAuction: true }),
      sell('s', 2, 2.05, OTHER),
    );
    market.now = 100;
    const fills = ['fill s 2@2.20 complexBook', 'fill v 2@2.20 complexBook'];
    market.send({ kind: 'tick' }, 'auctionEnded', ...fills, 'rested auctioned');
  });
});
