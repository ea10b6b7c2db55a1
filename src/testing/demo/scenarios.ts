import type { Trader } from './trader.js';

interface Participants {
  readonly buyer: Trader;
  readonly seller: Trader;
  readonly marketMaker: Trader;
  /** Advances the clock to the end of the auction's response interval. */
  readonly endAuction: () => void;
}

interface Scenario {
  readonly title: string;
  readonly play: (participants: Participants) => Promise<void>;
}

type Body = Record<string, unknown>;

const BUY = '1';
const SELL = '2';

/** Builds a limit order, or a market order if there is no price. Prices are strings, to avoid floating-point error. */
function order(id: string, side: string, qty: number, symbol: string, price?: string): Body {
  const OrdType = price === undefined ? '1' : '2';
  return {
    ClOrdID: id,
    Instrument: { Symbol: symbol },
    Side: side,
    OrderQtyData: { OrderQty: qty },
    OrdType,
    Price: price,
    TransactTime: new Date(),
  };
}

async function place(trader: Trader, body: Body, msgType = 'D'): Promise<void> {
  trader.submit(msgType, body);
  await trader.expect('35=8|150=0');
}

async function quote(
  trader: Trader,
  id: string,
  instrument: Body,
  bid: string,
  offer: string,
  size: number,
): Promise<void> {
  trader.submit('S', {
    QuoteID: id,
    Instrument: instrument,
    BidPx: bid,
    OfferPx: offer,
    BidSize: size,
    OfferSize: size,
  });
  await trader.expect('35=AI|297=0');
}

function call(strike: string): Body {
  return { Symbol: 'XYZ', SecurityType: 'OPT', MaturityDate: '20300118', PutOrCall: 1, StrikePrice: strike };
}

function callLeg(strike: string, side: string): Body {
  return {
    InstrumentLeg: {
      LegSymbol: 'XYZ',
      LegCFICode: 'OCXXXX',
      LegMaturityDate: '20300118',
      LegStrikePrice: strike,
      LegRatioQty: 1,
      LegSide: side,
    },
  };
}

/** The scenarios that `fixvenue demo` plays, in order. */
export const SCENARIOS: readonly Scenario[] = [
  {
    title: 'A first fill. The trade is at the resting price.',
    play: async ({ buyer, seller }) => {
      await place(seller, order('sell-1', SELL, 100, 'XYZ', '50.00'));
      await place(buyer, order('buy-1', BUY, 100, 'XYZ', '50.05'));
      await buyer.expect('150=F|31=50.00|32=100');
      await seller.expect('150=F|31=50.00|32=100');
    },
  },
  {
    title: 'AIQ. A broker meets its own order, and "cancel both" stops the trade.',
    play: async ({ buyer }) => {
      await place(buyer, { ...order('own-sell', SELL, 200, 'XYZ', '50.10'), AIQModifier: 'CN' });
      await place(buyer, { ...order('own-buy', BUY, 100, 'XYZ', '50.10'), AIQModifier: 'CB' });
      await buyer.expect('11=own-sell|150=4|58=AIQ ');
      await buyer.expect('11=own-buy|150=4|58=AIQ ');
    },
  },
  {
    title: 'MMTP. A Market-Maker reaches its own offer of 600, which is cancelled. The other 400 trade.',
    play: async ({ seller, marketMaker }) => {
      await quote(marketMaker, 'quote-1', { Symbol: 'ABC' }, '1.00', '1.20', 600);
      await place(seller, order('sell-2', SELL, 400, 'ABC', '1.20'));
      await place(marketMaker, { ...order('mmtp-buy', BUY, 1000, 'ABC', '1.20'), MMTP: true });
      await marketMaker.expect('35=AI|297=6|58=MMTP ');
      await marketMaker.expect('150=D|38=400|58=MMTP ');
      await marketMaker.expect('150=F|32=400');
      await seller.expect('150=F|32=400');
    },
  },
  {
    title: 'The collar. A market order may trade up to 5% above the 6.05 offer, so it never reaches 6.40.',
    play: async ({ buyer, seller }) => {
      await place(seller, order('sell-3', SELL, 100, 'ABC', '6.05'));
      await place(seller, order('sell-4', SELL, 100, 'ABC', '6.32'));
      await place(seller, order('sell-5', SELL, 400, 'ABC', '6.40'));
      await place(buyer, order('market-buy', BUY, 500, 'ABC'));
      for (const price of ['6.05', '6.32']) {
        await buyer.expect(`150=F|31=${price}`);
        await seller.expect(`150=F|31=${price}`);
      }
      await buyer.expect('150=4|14=200|58=COLLAR ');
    },
  },
  {
    title: 'An auction. The legs offer a call spread at 2.20. A response to the RFR sells it for 2.05.',
    play: async ({ buyer, marketMaker, endAuction }) => {
      await quote(marketMaker, 'quote-2', call('50'), '3.00', '3.20', 50);
      await quote(marketMaker, 'quote-3', call('55'), '1.00', '1.20', 50);
      const legs = { LegOrdGrp: { NoLegs: [callLeg('50', BUY), callLeg('55', SELL)] } };
      await place(buyer, { ...order('spread', BUY, 10, 'XYZ', '2.20'), ...legs, COARequest: true }, 'AB');
      const rfr = await marketMaker.expect('35=R|38=10');
      marketMaker.submit('S', {
        QuoteReqID: rfr.get(131),
        QuoteID: 'response',
        Instrument: { Symbol: 'XYZ' },
        OfferPx: '2.05',
        OfferSize: 10,
      });
      await marketMaker.expect('35=AI|297=0');
      endAuction();
      for (const trader of [buyer, marketMaker]) {
        await trader.expect('150=F|442=3|31=2.05|32=10');
        await trader.expect('150=F|442=2|202=50');
        await trader.expect('150=F|442=2|202=55');
      }
    },
  },
];
