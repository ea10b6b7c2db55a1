import type { Socket } from 'node:net';
import { causeOf, InputError } from '../common/input-error.js';
import { splitPairs } from '../fix/codec/pairs.js';
import { bytesIn } from '../fix/codec/span.js';
import { builtInDictionary } from '../fix/dictionary/built-in.js';
import { showMessage } from '../fix/dictionary/names.js';
import { Acceptor } from '../fix/session/acceptor.js';
import type { Log } from '../fix/session/host.js';
import type { Tap, Transport } from '../fix/session/link.js';
import { Refusals } from '../fix/session/refusals.js';
import type { Client } from '../gateway/client.js';
import type { ClOrdIdOwners } from '../gateway/clordid-index.js';
import { Gateway } from '../gateway/gateway.js';
import { WireIds } from '../gateway/ids.js';
import type { OrderContext } from '../gateway/order-context.js';
import { OrderContexts } from '../gateway/order-contexts.js';
import { OrderRoom } from '../gateway/order-room.js';
import { withdrawReplayed } from '../market/liquidity/order-flow.js';
import type { OrderState } from '../market/model/order.js';
import { Rejection } from '../market/model/rejection.js';
import { hasHadClOrdId, type History } from '../market/post-trade/history.js';
import { ArchivedAlerts } from '../store/archive/alert-archive.js';
import { OrderArchive } from '../store/archive/order-archive.js';
import { StoreFailure } from '../store/log/files.js';
import { Persistence } from '../store/persistence.js';
import { TemporaryStorage, type Storage } from '../store/storage.js';
import { MarketClock } from './clock.js';
import { Explanations } from './explanations.js';
import { FixListener, type LocalConnection } from './listener/fix-listener.js';
import { MessageLog } from './message-log.js';
import { RecentMessages } from './recent-messages.js';
import { LobsterFile } from './replay/lobster-file.js';
import { lastingHeapBytes } from './resource-watch.js';
import { RunningMarket } from './running-market.js';
import type { VenueServices } from './services.js';
import { SessionRegistry } from './session-registry.js';
import type { AddedSession, Settings } from './settings/schema.js';

const SESSION_TICK_MS = 50;
/** The longest delay that setTimeout accepts. */
const LONGEST_TIMER_MS = 2 ** 31 - 1;

type Watcher = (compId: string, bytes: Buffer, isFromClient: boolean) => void;

interface Store {
  readonly folder: string;
  /** Whether to start even if the store has lost more than its last write. */
  readonly acceptsLoss?: boolean;
}

export interface VenueOptions {
  readonly wallClock?: () => number;
  readonly store?: Store;
  /** Gives a seeded run IDs of its own, for a client that remembers those of an earlier run. */
  readonly hasUniqueIds?: boolean;
  /**
   * Called when the venue cannot continue, to end the process. By default the error is thrown as an uncaught exception.
   */
  readonly halt?: (error: Error) => void;
}

/** One running venue: it connects the FIX port, the sessions, the gateway, the market and the store. */
export class Venue implements VenueServices {
  readonly market: RunningMarket;
  readonly history: History;
  readonly alerts: VenueServices['alerts'];
  readonly ids: WireIds;
  readonly storage: Storage;
  readonly recentMessages = new RecentMessages();
  readonly explanations: Explanations;
  readonly refusals = new Refusals();
  /** Zero until the venue is listening. */
  fixPort = 0;
  private readonly gateway: Gateway;
  private readonly acceptor: Acceptor;
  private readonly listener: FixListener;
  private readonly messageLog: MessageLog | undefined;
  private readonly sessions: SessionRegistry;
  private readonly contexts: OrderContexts;
  private readonly watchers: Watcher[] = [];
  /** The wall-clock time of the current turn. A turn's messages are sent together, so they share a SendingTime. */
  private turnTime: number | undefined;
  private readonly wallClock: () => number;
  private readonly halt: (error: Error) => void;
  /** The error that stopped the venue. The state may be inconsistent after it, so nothing more is stored or sent. */
  private failure: Error | undefined;
  private isReleased = false;
  private ticker: NodeJS.Timeout | undefined;
  private marketTimer: { readonly at: number; readonly timer: NodeJS.Timeout } | undefined;

  constructor(
    readonly settings: Settings,
    readonly log: Log,
    { wallClock = Date.now, store, hasUniqueIds, halt = throwUncaught }: VenueOptions = {},
  ) {
    this.wallClock = wallClock;
    this.halt = halt;
    const { compId, retention: retentionDays = Infinity } = settings;
    const dictionary = builtInDictionary();
    const storage = store
      ? new Persistence(
          store.folder,
          { ...settings.store, retentionDays, acceptsLoss: store.acceptsLoss ?? false },
          log,
        )
      : new TemporaryStorage(retentionDays, log);
    const { archive } = storage;
    const orders = new OrderArchive(archive);
    this.storage = storage;
    this.history = orders;
    const contexts = (this.contexts = new OrderContexts(orders, new OrderRoom(lastingHeapBytes())));
    this.alerts = new ArchivedAlerts(archive);
    const market = new RunningMarket(
      settings,
      new MarketClock(settings.clock, wallClock, settings.startTime),
      orders,
      this.alerts,
      log,
    );
    this.market = market;
    const ownersFor = (login: string): ClOrdIdOwners => ({
      isClOrdIdOf(orderId, clOrdId) {
        const order = market.order(orderId);
        return order !== undefined && hasHadClOrdId(orders, order, clOrdId);
      },
      openOrders: () => market.queries.openOrders(login).filter(({ terms }) => !terms.instructions.quote),
    });
    this.sessions = new SessionRegistry(
      settings,
      archive,
      ownersFor,
      {
        seed: settings.seed ?? 0,
        wallClock: () => this.turnTime ?? wallClock(),
        tradeDate: () => market.calendar.dateOf(market.now),
      },
      market,
    );
    market.clients = this.sessions.clients;
    this.sessions.warnOfMissingCopies(log);
    const restored = storage.restore({ compId, archive, orders, contexts, market, sessions: this.sessions });
    this.ids = new WireIds(
      restored?.idPrefix ?? idPrefix(hasUniqueIds ? { clock: 'real' } : settings, wallClock()),
      restored?.reports,
    );
    const explanations = (this.explanations = new Explanations(market, this.recentMessages, log));
    const gateway = new Gateway(
      market,
      this.ids,
      contexts,
      this.clients,
      wallClock,
      explanations.add.bind(explanations),
    );
    this.gateway = gateway;
    market.readers.push(gateway);
    this.market.onNewDay = () => gateway.onNewDay();
    const venueCompIdOf = (client: string): string => this.clients.get(client)?.session.venueCompId ?? compId;
    const messageLog =
      settings.messageLog === undefined
        ? undefined
        : new MessageLog(settings.messageLog, venueCompIdOf, dictionary, log);
    this.messageLog = messageLog;
    if (messageLog)
      this.watch((client, bytes) => messageLog.record(client, bytes, wallClock(), this.clients.get(client)?.exchange));
    const { debug } = log;
    if (debug)
      this.watch((client, bytes) =>
        debug(`${client}: ${showMessage(splitPairs(dictionary, bytes.toString('latin1')))}`),
      );
    this.acceptor = new Acceptor({
      compId,
      application: gateway,
      log,
      wallClock,
      findCounterparty: (client) => this.sessions.findClient(client),
      whyClosed: (party) => market.sessionScheduler.whyClosed(party.compId, market.now),
      tapFor: (client) => this.tapFor(client),
      refusals: this.refusals,
    });
    this.listener = new FixListener(
      this.acceptor,
      (work) => this.turnUnlessFailed(work),
      settings.listen.tls,
      (peer, text) => {
        this.refusals.add({ at: wallClock(), compId: undefined, peer, text });
        log.warn(`Refused a connection from ${peer}: ${text}`);
      },
    );
    if (!restored) return;
    // A restart is a disconnect for every session, and it ends any replay.
    for (const client of this.clients.values()) gateway.onDisconnect(client);
    withdrawReplayed(this.market);
  }

  get clients(): ReadonlyMap<string, Client> {
    return this.sessions.clients;
  }

  get exchange(): VenueServices['exchange'] {
    return this.sessions.usualExchange;
  }

  // A reset replaces the market's state, so these are looked up each time.

  get lastIds(): VenueServices['lastIds'] {
    return this.market.state.engine.ids;
  }

  get auctionLog(): VenueServices['auctionLog'] {
    return this.market.state.auctionLog;
  }

  get timeAndSales(): VenueServices['timeAndSales'] {
    return this.market.state.timeAndSales;
  }

  get fees(): VenueServices['fees'] {
    return this.market.state.fees;
  }

  get house(): VenueServices['house'] {
    return this.market.state.house;
  }

  get replay(): VenueServices['replay'] {
    return this.market.state.replay;
  }

  /** Starts listening, and resolves to the FIX port. */
  async listen(): Promise<number> {
    const { host, fixPort } = this.settings.listen;
    await this.sessions.loadDialects(this.log);
    this.turn(() => undefined);
    this.fixPort = await this.listener.listen(host, fixPort).catch((error: unknown) => {
      throw new InputError(
        `Cannot listen for FIX on ${host}:${fixPort}: ${causeOf(error)}. Try --fix-port 0 for a free one.`,
      );
    });
    this.ticker = setInterval(() => this.tick(), SESSION_TICK_MS);
    return this.fixPort;
  }

  watch(watcher: Watcher): void {
    this.watchers.push(watcher);
  }

  orderContext(orderId: number): OrderContext | undefined {
    return this.contexts.of(orderId);
  }

  reportStatus(order: OrderState): boolean {
    return this.gateway.reportStatus(order);
  }

  addSession(session: AddedSession): Client {
    return this.sessions.add(session);
  }

  connectLocally(transport: Transport): LocalConnection {
    return this.listener.connectLocally(transport);
  }

  /** Returns the venue's socket for the connection from a client's port. */
  socketFrom(clientPort: number | undefined): Socket | undefined {
    return this.listener.socketFrom(clientPort);
  }

  /**
   * Runs one turn: brings market time up to date, runs `work`, stores what changed, and then writes to each socket
   * once. Every change to the venue goes through here. `work` may throw a Rejection or an InputError. Any other error
   * is a bug, and stops the venue.
   */
  turn<Result>(work: () => Result): Result {
    if (this.failure) throw this.failure;
    try {
      this.recentMessages.now = this.turnTime = this.wallClock();
      this.market.catchUp();
      const result = work();
      this.market.settle();
      return result;
    } catch (error) {
      if (error instanceof StoreFailure || !(error instanceof Rejection || error instanceof InputError))
        this.fail(error);
      throw error;
    } finally {
      this.finishTurn();
    }
  }

  /** Returns to the starting state. Clients are logged out, because their orders and sequence numbers are gone. */
  reset(): void {
    // Reading the replay file is the only step that can fail, so it is checked before anything changes.
    if (this.settings.replay) new LobsterFile(this.settings.replay.file).next();
    this.acceptor.logoutAll('The venue was reset. Log on again from sequence number 1.', false);
    this.market.reset();
    this.storage.reset();
    this.contexts.clear();
    this.sessions.reset();
    this.recentMessages.clear();
    this.explanations.clear();
    this.refusals.newest = [];
  }

  /** Logs the clients out, and resolves once every socket, timer and file is closed. */
  async stop(): Promise<void> {
    const closed = this.listener.close();
    this.turnUnlessFailed(() => this.acceptor.logoutAll('The venue is shutting down.', true));
    await closed;
    this.release();
  }

  private turnUnlessFailed(work: () => void): void {
    if (!this.failure) this.turn(work);
  }

  private finishTurn(): void {
    if (this.failure) return;
    try {
      this.acceptor.flush(this.persist);
      if (Number.isFinite(this.settings.retention) && !this.isReleased) this.storage.expire(this.ids);
    } catch (error) {
      this.fail(error);
    }
    this.setTimer();
    this.turnTime = undefined;
  }

  private fail(error: unknown): never {
    throw this.stopOn(error);
  }

  private stopOn(error: unknown): Error {
    const failure = (this.failure ??= error instanceof Error ? error : new Error(String(error)));
    this.listener.cutAll();
    this.release();
    this.halt(failure);
    return failure;
  }

  private release(): void {
    clearInterval(this.ticker);
    clearTimeout(this.marketTimer?.timer);
    this.storage.close();
    this.isReleased = true;
  }

  private tapFor(compId: string): Tap {
    const keep = this.recentMessages.tapFor(compId);
    if (this.watchers.length === 0) return keep;
    return (message, isFromClient) => {
      keep(message, isFromClient);
      for (const watcher of this.watchers) watcher(compId, bytesIn(message), isFromClient);
    };
  }

  private tick(): void {
    this.turn(() => {
      this.gateway.tick();
      this.acceptor.tick();
      this.explanations.flush();
    });
    try {
      this.storage.tidy(this.ids, (error) => this.stopOn(error));
    } catch (error) {
      this.fail(error);
    }
  }

  private readonly persist = (): void => {
    if (this.isReleased) return;
    this.storage.archive.trim(this.market.queries.openOrderCount);
    this.storage.save(this.ids);
    this.messageLog?.flush();
  };

  private setTimer(): void {
    const { clock, nextTimerAt } = this.market;
    if (clock.kind === 'manual' || nextTimerAt === this.marketTimer?.at) return;
    clearTimeout(this.marketTimer?.timer);
    this.marketTimer = undefined;
    if (nextTimerAt === Infinity) return;
    const fire = (): void => this.turn(() => (this.marketTimer = undefined));
    this.marketTimer = {
      at: nextTimerAt,
      timer: setTimeout(fire, Math.min(LONGEST_TIMER_MS, Math.max(0, nextTimerAt - clock.read()))).unref(),
    };
  }
}

function throwUncaught(error: Error): void {
  process.nextTick(() => {
    throw error;
  });
}

/**
 * Chooses a prefix that makes this run's IDs unique, because an OMS may remember ExecIDs. A seeded or manual-clock run
 * gets repeatable IDs instead.
 */
function idPrefix({ clock, seed }: Pick<Settings, 'clock' | 'seed'>, startedAt: number): string {
  if (seed !== undefined) return `${seed}-`;
  return clock === 'manual'
    ? ''
    : `${Math.floor(startedAt / 100)
        .toString(36)
        .slice(-6)
        .toUpperCase()}-`;
}
