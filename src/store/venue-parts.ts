import type { Client } from '../gateway/client.js';
import type { OrderContexts } from '../gateway/order-contexts.js';
import type { Engine } from '../market/engine/engine.js';
import type { AuctionLog } from '../market/post-trade/auction-log.js';
import type { FeeLedger } from '../market/post-trade/fees.js';
import type { Surveillance } from '../market/post-trade/surveillance.js';
import type { Archive } from './archive/archive.js';
import type { OrderArchive } from './archive/order-archive.js';
import type { MarketTime } from './schema/records.js';

/** The parts of a venue whose state a store saves and restores. */
export interface VenueParts {
  readonly compId: string;
  readonly archive: Archive;
  readonly orders: OrderArchive;
  readonly contexts: OrderContexts;
  readonly market: {
    time: MarketTime;
    /** Changes whenever the clock is moved by hand. */
    readonly clockJumps: number;
    readonly state: {
      readonly engine: Engine;
      readonly auctionLog: AuctionLog;
      readonly surveillance: Surveillance;
      readonly fees: FeeLedger | undefined;
    };
  };
  readonly sessions: {
    readonly clients: ReadonlyMap<string, Client>;
    /** The clients that may have changed. The store removes each one once it has dealt with it. */
    readonly changed: Set<Client>;
    /** The settings of each session that was added while the venue ran, as JSON, by CompID. */
    readonly added: ReadonlyMap<string, string>;
    restoreAdded(compId: string, json: string): void;
    /** Finds a client. With `--open`, an unknown CompID is added. */
    findClient(compId: string): Client | undefined;
  };
}
