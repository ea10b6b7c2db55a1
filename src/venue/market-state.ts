import type { Log } from '../fix/session/host.js';
import { Engine } from '../market/engine/engine.js';
import type { Ids } from '../market/engine/ledger.js';
import type { TimeAndSales } from '../market/engine/time-and-sales.js';
import { House } from '../market/liquidity/house.js';
import type { MarketAccess } from '../market/liquidity/market-access.js';
import type { Command } from '../market/model/commands.js';
import type { MarketEvent } from '../market/model/events.js';
import type { Single } from '../market/model/instrument.js';
import { AuctionLog } from '../market/post-trade/auction-log.js';
import { FeeLedger } from '../market/post-trade/fees.js';
import { Surveillance, type Alerts } from '../market/post-trade/surveillance.js';
import { Replay } from './replay/replay.js';
import { rulebookOf } from './settings/rulebook.js';
import type { Settings } from './settings/schema.js';

/** The state that a market reset replaces: the engine, and the components that follow its events. */
export class MarketState {
  readonly engine: Engine;
  readonly auctionLog = new AuctionLog();
  readonly timeAndSales: TimeAndSales;
  readonly surveillance: Surveillance;
  readonly fees: FeeLedger | undefined;
  readonly house: House;
  readonly replay: Replay | undefined;

  constructor(
    settings: Settings,
    market: MarketAccess,
    alerts: Alerts,
    dateOf: (at: number) => string,
    log: Log,
    ids?: Ids,
  ) {
    this.engine = new Engine(rulebookOf(settings), ids);
    this.timeAndSales = this.engine.timeAndSales;
    this.surveillance = new Surveillance(alerts, dateOf);
    this.fees = settings.fees && new FeeLedger(settings.fees, dateOf);
    this.house = new House(market, settings.house, settings.seed ?? 0, () => quotedByHouse(settings));
    this.replay = settings.replay && new Replay(market, settings.replay, log);
  }

  apply(command: Command, now: number): MarketEvent[] {
    const events = this.engine.apply(command, now);
    this.surveillance.publish(events);
    this.fees?.publish(events);
    this.auctionLog.publish(events);
    this.house.publish(events);
    return events;
  }
}

/** Returns the instruments in the settings, by asking a new engine that has listed nothing else. */
function quotedByHouse(settings: Settings): Single[] {
  const listed = new Engine(rulebookOf(settings)).queries.listed();
  return listed.flatMap((each) => (each.kind === 'strategy' || each.symbol === settings.replay?.symbol ? [] : each));
}
