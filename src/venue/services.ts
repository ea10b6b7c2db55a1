import type { Log } from '../fix/session/host.js';
import type { Transport } from '../fix/session/link.js';
import type { Refusals } from '../fix/session/refusals.js';
import type { Client } from '../gateway/client.js';
import type { Exchange } from '../gateway/exchange/exchange.js';
import type { WireIds } from '../gateway/ids.js';
import type { OrderContext } from '../gateway/order-context.js';
import type { Ids } from '../market/engine/ledger.js';
import type { TimeAndSales } from '../market/engine/time-and-sales.js';
import type { House } from '../market/liquidity/house.js';
import type { OrderState } from '../market/model/order.js';
import type { AuctionLog } from '../market/post-trade/auction-log.js';
import type { FeeLedger } from '../market/post-trade/fees.js';
import type { History } from '../market/post-trade/history.js';
import type { Alerts } from '../market/post-trade/surveillance.js';
import type { Explanations } from './explanations.js';
import type { LocalConnection } from './listener/fix-listener.js';
import type { RecentMessages } from './recent-messages.js';
import type { Replay } from './replay/replay.js';
import type { RunningMarket } from './running-market.js';
import type { AddedSession, Settings } from './settings/schema.js';

/** The market's commands, queries, clock and calendar. */
export type MarketOperations = Pick<
  RunningMarket,
  | 'execute'
  | 'queries'
  | 'order'
  | 'orderIdOfFill'
  | 'now'
  | 'phase'
  | 'endOfToday'
  | 'begunAt'
  | 'clock'
  | 'calendar'
  | 'endOfDate'
  | 'feeFor'
  | 'advance'
  | 'clear'
  | 'open'
  | 'close'
  | 'nextDay'
>;

/**
 * What a running venue offers to the control API and the test tools. Each caller declares the few members that it needs
 * with `Uses`.
 */
export interface VenueServices {
  readonly settings: Settings;
  /** The exchange of each session that names no other. */
  readonly exchange: Exchange | undefined;
  readonly log: Log;
  readonly fixPort: number;
  readonly ids: WireIds;
  /** The last ID that has been given out, of each kind. */
  readonly lastIds: Readonly<Ids>;
  readonly market: MarketOperations;
  readonly history: History;
  readonly alerts: Alerts;
  readonly auctionLog: AuctionLog;
  readonly timeAndSales: TimeAndSales;
  readonly fees: FeeLedger | undefined;
  readonly house: House;
  readonly replay: Replay | undefined;
  /** Keyed by the client's CompID. */
  readonly clients: ReadonlyMap<string, Client>;
  readonly refusals: Refusals;
  readonly recentMessages: RecentMessages;
  readonly explanations: Pick<Explanations, 'find'>;
  /**
   * Runs `work` as one turn: an atomic step whose changes are stored before its messages are sent. Every change to the
   * venue must run in a turn.
   */
  turn<Result>(work: () => Result): Result;
  /**
   * Calls `watcher` for every message of each session that logs on from now. The bytes are valid only during the call.
   */
  watch(watcher: (compId: string, bytes: Buffer, isFromClient: boolean) => void): void;
  /** Undefined for an order that did not come over FIX. */
  orderContext(orderId: number): OrderContext | undefined;
  /** Sends an order's session a status report. Returns false if the order has no session. */
  reportStatus(order: OrderState): boolean;
  /** Throws an InputError if the CompID is taken. */
  addSession(session: AddedSession): Client;
  /** Connects a client in this process, without a socket. */
  connectLocally(transport: Transport): LocalConnection;
  reset(): void;
}

export type Uses<Name extends keyof VenueServices> = Pick<VenueServices, Name>;
