import { AuctionLog } from '../back-office/auction-log.js';
import { Blotter } from '../back-office/blotter.js';
import { FeeLedger } from '../back-office/fees.js';
import { Surveillance } from '../back-office/surveillance.js';
import { TimeAndSales } from '../back-office/time-and-sales.js';
import type { Command } from '../engine/commands.js';
import { Engine } from '../engine/engine.js';
import type { MarketEvent } from '../engine/events.js';
import type { Single } from '../engine/instrument.js';
import type { Ids } from '../engine/ledger.js';
import type { Floor } from '../house/floor.js';
import { House } from '../house/house.js';
import type { Log } from '../session/host.js';
import { rulebookOf } from '../settings/rulebook.js';
import type { Settings } from '../settings/schema.js';
import { Replay } from './replay.js';

/** All of the market that a reset starts afresh: the engine, and those that follow its events. */
export class Records {
  readonly engine: Engine;
  readonly blotter = new Blotter();
  readonly auctionLog = new AuctionLog();
  readonly timeAndSales = new TimeAndSales();
  readonly surveillance: Surveillance;
  readonly fees: FeeLedger | undefined;
  readonly house: House;
  readonly replay: Replay | undefined;

  constructor(settings: Settings, floor: Floor, dateOf: (at: number) => string, log: Log, ids?: Ids) {
    this.engine = new Engine(rulebookOf(settings), ids);
    this.surveillance = new Surveillance(dateOf);
    this.fees = settings.fees && new FeeLedger(settings.fees, dateOf);
    this.house = new House(floor, settings.house, settings.seed ?? 0, () => quotedByHouse(settings));
    this.replay = settings.replay && new Replay(floor, settings.replay, log);
  }

  apply(command: Command, now: number): MarketEvent[] {
    const events = this.engine.apply(command, now);
    this.blotter.publish(events);
    this.surveillance.publish(events);
    this.fees?.publish(events);
    this.auctionLog.publish(events);
    this.timeAndSales.publish(events);
    this.house.publish(events);
    return events;
  }
}

/** A fresh engine knows only what the settings list. */
function quotedByHouse(settings: Settings): Single[] {
  const listed = new Engine(rulebookOf(settings)).inquiries.listed();
  return listed.flatMap((each) => (each.kind === 'package' || each.symbol === settings.replay?.symbol ? [] : each));
}
