import assert from 'node:assert/strict';
import { EQUITY } from './flow.js';

const isShares = ({ instrument }) => instrument.kind === 'equity';

/**
 * Holds every trade in XYZ's shares to the price bands, the short sale price test and order protection. It works the
 * rules out for itself, from the state of the book when each trade began.
 */
export class TradePrices {
  /** Each kind of trade that was made under a rule, such as "legging under the price test". */
  reached = new Set();
  #book;
  /** By trade ID, for the current command. */
  #markets = new Map();
  /** By order ID and then by priority: whether that slice of a short sale was displayed above the bid. */
  #slices = new Map();

  constructor({ market: { ledger, listings } }) {
    const book = (this.#book = listings.single(EQUITY));
    const [nextTradeId, insert] = [ledger.nextTradeId.bind(ledger), book.asks.insert.bind(book.asks)];
    ledger.nextTradeId = () => {
      const tradeId = nextTradeId();
      this.#markets.set(tradeId, this.#market());
      return tradeId;
    };
    const amend = ledger.amend.bind(ledger);
    ledger.amend = (order, terms, keepsPriority) => {
      const becomesShort = terms.instructions.isShortSale && !order.terms.instructions.isShortSale;
      amend(order, terms, keepsPriority);
      if (!becomesShort || !order.isResting || order.bookId !== book.id) return;
      // A sale that is marked short in place counts as displayed from then.
      this.#slices.delete(order.id);
      this.#noteSlice(order);
    };
    book.asks.insert = (order, behind) => {
      if (order.terms.instructions.isShortSale) this.#noteSlice(order);
      insert(order, behind);
    };
  }

  check(events) {
    for (const event of events) {
      if (event.kind === 'fill') this.#checkFill(event);
      if (event.kind === 'trade') this.#checkProtection(event, events);
    }
    this.#markets.clear();
    const { bid, bands, isTested, exempt } = this.#market();
    for (const order of [...this.#book.bids, ...this.#book.asks].flatMap((level) => [...level])) {
      const { side, limit, terms } = order;
      if (terms.instructions.peg) continue;
      assert(!(side === 'buy' ? limit > bands?.upper : limit < bands?.lower), 'an order rests through a band');
      const isAtBid = isTested && terms.instructions.isShortSale && limit <= bid;
      assert(!isAtBid || exempt.get(order.id) > 0, 'a short sale rests at or below the bid');
    }
  }

  #best(side) {
    const { away } = this.#book;
    const here = [...this.#book.own(side)].find(({ displayedQty }) => displayedQty > 0)?.price;
    return side === 'buy' ? Math.max(here ?? 0, away.bid ?? 0) : Math.min(here ?? Infinity, away.ask ?? Infinity);
  }

  /** A FOK order that is undone puts the slices back as they were. */
  #noteSlice({ id, priority, limit, terms }) {
    const slices = new Map([...(this.#slices.get(id) ?? [])].filter(([each]) => each <= priority));
    if (!slices.has(priority) || terms.instructions.peg) slices.set(priority, limit > this.#best('buy'));
    this.#slices.set(id, slices);
  }

  #market() {
    const { asks, away, bands, hasShortSaleTest: isTested } = this.#book;
    const offers = isTested ? [...asks].flatMap((level) => [...level]) : [];
    const exempt = offers.filter(({ id, priority }) => this.#slices.get(id)?.get(priority));
    const [bid, ask] = [this.#best('buy'), this.#best('sell')];
    return { bid, ask, away, bands, isTested, exempt: new Map(exempt.map((order) => [order.id, order.displayedQty])) };
  }

  #checkFill({ order: { id, terms }, tradeId, price, qty, legs, basis: { rule } }) {
    const { bid, bands, isTested, exempt } = this.#markets.get(tradeId);
    for (const shares of (legs ?? [{ ...terms, price, qty }]).filter(isShares)) {
      if (bands && !rule.endsWith('Cross')) {
        assert(shares.price >= bands.lower && shares.price <= bands.upper, `a trade outside the bands, by ${rule}`);
        this.reached.add(`${rule} under the bands`);
      }
      if (!isTested || !terms.instructions.isShortSale || shares.side !== 'sell') continue;
      this.reached.add(`${rule} under the price test`);
      if (shares.price > bid) continue;
      exempt.set(id, (exempt.get(id) ?? 0) - shares.qty);
      assert(exempt.get(id) >= 0, `a short sale at or below the bid, by ${rule}`);
      this.reached.add('a displayed short sale at the bid');
    }
  }

  #checkProtection(trade, events) {
    const { tradeId, price, taker } = trade;
    const { bid, ask, away } = this.#markets.get(tradeId);
    if (!isShares(trade) || !(price < away.bid || price > away.ask) || taker.terms.instructions.isSweep) return;
    const { basis } = events.find((event) => event.kind === 'fill' && event.tradeId === tradeId);
    if (basis.rule !== 'time' && basis.rule !== 'hidden') return;
    assert(bid > ask, 'a trade through the away quote');
    this.reached.add('a trade through a crossed market');
  }
}
