import type { Adjustment } from '../model/commands.js';
import type { Basis, Counterparty, FillEvent, MarketEvent } from '../model/events.js';
import { addNotional, type Notional } from '../model/notional.js';
import { Order, type Ending, type Reason } from '../model/order.js';
import { formatPrice, type Price } from '../model/price.js';
import { opposite } from '../model/side.js';
import type { OrderTerms } from '../model/terms.js';
import type { Book } from './book/book.js';
import { breachOf } from './book/price-check.js';
import { SingleBook } from './book/single-book.js';
import { adjustLegs, bookLegs, type LegTrade } from './complex/leg-fills.js';
import type { AnyBook, Listings } from './listings.js';
import type { WorkLimit } from './work-limit.js';

/** The last ID used of each kind. A market reset keeps these, so that no ID is used twice. */
export interface Ids {
  order: number;
  trade: number;
  fill: number;
  auction: number;
}

interface Print {
  readonly book: Book;
  readonly price: Price;
}

const NO_PRINTS: readonly Print[] = [];

/** The only place where orders and books change. Each change emits its event, and can be undone by attempt(). */
export class Ledger {
  now = 0;
  /** The watched books that have changed. */
  readonly changed = new Set<Book>();
  /** The books with pegged orders that have changed. */
  readonly changedWithPegs = new Set<Book>();
  /** The short sales whose new slice the price test may forbid. */
  readonly shownAtBid = new Set<Order>();
  /** The last arrival number given to an order. */
  arrivals = 0;
  private events: MarketEvent[] = [];
  private prints: Print[] = [];
  private undo: (() => void)[] | undefined;

  constructor(
    private readonly listings: Listings,
    readonly ids: Ids,
    private readonly work: WorkLimit,
  ) {}

  emit(event: MarketEvent): void {
    this.events.push(event);
  }

  note(order: Order, text: string): void {
    this.emit({ kind: 'noted', at: this.now, order: order.state(), text });
  }

  takeEvents(): MarketEvent[] {
    const { events } = this;
    this.events = [];
    return events;
  }

  takePrints(): readonly Print[] {
    const { prints } = this;
    if (prints.length === 0) return NO_PRINTS;
    this.prints = [];
    return prints;
  }

  /** Runs `trial`. If it returns false, all of its changes to books, orders and events are undone. */
  attempt(trial: () => boolean): void {
    const { events, prints, arrivals } = this;
    const before = { events: events.length, prints: prints.length, ids: { ...this.ids } };
    const undo: (() => void)[] = (this.undo = []);
    const keep = trial();
    this.undo = undefined;
    if (keep) return;
    for (const step of undo.reverse()) step();
    events.length = before.events;
    prints.length = before.prints;
    this.arrivals = arrivals;
    Object.assign(this.ids, before.ids);
  }

  newOrder(terms: OrderTerms, book: Book, reversed: boolean): Order {
    const order = new Order(++this.ids.order, terms, book.id, reversed);
    this.stampArrival(order);
    return order;
  }

  stampArrival(order: Order): void {
    order.arrival = order.priority = ++this.arrivals;
    order.arrivedAt = this.now;
  }

  /** Ends an order's wait for the open. The caller must then enter it. */
  endWait(order: Order, keepsPriority: boolean): void {
    order.awaitsOpen = false;
    order.arrivedAt = this.now;
    if (!keepsPriority) this.stampArrival(order);
  }

  nextTradeId(): number {
    return ++this.ids.trade;
  }

  rest(order: Order): void {
    this.show(this.touch(order), order);
    this.emit({ kind: 'rested', at: this.now, order: order.state() });
  }

  /** Puts a pegged order back in its book, with no event. */
  restQuietly(order: Order): void {
    this.show(this.touch(order), order);
  }

  /** Records a change to a book that moved no order in it, such as a new away quote. */
  noteChange(book: Book): void {
    this.changed.add(book);
    if (book.hasPegs) this.changedWithPegs.add(book);
  }

  /** Takes an order out of its book, if it is there, and leaves it open. */
  lift(order: Order): void {
    const book = this.touch(order);
    if (order.isResting) book.own(order.side).remove(order);
    order.displayedQty = 0;
  }

  /** Lowers the open quantity, keeping priority. */
  reduce(order: Order, leavesQty: number): void {
    if (leavesQty === 0) this.lift(order);
    const book = this.touch(order);
    if (order.isResting) book.own(order.side).resize(order, leavesQty, Math.min(order.displayedQty, leavesQty));
    else order.leavesQty = leavesQty;
  }

  /** Adds open quantity to an order. That takes the order out of its book, and costs it its priority. */
  reopen(order: Order, qty: number): void {
    this.lift(order);
    this.stampArrival(order);
    order.leavesQty += qty;
  }

  /** Gives an order new terms. Unless it keeps its priority, it is left out of its book. */
  amend(order: Order, terms: OrderTerms, keepsPriority: boolean): void {
    const leavesQty = Math.max(0, terms.qty - order.cumQty);
    if (keepsPriority) this.reduce(order, leavesQty);
    else this.reopen(order, leavesQty - order.leavesQty);
    const isRemarked = terms.instructions.isShortSale !== order.terms.instructions.isShortSale;
    order.terms = terms;
    if (keepsPriority && isRemarked) this.remark(order);
    order.clOrdId = terms.clOrdId;
    // If a replace asks for less than CumQty, FIX sets OrderQty to CumQty.
    order.orderQty = order.cumQty + leavesQty;
    if (order.orderQty === 0) order.ending = 'cancelled';
  }

  /**
   * Busts or corrects one fill. An upward correction takes its extra quantity from what the order has open. As FIX
   * prescribes, the `adjusted` event shows freed quantity as open again. Unless that quantity is reinstated, the next
   * event then removes it from the order, for `reason`. If the order's busts are final, there is only the `adjusted`
   * event, and it shows the order without that quantity.
   */
  adjust(order: Order, { was, now, reinstates }: Adjustment, reason: Reason): void {
    const freed = was.qty - (now?.qty ?? 0);
    if (freed > 0 && reinstates) this.reopen(order, freed);
    if (freed < 0 && order.isOpen) this.reduce(order, Math.max(0, order.leavesQty + freed));
    const legs = was.legs && adjustLegs(order, was.legs, now?.legs);
    const adjusted = (notional: Notional): Notional =>
      addNotional(addNotional(notional, was.price, -was.qty), now?.price ?? 0, now?.qty ?? 0);
    order.cumQty -= freed;
    order.orderQty = Math.max(order.orderQty, order.cumQty);
    order.notional = adjusted(order.notional);
    const { priorDays } = order;
    if (priorDays && was.tradeId <= priorDays.lastTradeId)
      order.priorDays = { ...priorDays, cumQty: priorDays.cumQty - freed, notional: adjusted(priorDays.notional) };

    const qty = (order.ending ?? reinstates) ? 0 : Math.max(0, freed);
    const droppedQty = qty > 0 && order.terms.instructions.bustIsFinal ? qty : undefined;
    const reopened = { ...order.state(), leavesQty: order.leavesQty + qty };
    if (qty > 0 && order.isOpen) order.orderQty -= qty;
    else if (droppedQty) this.end(order, 'cancelled');
    const view = droppedQty ? order.state() : reopened;
    this.emit({ kind: 'adjusted', at: this.now, order: view, fillId: ++this.ids.fill, was, now, legs, droppedQty });
    if (qty === 0 || droppedQty) return;
    if (!order.isOpen) return this.cancel(order, reason);
    this.emit({ kind: 'decremented', at: this.now, order: order.state(), qty, reason });
  }

  /**
   * Fills an order and emits the event. `price` is the price in the order's book. For a complex order, `legs` lists the
   * leg trades in any order.
   */
  fill(
    order: Order,
    tradeId: number,
    price: Price,
    qty: number,
    liquidity: FillEvent['liquidity'],
    basis: Basis,
    legs?: readonly LegTrade[],
  ): void {
    const book = this.touch(order);
    const leavesQty = order.leavesQty - qty;
    if (qty <= 0 || leavesQty < 0) throw new Error(`Order ${order.id} cannot fill ${qty} of ${order.leavesQty}`);
    checkPrices(book, order, price, qty, basis, legs);
    let refilledQty: number | undefined;
    if (!order.isResting) order.leavesQty = leavesQty;
    else if (leavesQty > 0 && (qty < order.displayedQty || order.displayedQty === 0)) {
      book.own(order.side).resize(order, leavesQty, Math.max(0, order.displayedQty - qty));
    } else {
      book.own(order.side).remove(order);
      order.leavesQty = leavesQty;
      order.displayedQty = 0;
      if (leavesQty > 0) refilledQty = this.refresh(book, order);
    }
    const legFills = legs && bookLegs(order, legs);
    const ownPrice = order.reversed ? 0 - price : price;
    order.cumQty += qty;
    order.notional = addNotional(order.notional, ownPrice, qty);
    const fillId = ++this.ids.fill;
    this.emit({
      kind: 'fill',
      at: this.now,
      order: order.state(),
      fillId,
      tradeId,
      price: ownPrice,
      qty,
      liquidity,
      basis,
      legs: legFills,
      refilledQty,
    });
  }

  /**
   * Trades two orders in an equity or option book. Emits the incoming order's fill, the resting order's fill, and the
   * trade.
   */
  trade(book: Book, incoming: Order, resting: Order, price: Price, qty: number, basis: Basis): void {
    const tradeId = this.nextTradeId();
    this.fill(incoming, tradeId, price, qty, 'removed', basis);
    this.fill(resting, tradeId, price, qty, 'added', basis);
    this.print(book, tradeId, price, qty, incoming, resting);
  }

  print(book: Book, tradeId: number, price: Price, qty: number, taker: Order, maker: Order, onFloor = false): void {
    this.work.countTrade();
    this.prints.push({ book, price });
    this.emit({
      kind: 'trade',
      at: this.now,
      tradeId,
      instrument: book.instrument,
      price,
      qty,
      takerSide: opposite(maker.side),
      taker: counterparty(taker),
      maker: counterparty(maker),
      onFloor,
    });
  }

  /** Cancels an order. `clOrdId` is the ClOrdID of the cancel request, if there is one. */
  cancel(order: Order, reason: Reason, clOrdId?: string): void {
    this.end(order, 'cancelled');
    const origClOrdId = clOrdId === undefined ? undefined : order.clOrdId;
    order.clOrdId = clOrdId ?? order.clOrdId;
    this.emit({ kind: 'cancelled', at: this.now, order: order.state(), reason, origClOrdId });
  }

  expire(order: Order, reason: Reason): void {
    this.end(order, 'expired');
    this.emit({ kind: 'expired', at: this.now, order: order.state(), reason });
  }

  /** Takes `qty` off the order, keeping priority. If that is all of it, the order is cancelled. */
  decrement(order: Order, qty: number, reason: Reason): void {
    if (qty >= order.leavesQty) return this.cancel(order, reason);
    this.reduce(order, order.leavesQty - qty);
    order.orderQty -= qty;
    this.emit({ kind: 'decremented', at: this.now, order: order.state(), qty, reason });
  }

  private end(order: Order, ending: Ending): void {
    this.reduce(order, 0);
    order.ending = ending;
  }

  /** A new slice of a reserve order goes to the back of the queue. Returns its size. */
  private refresh(book: AnyBook, order: Order): number {
    order.priority = ++this.arrivals;
    this.show(book, order);
    return order.displayedQty;
  }

  /** An order that keeps its place under a new short sale marking counts as displayed from now. */
  private remark(order: Order): void {
    const book = this.listings.bookOf(order);
    if (!(book instanceof SingleBook)) return;
    if (order.isResting && order.terms.instructions.isShortSale) this.noteShortSale(book, order);
    // Short sales are pegged in groups of their own.
    book.pegs.add(order, false);
    this.noteChange(book);
  }

  private show(book: AnyBook, order: Order): void {
    const { maxFloor = Infinity, peg, isShortSale } = order.terms.instructions;
    order.displayedQty = peg?.to === 'midpoint' ? 0 : Math.min(maxFloor, order.leavesQty);
    book.own(order.side).insert(order);
    if (isShortSale && book instanceof SingleBook) this.noteShortSale(book, order);
  }

  private noteShortSale(book: SingleBook, order: Order): void {
    order.wasShownAtBid = (order.limit ?? 0) <= (book.nationalBest('buy') ?? 0);
    if (order.wasShownAtBid && book.hasShortSaleTest) this.shownAtBid.add(order);
  }

  /** Records that an order is about to change, and returns its book. Call this before every change. */
  private touch(order: Order): AnyBook {
    const book = this.listings.bookOf(order);
    if (book.watched) this.changed.add(book);
    if (book.hasPegs) this.changedWithPegs.add(book);
    this.undo?.push(restorer(book, order));
    return book;
  }
}

/** Every fill passes the price check here. Matching has already kept to it, so a failure is a broken invariant. */
function checkPrices(
  book: AnyBook,
  order: Order,
  price: Price,
  qty: number,
  { rule }: Basis,
  legs: readonly LegTrade[] | undefined,
): void {
  const stock = book instanceof SingleBook ? book : book.stockLeg?.book;
  if (!stock?.isGuarded) return;
  const isCross = rule === 'openingCross' || rule === 'closingCross';
  for (const trade of legs?.filter(({ instrument }) => instrument.kind === 'equity') ?? [{ price }]) {
    const breach = breachOf(stock, trade.price, book.isTested(order, qty), isCross);
    if (breach) throw new Error(`Order ${order.id} cannot trade at ${formatPrice(trade.price)}. ${breach.text}`);
  }
}

function counterparty({ id, terms, arrivedAt }: Order): Counterparty {
  return { orderId: id, terms, arrivedAt };
}

/** Returns a function that restores the order to its present state. All later changes must have been undone first. */
function restorer(book: Book, order: Order): () => void {
  const { isResting, next, orderQty, cumQty, leavesQty, notional, legNotionals, ending, priority, displayedQty } =
    order;
  const { wasShownAtBid } = order;
  return () => {
    const ladder = book.own(order.side);
    if (order.isResting) ladder.remove(order);
    Object.assign(order, { orderQty, cumQty, leavesQty, notional, legNotionals, ending, priority, displayedQty });
    order.wasShownAtBid = wasShownAtBid;
    if (isResting) ladder.insert(order, next);
  };
}
