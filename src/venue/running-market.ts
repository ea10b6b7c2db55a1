import type { Command } from '../engine/commands.js';
import { Engine } from '../engine/engine.js';
import type { MarketEvent } from '../engine/events.js';
import type { Inquiries } from '../engine/inquiries.js';
import type { Rulebook } from '../engine/rulebook.js';
import type { Exchange } from '../gateway/exchange.js';
import type { MarketClock } from './clock.js';

export interface EventReader {
  publish(events: readonly MarketEvent[]): void;
}

const TICK: Command = { kind: 'tick' };

/** The engine on a clock. Every command, from FIX or the API, goes through here, and every reader sees every event. */
export class RunningMarket implements Exchange {
  now: number;
  readonly readers: EventReader[] = [];
  private engine: Engine;

  constructor(
    private readonly rulebook: Rulebook,
    readonly clock: MarketClock,
  ) {
    this.engine = new Engine(rulebook);
    this.now = clock.read();
  }

  get inquiries(): Inquiries {
    return this.engine.inquiries;
  }

  get nextAlarmAt(): number | undefined {
    return this.engine.nextAlarmAt;
  }

  /** Reads the clock and does what has fallen due. Call it before a batch of commands: they all happen at that time. */
  catchUp(): void {
    this.now = Math.max(this.now, this.clock.read());
    if ((this.nextAlarmAt ?? Infinity) <= this.now) this.execute(TICK);
  }

  /** Moves a manual clock, and does what falls due. */
  advance(ms: number): void {
    this.clock.advance(ms);
    this.catchUp();
  }

  execute(command: Command): void {
    const events = this.engine.apply(command, this.now);
    for (const reader of this.readers) reader.publish(events);
    for (const event of events) if (event.kind === 'refused') throw event.refusal;
  }

  endOfDate(date: string): number {
    return Date.UTC(Number(date.slice(0, 4)), Number(date.slice(4, 6)) - 1, Number(date.slice(6)) + 1);
  }

  reset(): void {
    this.engine = new Engine(this.rulebook, this.engine.ids);
    this.clock.rewind();
    this.now = this.clock.read();
  }
}
