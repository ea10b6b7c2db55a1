import type { Command } from '../model/commands.js';
import type { MarketEvent } from '../model/events.js';
import type { OrderState } from '../model/order.js';
import { Rejection } from '../model/rejection.js';
import type { Rulebook } from '../model/rulebook.js';
import { Auctions } from './auction/auctions.js';
import { StrategyMonitor } from './auction/strategy-monitor.js';
import { applyControl } from './book/market-controls.js';
import { SingleOrders } from './book/single-orders.js';
import { Housekeeping } from './housekeeping.js';
import { Ledger, type Ids } from './ledger.js';
import { expireIfDue } from './lifecycle/expiry.js';
import { Listings } from './listings.js';
import type { Market } from './market.js';
import { fillOnDemand, lateFill } from './orders/fill-on-demand.js';
import { OpenOrders } from './orders/open-orders.js';
import { printFloorTrade } from './orders/open-outcry.js';
import { OrderHandler } from './orders/order-handler.js';
import { QuoteHandler } from './orders/quote-handler.js';
import { RiskLimits } from './orders/risk-limits.js';
import { adjustFills } from './orders/trade-adjustment.js';
import { VenueActions } from './orders/venue-actions.js';
import { Queries } from './queries.js';
import { Recorder, type Parts } from './state/recorder.js';
import type { Restoration } from './state/restoration.js';
import { TimeAndSales } from './time-and-sales.js';
import { Timers, type Timer } from './timers.js';
import { TradingDay } from './trading-day.js';
import { TradingStatus } from './trading-status.js';
import { WorkLimit } from './work-limit.js';

/**
 * The matching engine. It takes commands and a time, and returns events. The same input always gives the same events.
 */
export class Engine {
  readonly queries: Queries;
  readonly timeAndSales = new TimeAndSales();
  private readonly market: Market;
  private readonly openOrders: OpenOrders;
  private readonly singles: SingleOrders;
  private readonly auctions: Auctions;
  private readonly strategies: StrategyMonitor;
  private readonly orders: OrderHandler;
  private readonly actions: VenueActions;
  private readonly quotes: QuoteHandler;
  private readonly day: TradingDay;
  private readonly risk: RiskLimits;
  private readonly housekeeping: Housekeeping;
  private recording: Recorder | undefined;

  constructor(
    rulebook: Rulebook,
    readonly ids: Ids = { order: 0, trade: 0, fill: 0, auction: 0 },
  ) {
    const listings = new Listings(rulebook);
    const work = new WorkLimit();
    const market = {
      rulebook,
      listings,
      ledger: new Ledger(listings, ids, work),
      work,
      timers: new Timers(),
      status: new TradingStatus(),
    };
    this.market = market;
    this.openOrders = new OpenOrders();
    this.singles = new SingleOrders(market);
    this.auctions = new Auctions(market);
    this.strategies = new StrategyMonitor(market, this.auctions);
    this.risk = new RiskLimits(market, this.openOrders);
    this.orders = new OrderHandler(market, this.openOrders, this.singles, this.auctions, this.risk);
    this.actions = new VenueActions(market, this.openOrders, this.orders);
    this.quotes = new QuoteHandler(market, this.openOrders, this.singles, this.auctions);
    this.queries = new Queries(market, this.openOrders, this.auctions, this.quotes, this.strategies);
    this.day = new TradingDay(market, this.openOrders, this.auctions, this.orders);
    this.housekeeping = new Housekeeping(market, this.openOrders, this.strategies);
  }

  /** The market time of the next timer, if any. */
  get nextTimerAt(): number | undefined {
    return this.market.timers.nextAt;
  }

  /**
   * The recorder tracks state changes for the store. It is created on first use, so a venue with no store does not pay
   * for it.
   */
  get recorder(): Recorder {
    return (this.recording ??= new Recorder(this.parts));
  }

  /** Loads a stored state into a new engine. Throws a Rejection if an open order's instrument is not listed. */
  restore(restoration: Restoration, finishedOrder: (orderId: number) => OrderState | undefined): void {
    restoration.applyTo(this.parts, finishedOrder);
    this.recording = new Recorder(this.parts);
  }

  /**
   * Fires the timers that are due by `now`, each at its own time, and then runs the command. Time never moves
   * backwards, except for `clear`.
   */
  apply(command: Command, now: number): MarketEvent[] {
    const { ledger, timers, work } = this.market;
    this.housekeeping.sweepIfDue();
    while (timers.nextAt !== undefined && timers.nextAt <= now) {
      ledger.now = Math.max(ledger.now, timers.nextAt);
      for (const timer of timers.take(timers.nextAt)) {
        work.beginCommand();
        this.fire(timer);
        this.settle(ledger.arrivals);
      }
    }
    ledger.now = command.kind === 'clear' ? now : Math.max(ledger.now, now);
    const { arrivals } = ledger;
    work.beginCommand();
    try {
      this.execute(command);
    } catch (error) {
      if (!(error instanceof Rejection)) throw error;
      ledger.emit({ kind: 'rejected', at: ledger.now, rejection: error });
    }
    this.settle(arrivals, memberBehind(command));
    if (command.kind === 'open' || command.kind === 'resume') this.enterAwaiting();
    const events = ledger.takeEvents();
    this.openOrders.update(events);
    this.risk.update(events);
    this.timeAndSales.update(events);
    this.recording?.note(command, events);
    return events;
  }

  private get parts(): Parts {
    const { market, openOrders, auctions, strategies, quotes, timeAndSales } = this;
    return { market, openOrders, auctions, strategies, quotes, timeAndSales };
  }

  private execute(command: Command): void {
    switch (command.kind) {
      case 'submit':
        return this.orders.submit(command.terms);
      case 'cancel':
        return this.orders.cancel(command.orderId, command.clOrdId);
      case 'replace':
        return this.orders.replace(command.orderId, command.terms);
      case 'massCancel':
        return this.orders.massCancel(command.orderIds, command.reason);
      case 'quote':
        return this.quotes.quote(command.quote);
      case 'massQuote':
        return this.quotes.massQuote(command.quotes);
      case 'floorTrade':
        for (const terms of command.sides) this.risk.check(terms);
        return printFloorTrade(this.market, this.openOrders, ...command.sides);
      case 'adjust':
        for (const order of adjustFills(this.market, this.openOrders, command.adjustments)) this.orders.enter(order);
        return;
      case 'fillOnDemand':
        return fillOnDemand(this.market, this.openOrders, command.orderId, command);
      case 'lateFill':
        return lateFill(this.market, command.order, command);
      case 'replaceFilled':
        return this.orders.replaceFilled(command.order, command.terms);
      case 'restate':
        return this.actions.restate(command);
      case 'suspend':
        return this.actions.suspend(command.orderId);
      case 'stop':
        return this.actions.stop(command);
      case 'release':
        return this.actions.release(command.orderId);
      case 'dontKnowTrade': {
        const { ledger } = this.market;
        const { member, order, text } = command;
        if (order) ledger.emit({ kind: 'dontKnowTrade', at: ledger.now, order, text });
        return ledger.emit({ kind: 'disputed', at: ledger.now, member, orderId: order?.id, text });
      }
      case 'clear':
        return this.day.clear(command.reason, command.spared);
      case 'open':
        return this.day.open();
      case 'close':
        return this.day.close(command.endOfDate, command.partial, command.date);
      case 'halt':
        return this.day.halt(command.symbol);
      case 'resume':
        return this.day.resume(command.symbol, command.cross);
      case 'awayQuote':
      case 'bands':
      case 'shortSaleTest':
        return applyControl(this.market, command);
      case 'killSwitch':
        return this.orders.setKillSwitch(command.login, command.isOn);
      case 'blockMpid':
        return this.market.status.blockMpid(command.mpid, command.exchange, command.isOn);
      case 'tick':
        return;
    }
  }

  /** Enters each order that waited for the open and is still out of the book, as if it were a command of its own. */
  private enterAwaiting(): void {
    const { ledger, work } = this.market;
    for (const order of this.day.dueToEnter()) {
      const { arrivals } = ledger;
      work.beginCommand();
      ledger.endWait(order, false);
      this.orders.enter(order);
      this.settle(arrivals, order.terms.participant.member);
    }
  }

  private fire(timer: Timer): void {
    if (timer.kind === 'expiry') {
      const order = this.openOrders.get(timer.orderId);
      if (order) expireIfDue(this.market, order);
    } else {
      const auction = this.auctions.find(timer.auctionId);
      if (auction) this.auctions.end(auction, 'timer');
    }
  }

  /**
   * Runs a command's side effects until none is left: first pegged orders, then complex orders that became marketable, then stop orders,
   * and last re-COA.
   */
  private settle(arrivalsBefore: number, sender?: string): void {
    for (let member = sender; ;) {
      this.singles.cancelShownAtBid();
      if (this.singles.repegNext() || this.strategies.react(member)) continue;
      const stop = this.singles.triggerNext();
      if (stop) member = stop.terms.participant.member;
      else if (!this.strategies.review(arrivalsBefore)) return;
    }
  }
}

function memberBehind(command: Command): string | undefined {
  if (command.kind === 'quote') return command.quote.participant.member;
  if (command.kind === 'massQuote') return command.quotes[0]?.participant.member;
  return 'terms' in command ? command.terms.participant.member : undefined;
}
