// One book, written for plainness: a list that is sorted again for every step, and copied whole for every trial.
// It shares no code with the engine. Prices are in $0.0001. Each event is a line of text.

const far = (side) => (side === 'buy' ? 'sell' : 'buy');
const within = (side, limit, price) => limit === undefined || (side === 'buy' ? price <= limit : price >= limit);

const isHidden = (order) => order.floor === 0 || order.peg?.to === 'midpoint';
const tighter = (side, ...prices) =>
  (side === 'buy' ? Math.min : Math.max)(...prices.filter((price) => price !== undefined));

/** Tries every price in `prices`, which go from low to high. Each order has `side`, `price` and `leaves`. */
export function bruteForceCross(orders, prices, reference) {
  const total = (side, price) =>
    orders.reduce(
      (sum, order) => sum + (order.side === side && within(side, order.price, price) ? order.leaves : 0),
      0,
    );
  const scored = prices.map((price) => {
    const [demand, supply] = [total('buy', price), total('sell', price)];
    return { price, volume: Math.min(demand, supply), imbalance: Math.abs(demand - supply) };
  });
  scored.sort(
    (a, b) =>
      b.volume - a.volume || a.imbalance - b.imbalance || Math.abs(a.price - reference) - Math.abs(b.price - reference),
  );
  return scored[0].volume > 0 ? scored[0].price : undefined;
}

export class NaiveBook {
  state = { orders: [], time: 0, last: undefined, prints: [], events: [] };
  away = {};
  /** The highest price for a buy and the lowest for a sell. */
  bands = {};
  isShortSaleTested = false;
  /** Every order that is sent in a halt asks to wait for its end. */
  isHalted = false;

  /** `rules` may have `proRata`, `collared`, `exception` and `isProtected`. */
  constructor(rules = {}) {
    this.rules = rules;
  }

  /** Each command returns its events. */
  submit(terms) {
    if (this.#refuses(terms)) return ['rejected'];
    const order = this.#create(terms);
    this.#say('accepted', order);
    this.#enter(order.id);
    return this.#finish();
  }

  cancel(id) {
    const order = this.find(id);
    if (!order?.leaves) return ['rejected'];
    this.#cancel(order, 'USER');
    return this.#finish();
  }

  /** `changes` holds `qty`, and maybe `price`, `isShortSale` and `remarkKeepsPriority`. */
  replace(id, changes) {
    const order = this.find(id);
    if (!order?.leaves || this.#refuses(order)) return ['rejected'];
    const key = order.peg ? 'cap' : 'price';
    const isRemarked = changes.isShortSale !== order.isShortSale;
    const mayKeep = changes.remarkKeepsPriority
      ? changes.qty <= order.qty && !(isRemarked && changes.isShortSale && this.isShortSaleTested)
      : changes.qty < order.qty && !isRemarked;
    const keeps = mayKeep && (changes.price ?? order[key]) === order[key];
    order.isShortSale = changes.isShortSale;
    if (isRemarked) order.wasAboveBid = !(order.price <= this.#best('buy'));
    order[key] = changes.price ?? order[key];
    order.leaves = Math.max(0, changes.qty - order.cum);
    order.qty = order.cum + order.leaves;
    order.slice = Math.min(order.slice, order.leaves);
    if (!keeps) this.#stamp(Object.assign(order, { resting: false }));
    this.#say('replaced', order);
    if (!keeps && order.leaves) this.#enter(id);
    return this.#finish();
  }

  quote(login, sides) {
    for (const old of this.state.orders)
      if (old.quote && old.login === login && old.leaves) this.#cancel(old, 'REQUOTE');
    for (const { id } of sides.map((terms) => this.#create(terms))) this.#enter(id);
    return this.#finish();
  }

  /** `changes` may hold `away`, `bands` and `isShortSaleTested`. */
  control(changes) {
    Object.assign(this, changes);
    const unpegged = (side) => this.#ranked(side).filter(({ peg }) => !peg);
    for (const side of ['buy', 'sell'])
      for (const order of unpegged(side))
        if (!within(side, this.bands[side], order.price)) this.#cancel(order, 'PRICE_BAND');
    for (const order of unpegged('sell'))
      if (this.#failsPriceTest(order, order.price)) this.#cancel(order, 'SHORT_SALE');
    return this.#finish();
  }

  /** Runs the closing cross, and ends the day. */
  close() {
    const waiting = this.state.orders.filter(({ tif }) => tif === 'cls');
    this.#cross(waiting);
    for (const order of waiting) if (order.leaves) this.#cancel(order, 'CROSS');
    for (const order of this.state.orders) {
      if (!order.leaves) continue;
      order.leaves = 0;
      this.#say('expired', order, 'EXPIRED');
    }
    return this.state.events.splice(0);
  }

  resume(withCross) {
    this.isHalted = false;
    const parked = () =>
      this.state.orders.filter((order) => order.isParked && order.leaves).sort((a, b) => a.time - b.time);
    const isPlain = ({ peg, stop, triggered, tif }) => !peg && (stop === undefined || triggered) && tif !== 'cls';
    const joining = withCross ? parked().filter(isPlain) : [];
    this.#cross(joining);
    for (const order of joining.filter(({ leaves, price }) => leaves && price)) {
      order.isParked = false;
      this.#enter(order.id);
    }
    const events = this.#finish();
    for (const order of parked()) {
      this.#stamp(Object.assign(order, { isParked: false }));
      this.#enter(order.id);
      events.push(...this.#finish());
    }
    return events;
  }

  /** Trades `waiting` and the book at whole cents from $1.50 to $3.50. There must have been a trade. */
  #cross(waiting) {
    const [bid, ask, { last }] = [this.#best('buy'), this.#best('sell'), this.state];
    const quote = bid && ask ? [bid, ask] : (bid ?? ask) ? [bid ?? ask, last] : undefined;
    // At these prices, $0.50 is more than 10%.
    const cents = Array.from({ length: 201 }, (_, index) => 15_000 + 100 * index).filter(
      (price) => !quote || (price >= Math.min(...quote) - 5000 && price <= Math.max(...quote) + 5000),
    );
    const entrants = this.state.orders.filter((order) => order.resting || waiting.includes(order));
    const rank = ({ side, price }) => (price ?? (side === 'buy' ? 1e9 : 0)) * (side === 'buy' ? -1 : 1);
    while (waiting.length > 0) {
      // One entry for each share, so that the two sides pair off by position.
      const shares = entrants.flatMap((order) =>
        Array.from({ length: order.leaves }, (_, index) => {
          const isShown = order.resting && index < order.slice;
          const isTested = this.isShortSaleTested && order.isShortSale && bid && !(isShown && order.wasAboveBid);
          const isHidden = order.resting ? !isShown : index >= order.floor;
          const price = isTested ? Math.max(order.price ?? 0, bid + 1) : order.price;
          return { order, side: order.side, leaves: 1, price, isHidden };
        }),
      );
      const price = bruteForceCross(shares, cents, last);
      const [buys, sells] = ['buy', 'sell'].map((side) =>
        shares
          .filter((share) => share.side === side && price && within(side, share.price, price))
          .sort((a, b) => rank(a) - rank(b) || a.isHidden - b.isHidden || a.order.time - b.order.time)
          .map(({ order }) => order),
      );
      const pairs = buys
        .slice(0, sells.length)
        .map((buy, index) => [buy, sells[index]].sort((a, b) => b.arrival - a.arrival));
      const own = pairs.find(([newer, older]) => preventionBetween(newer, older));
      if (own) {
        this.#prevent(...own, price);
        continue;
      }
      while (pairs.length > 0) {
        const [newer, older] = pairs[0];
        const next = pairs.findIndex((pair) => pair[0] !== newer || pair[1] !== older);
        const qty = pairs.splice(0, next < 0 ? pairs.length : next).length;
        for (const order of [newer, older]) this.#fill(order, qty, price);
        this.state.prints.push(price);
      }
      return;
    }
  }

  find(id) {
    return this.state.orders.find((order) => order.id === id);
  }

  depth(side) {
    const sizes = new Map();
    for (const { price, slice } of this.#ranked(side)) if (slice) sizes.set(price, (sizes.get(price) ?? 0) + slice);
    return [...sizes].map(([price, qty]) => ({ price, qty }));
  }

  #refuses({ tif }) {
    return this.isHalted && (tif === 'ioc' || tif === 'fok');
  }

  #create(terms) {
    const order = { ...terms, cum: 0, leaves: terms.qty, slice: 0, resting: false, cap: terms.price };
    this.#stamp(order);
    this.state.orders.push(order);
    return order;
  }

  #stamp(order) {
    order.arrival = order.time = ++this.state.time;
  }

  #say(what, order, detail = '') {
    this.state.events.push(`${what} ${order.id} ${order.qty}/${order.cum}/${order.leaves} ${detail}`.trim());
  }

  #cancel(order, code) {
    order.leaves = 0;
    this.#say('cancelled', order, code);
  }

  #takeOff(order, qty, code) {
    if (qty >= order.leaves) return this.#cancel(order, code);
    order.qty -= qty;
    order.leaves -= qty;
    order.slice = Math.min(order.slice, order.leaves);
    this.#say('decremented', order, code);
  }

  #finish() {
    const hit = [];
    for (;;) {
      do this.#cancelShownAtBid();
      while (this.#repeg());
      for (const price of this.state.prints.splice(0)) {
        this.state.last = price;
        const stops = this.state.orders.filter(
          (order) => this.#isWaiting(order) && !hit.includes(order.id) && this.#isHit(order),
        );
        hit.push(...stops.sort((a, b) => a.time - b.time).map(({ id }) => id));
      }
      if (hit.length === 0) break;
      this.#trigger(hit.shift());
    }
    this.state.orders = this.state.orders.filter((order) => order.leaves);
    return this.state.events.splice(0);
  }

  #failsPriceTest(order, price) {
    const isExempt = order.resting && order.slice > 0 && order.wasAboveBid;
    return this.isShortSaleTested && order.isShortSale && price <= this.#best('buy') && !isExempt;
  }

  #cancelShownAtBid() {
    for (const order of this.#ranked('sell').sort((a, b) => a.time - b.time))
      if (!order.peg && this.#failsPriceTest(order, order.price)) this.#cancel(order, 'SHORT_SALE');
  }

  #show(order) {
    order.slice = isHidden(order) ? 0 : Math.min(order.floor ?? Infinity, order.leaves);
    order.wasAboveBid = !(order.price <= this.#best('buy'));
    order.resting = true;
  }

  #isWaiting(order) {
    return order.leaves > 0 && order.stop !== undefined && !order.triggered && !order.isParked;
  }

  #isHit({ side, stop }) {
    return side === 'buy' ? this.state.last >= stop : this.state.last <= stop;
  }

  #enter(id) {
    const order = this.find(id);
    order.isParked = this.isHalted;
    if (order.isParked || order.tif === 'cls') return;
    if (order.peg) {
      order.price = this.#pegPrice(order);
      if (order.price !== undefined) this.#execute(id);
      else if (order.tif === 'ioc' || order.tif === 'fok') this.#cancel(order, 'IOC');
    } else if (!this.#isWaiting(order)) this.#execute(id);
    else if (this.#isHit(order)) this.#trigger(id);
  }

  #trigger(id) {
    const order = Object.assign(this.find(id), { triggered: true });
    this.#stamp(order);
    this.#say('triggered', order);
    this.#execute(id);
  }

  #best(side, isCounted = () => true) {
    const here = this.#ranked(side).find((order) => order.slice && isCounted(order))?.price;
    const best = tighter(far(side), here, this.away[side]);
    return Number.isFinite(best) ? best : undefined;
  }

  #pegPrice({ side, peg: { to, offset = 0 }, cap, isShortSale }) {
    const [bid, ask] = [this.#best('buy'), this.#best('sell')];
    const midpoint = bid <= ask ? (bid + ask) / 2 : undefined;
    const reference = to === 'midpoint' ? midpoint : this.#best(to === 'primary' ? side : far(side), ({ peg }) => !peg);
    if (reference === undefined) return undefined;
    const aboveBid = isShortSale && this.isShortSaleTested && reference + offset <= bid ? bid + 100 : undefined;
    return tighter(side, reference + offset, cap, this.bands[side], aboveBid);
  }

  /** Moves every peg that is not at its price. Returns whether there was one. */
  #repeg() {
    if (this.isHalted) return false;
    const pegs = this.state.orders
      .filter(({ peg, leaves, isParked }) => peg && leaves && !isParked)
      .sort((a, b) => a.time - b.time);
    const isOff = (order) => this.#pegPrice(order) !== order.price;
    const displayed = pegs.filter((order) => order.peg.to !== 'midpoint' && isOff(order));
    const moving = [
      ...displayed,
      ...pegs.filter((order) => order.peg.to === 'midpoint' && (displayed.length > 0 || isOff(order))),
    ];
    for (const order of moving) order.resting = false;
    for (const order of moving) {
      if (isOff(order)) this.#stamp(order);
      order.price = this.#pegPrice(order);
      if (order.price !== undefined) this.#execute(order.id, true);
    }
    return moving.length > 0;
  }

  /** The code of the rule that forbids an order a price, if any. `taker` is the incoming order of the trade. */
  #forbids(order, price, taker, isToRest) {
    const { side } = order;
    if (!within(side, this.bands[side], price)) return 'PRICE_BAND';
    if (this.#failsPriceTest(order, price)) return 'SHORT_SALE';
    if (!this.rules.isProtected || taker.isSweep || this.#best('buy') > this.#best('sell')) return undefined;
    const isLock = isToRest && !isHidden(order) && price === this.away[far(side)];
    return isLock || !within(side, this.away[far(side)], price) ? 'TRADE_THROUGH' : undefined;
  }

  #tier(order) {
    return (isHidden(order) ? 2 : 0) + (this.rules.proRata && order.origin !== 'customer' ? 1 : 0);
  }

  #ranked(side) {
    return this.state.orders
      .filter((order) => order.side === side && order.resting && order.leaves)
      .sort(
        (a, b) =>
          (side === 'buy' ? b.price - a.price : a.price - b.price) || this.#tier(a) - this.#tier(b) || a.time - b.time,
      );
  }

  /** NaN, which no price is within, when there is no NBBO. */
  #collar(side) {
    const prices = [this.depth(far(side))[0]?.price, this.away[far(side)]].filter((price) => price !== undefined);
    if (prices.length === 0) return NaN;
    const best = side === 'buy' ? Math.min(...prices) : Math.max(...prices);
    const band = Math.max(2500, Math.floor(best / 20));
    return side === 'buy' ? best + band : best - band;
  }

  #execute(id, isQuiet) {
    let order = this.find(id);
    const { side } = order;
    const collared = order.price === undefined && this.rules.collared;
    const limit = collared ? this.#collar(side) : order.price;
    if (order.postOnly && this.#ranked(far(side)).some(({ price }) => within(side, limit, price)))
      return this.#cancel(order, 'POST_ONLY');

    const needed = order.tif === 'fok' ? order.qty : (order.minQty ?? 0);
    const before = needed ? structuredClone(this.state) : undefined;
    this.#match(order, limit);
    const short = order.cum < needed;
    if (short) this.state = before;
    order = this.find(id);
    if (!order.leaves) return;
    const [next] = this.#ranked(far(side));
    const mayRest = order.price !== undefined && order.tif !== 'ioc' && order.tif !== 'fok';
    const rule =
      (next && within(side, limit, next.price) && this.#forbids(order, next.price, order)) ||
      (mayRest && this.#forbids(order, order.price, order, true));
    if (rule) return this.#cancel(order, rule);
    if (short) return this.#cancel(order, order.tif === 'fok' ? 'FOK' : 'IOC');
    if (collared && this.#ranked(far(side)).length > 0) return this.#cancel(order, 'COLLAR');
    if (order.tif === 'ioc') return this.#cancel(order, 'IOC');
    if (order.price === undefined) return this.#cancel(order, 'NO_LIQUIDITY');
    this.#show(order);
    if (!isQuiet) this.#say('rested', order);
  }

  #match(incoming, limit) {
    while (incoming.leaves) {
      const contras = this.#ranked(far(incoming.side));
      const [first] = contras;
      if (!first || !within(incoming.side, limit, first.price) || this.#forbids(incoming, first.price, incoming))
        return;
      const stale = this.#forbids(first, first.price, incoming);
      if (stale) {
        this.#cancel(first, stale);
        continue;
      }
      const isProRata = this.#tier(first) % 2 === 1;
      const group = isProRata
        ? contras.filter((each) => each.price === first.price && this.#tier(each) === this.#tier(first))
        : [first];
      const own = group.find((resting) => preventionBetween(incoming, resting));
      if (own) this.#prevent(incoming, own, own.price);
      else
        for (const [resting, qty] of shareOut(group, incoming.leaves, (each) => each.slice || each.leaves))
          this.#trade(incoming, resting, qty);
    }
  }

  #fill(order, qty, price) {
    order.cum += qty;
    order.leaves -= qty;
    this.#say('fill', order, `${qty}@${price}`);
    if (!order.resting || isHidden(order)) return;
    order.slice -= qty;
    if (order.slice > 0 || !order.leaves) return;
    order.time = ++this.state.time;
    this.#show(order);
  }

  #trade(incoming, resting, qty) {
    for (const order of [incoming, resting]) this.#fill(order, qty, resting.price);
    this.state.prints.push(resting.price);
  }

  #prevent(incoming, resting, price) {
    const [mine, theirs] = [incoming.leaves, resting.leaves];
    if (incoming.mmtp) {
      this.#cancel(resting, 'MMTP');
      return this.#takeOff(incoming, theirs, 'MMTP');
    }
    let { modifier } = incoming.aiq;
    if (modifier === 'DC' && this.rules.exception && theirs > mine && resting.aiq.modifier !== 'DC') modifier = 'CB';
    const why = `AIQ ${Math.min(mine, theirs)}@${price} ${modifier}`;
    if (modifier === 'DC') {
      this.#takeOff(resting, mine, why);
      return this.#takeOff(incoming, theirs, why);
    }
    if (modifier === 'CO' || modifier === 'CB' || (modifier === 'CS' && theirs <= mine)) this.#cancel(resting, why);
    if (modifier === 'CN' || modifier === 'CB' || (modifier === 'CS' && mine <= theirs)) this.#cancel(incoming, why);
  }
}

/** Whether the rules forbid `a`, as the incoming order, to trade with `b`. */
export function preventionBetween(a, b) {
  const same = (key) => a[key] !== undefined && a[key] === b[key];
  if (a.mmtp)
    return (Boolean(b.acronym) || b.origin === 'marketMaker') && (same('login') || same('acronym') || same('account'));
  if (!a.aiq || !b.aiq || a.aiq.level !== b.aiq.level) return false;
  if (a.aiq.group && b.aiq.group && a.aiq.group !== b.aiq.group) return false;
  if (a.aiq.id || b.aiq.id) return a.aiq.id === b.aiq.id;
  return same(a.aiq.level === 'MPID' ? 'mpid' : 'member');
}

/** Size pro rata over `orders`, which are in time order. Returns `[order, qty]` for each that gets any. */
export function shareOut(orders, wanted, sizeOf) {
  const sizes = orders.map(sizeOf);
  const total = sizes.reduce((a, b) => a + b, 0);
  const qty = Math.min(wanted, total);
  const shares = sizes.map((size) => Math.floor((size * qty) / total));
  const fraction = (index) => (sizes[index] * qty) % total;
  const line = [...sizes.keys()].sort((a, b) => fraction(b) - fraction(a) || sizes[b] - sizes[a] || a - b);
  while (shares.reduce((a, b) => a + b, 0) < qty) shares[line.shift()]++;
  return orders.map((order, index) => [order, shares[index]]).filter(([, share]) => share > 0);
}
