import type { Log } from '../fix/session/host.js';
import type { Client } from '../gateway/client.js';
import type { MarketPort } from '../gateway/market-port.js';
import type { Ids } from '../market/engine/ledger.js';
import type { Queries } from '../market/engine/queries.js';
import type { Command } from '../market/model/commands.js';
import type { MarketEvent } from '../market/model/events.js';
import type { OrderState, Reason } from '../market/model/order.js';
import type { OrderTerms } from '../market/model/terms.js';
import { feeFor } from '../market/post-trade/fees.js';
import type { History } from '../market/post-trade/history.js';
import type { Alerts } from '../market/post-trade/surveillance.js';
import type { MarketTime } from '../store/schema/records.js';
import { Calendar } from './calendar.js';
import type { MarketClock } from './clock.js';
import { MarketState } from './market-state.js';
import { SessionScheduler } from './session-scheduler.js';
import type { Settings } from './settings/schema.js';

interface EventReader {
  publish(events: readonly MarketEvent[]): void;
}

const TICK: Command = { kind: 'tick' };
const DAY_MS = 86_400_000;
/**
 * On a real clock, the work per turn is limited so that sessions are still served. A fast replay falls behind, and the
 * house skips steps.
 */
const REPLAYED_IN_A_TURN = 200;
const HOUSE_STEPS_IN_A_JUMP = 600;

/**
 * Runs the engine on a clock and a calendar. Every command goes through here, and every reader receives every event.
 */
export class RunningMarket implements MarketPort {
  now: number;
  readonly calendar: Calendar;
  /** The event readers that survive a market reset. */
  readonly readers: EventReader[] = [];
  /** Called when a new trading date begins: at the open, or at midnight UTC if there is no schedule. */
  onNewDay: (() => void) | undefined;
  /** The clients whose sessions `sessionScheduler` ends. */
  clients: ReadonlyMap<string, Client> = new Map();
  readonly sessionScheduler: SessionScheduler;
  state: MarketState;
  /** The market time of the start, or of the last reset. */
  begunAt = 0;
  private lastOpenDate = '';
  /** The next scheduled open or close. */
  private nextChange: { readonly at: number; readonly opens: boolean } | undefined;

  constructor(
    private readonly settings: Settings,
    readonly clock: MarketClock,
    private readonly history: History,
    private readonly alerts: Alerts,
    private readonly log: Log,
  ) {
    this.calendar = new Calendar(settings.schedule);
    this.now = clock.read();
    this.sessionScheduler = new SessionScheduler(settings, this.now);
    this.state = this.begin();
  }

  get queries(): Queries {
    return this.state.engine.queries;
  }

  get phase(): MarketPort['phase'] {
    if (this.queries.isOpen) return 'open';
    const closesAt = this.calendar.hoursOn(this.calendar.dateOf(this.now))?.closesAt ?? 0;
    return !this.settings.schedule || this.now < closesAt ? 'preOpen' : 'closed';
  }

  get endOfToday(): number {
    return this.calendar.midnightAfter(this.calendar.dateOf(this.now));
  }

  get clockJumps(): number {
    return this.clock.jumps;
  }

  get time(): MarketTime {
    return { now: this.now, leadMs: this.clock.leadMs, lastOpenDate: this.lastOpenDate };
  }

  /** Restores the time from a store. Any scheduled opens and closes since then happen at the next catchUp(). */
  set time({ now, leadMs, lastOpenDate }: MarketTime) {
    this.clock.resume(now, leadMs);
    [this.now, this.lastOpenDate] = [now, lastOpenDate];
    this.sessionScheduler.moveTo(now);
    this.scheduleNextChange();
  }

  /** The market time of the next scheduled work, or Infinity if there is none. */
  get nextTimerAt(): number {
    return this.nextAt(true);
  }

  /**
   * Reads the clock, and does all the work that is due. Call it before a batch of commands, which then all share that
   * time.
   */
  catchUp(): void {
    const now = Math.max(this.now, this.clock.read());
    const { engine, house, replay } = this.state;
    const isReal = this.clock.kind === 'real';
    let replays = isReal ? REPLAYED_IN_A_TURN : Infinity;
    for (let at; (at = this.nextAt(replays > 0)) <= now;) {
      this.now = Math.max(this.now, at);
      if (at === engine.nextTimerAt) this.execute(TICK);
      else if (at === this.nextChange?.at) this.openOrClose(this.nextChange.opens);
      else if (at === this.sessionScheduler.nextAt) this.sessionScheduler.endSessions(this.clients, this.now);
      else if (at === house.nextAt) house.act(now, isReal ? 0 : HOUSE_STEPS_IN_A_JUMP);
      else if (replays-- > 0) replay?.act();
    }
    this.now = now;
    // With no schedule, nothing opens the market on a new date.
    if (!this.settings.schedule) this.noteDate();
  }

  /** Lets the house react immediately to a batch of commands. Call it after the batch. */
  settle(): void {
    const { house } = this.state;
    while (house.nextAt <= this.now) house.act(this.now);
  }

  /** Moves the clock forward, and does the work that becomes due. */
  advance(ms: number): void {
    this.clock.advance(ms);
    this.catchUp();
  }

  /** Empties the market, apart from the `spared` orders, and sets the clock to `at`, which may be earlier than now. */
  clear(reason: Reason, spared: readonly number[], at: number): void {
    this.clock.advance(at - this.clock.read());
    this.now = at;
    this.execute({ kind: 'clear', reason, spared });
  }

  order(orderId: number): OrderState | undefined {
    return this.queries.openOrder(orderId) ?? this.history.finishedOrder(orderId);
  }

  orderIdOfFill(fillId: number): number | undefined {
    return this.history.orderIdOfFill(fillId);
  }

  execute(command: Command): void {
    if (command.kind === 'submit') this.prepareHouse(command.terms);
    else if (command.kind === 'open' || command.kind === 'resume') this.state.house.prepareForOpen(command);
    const events = this.state.apply(command, this.now);
    for (const reader of this.readers) reader.publish(events);
    for (const event of events) if (event.kind === 'rejected') throw event.rejection;
  }

  private prepareHouse(terms: OrderTerms): void {
    const { house, replay } = this.state;
    if (!this.settings.house.quoteOpen || terms.instrument.symbol === replay?.symbol) return;
    if (this.clients.has(terms.participant.login)) house.prepareFor(terms);
  }

  open(): void {
    this.execute({ kind: 'open' });
    this.noteDate();
  }

  close(partial = this.calendar.isEarly(this.now)): void {
    const { calendar } = this;
    const date = calendar.dateOf(this.now);
    this.execute({ kind: 'close', date, endOfDate: calendar.endOfDate(date), partial });
  }

  /**
   * Closes the market, moves the clock to the next scheduled open, and opens. With no schedule, the clock moves by 24
   * hours.
   */
  nextDay(): void {
    const { calendar } = this;
    // The rest of the day counts as having passed, so the day is partial only if the schedule has an early close.
    if (this.queries.isOpen) this.close(calendar.isEarly(calendar.endOfDate(calendar.dateOf(this.now))));
    const hours = calendar.hoursFrom(calendar.midnightAfter(calendar.dateOf(this.now)));
    this.advance(hours ? hours.opensAt - this.now : DAY_MS);
    if (!hours) this.open();
  }

  endOfDate(date: string): number {
    return this.calendar.endOfDate(date);
  }

  readonly feeFor: MarketPort['feeFor'] = (terms, fill) =>
    this.settings.fees && feeFor(this.settings.fees, terms, fill);

  reset(): void {
    this.clock.rewind();
    this.now = this.clock.read();
    this.sessionScheduler.moveTo(this.now);
    this.state = this.begin(this.state.engine.ids);
  }

  private noteDate(): void {
    const date = this.calendar.dateOf(this.now);
    if (date !== this.lastOpenDate) this.onNewDay?.();
    this.lastOpenDate = date;
  }

  private nextAt(withReplay: boolean): number {
    const { engine, house, replay } = this.state;
    return Math.min(
      engine.nextTimerAt ?? Infinity,
      this.nextChange?.at ?? Infinity,
      this.sessionScheduler.nextAt,
      house.nextAt,
      withReplay && replay ? replay.nextAt : Infinity,
    );
  }

  private openOrClose(opens: boolean): void {
    this.scheduleNextChange();
    // The market may already have been opened or closed through the API.
    if (opens && !this.queries.isOpen) this.open();
    else if (!opens && this.queries.isOpen) this.close();
  }

  private begin(ids?: Ids): MarketState {
    const { now, calendar } = this;
    const state = new MarketState(this.settings, this, this.alerts, (at) => calendar.dateOf(at), this.log, ids);
    this.begunAt = now;
    this.lastOpenDate = calendar.dateOf(now);
    this.scheduleNextChange();
    if (this.nextChange?.opens) state.engine.apply({ kind: 'close', endOfDate: now, partial: false }, now);
    else state.fees?.noteOpen(now);
    return state;
  }

  private scheduleNextChange(): void {
    const hours = this.calendar.hoursFrom(this.now);
    this.nextChange =
      hours && (hours.opensAt > this.now ? { at: hours.opensAt, opens: true } : { at: hours.closesAt, opens: false });
  }
}
