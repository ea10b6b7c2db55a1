import { InputError } from '../common/input-error.js';
import { type Dialect, plainDialect } from '../fix/dialect/dialect.js';
import { VERSIONS } from '../fix/dialect/versions.js';
import type { Surroundings } from '../fix/session/counterparty.js';
import type { Log } from '../fix/session/host.js';
import { Session } from '../fix/session/session.js';
import { Client } from '../gateway/client.js';
import { ClOrdIdIndex, type ClOrdIdOwners } from '../gateway/clordid-index.js';
import { dialectWarnings } from '../gateway/dialect/warnings.js';
import type { MarketPort } from '../gateway/market-port.js';
import { DEFAULT_STYLE, withChanges } from '../gateway/styles/style.js';
import type { Archive } from '../store/archive/archive.js';
import { ArchivedClOrdIds, ArchivedMessages } from '../store/archive/session-archive.js';
import { loadDialect } from './dialect-files.js';
import { formatPath } from './settings/as-typed.js';
import { faultOf } from './settings/fault-schema.js';
import { NAME } from './settings/scalars.js';
import { type AddedSession, addedSessionSchema, sessionSchema, type Settings } from './settings/schema.js';
import { ExchangeFinder } from './settings/session-exchanges.js';

const MAX_SESSIONS = 10_000;

/** The sessions that may log on: those in the settings and, with `--open`, any other CompID as a broker. */
export class SessionRegistry {
  /** Keyed by the client's CompID. */
  readonly clients = new Map<string, Client>();

  /** The settings of each session that the API added, as JSON, by CompID. */
  readonly added = new Map<string, string>();

  /** The clients that may have changed since the store last emptied this set. A new client counts as changed. */
  readonly changed = new Set<Client>();

  private readonly exchanges = new ExchangeFinder();
  private readonly dialects = new Map<string, Dialect>();

  constructor(
    private readonly settings: Settings,
    private readonly archive: Archive,
    private readonly ownersFor: (compId: string) => ClOrdIdOwners,
    private readonly surroundings: Surroundings,
    private readonly market: MarketPort,
  ) {
    this.reset();
  }

  /** The exchange of each session that names no other. */
  get usualExchange(): Client['exchange'] {
    return this.exchanges.of(this.settings);
  }

  /** Loads each firm's dictionary, and warns about any venue message that it does not allow. Throws an InputError. */
  async loadDialects(log: Log): Promise<void> {
    for (const { compId, dialect: settings, rfr, style, version = 'FIX.4.4' } of this.settings.sessions) {
      if (!settings) continue;
      const { dialect, warnings } = await loadDialect(settings, VERSIONS[version]);
      this.dialects.set(compId, dialect);
      for (const warning of [...warnings, ...dialectWarnings(dialect, rfr, withChanges(DEFAULT_STYLE, style))])
        log.warn(`${compId}'s dictionary ${settings.dictionary ?? ''} does not fit the venue: ${warning}`);
    }
    for (const client of this.clients.values()) this.giveDialect(client);
  }

  /** Warns of each drop copy whose exchange cannot describe some orders of the sessions that it copies. */
  warnOfMissingCopies(log: Log): void {
    const { open, equities, optionClasses } = this.settings;
    const listed = (['equities', 'options'] as const).filter(
      (kind) => open || (kind === 'equities' ? equities : optionClasses).length > 0,
    );
    for (const { compId, exchange, profile } of this.clients.values())
      for (const kind of exchange ? listed.filter((each) => !exchange.trades.includes(each)) : []) {
        const owners = profile.copies.filter((each) => this.clients.get(each)?.exchange?.trades.includes(kind) ?? true);
        if (owners.length > 0)
          log.warn(
            `${compId} gets no copies of orders in ${kind} from ${owners.join(', ')}, because its exchange lists none. To get them, give it "exchange: none".`,
          );
      }
  }

  /** Finds a client. With `--open`, an unknown CompID is added as a new broker. */
  findClient(compId: string): Client | undefined {
    const known = this.clients.get(compId);
    if (known) return known;
    const isAdmitted =
      this.settings.open && NAME.test(compId) && compId !== this.settings.compId && this.clients.size < MAX_SESSIONS;
    return isAdmitted ? this.register(sessionSchema.parse({ compId })) : undefined;
  }

  /** Adds a session that is not in the settings. Throws an InputError. */
  add(session: AddedSession): Client {
    const { compId } = session;
    if (this.clients.has(compId)) throw new InputError(`${compId} is already a session.`);
    if (compId === this.settings.compId)
      throw new InputError(`${compId} is the venue's own CompID. Use the client's SenderCompID.`);
    if (this.clients.size >= MAX_SESSIONS) throw new InputError(`The venue has its limit of ${MAX_SESSIONS} sessions.`);
    const [problem] = this.exchanges.problemsOf(this.settings, session);
    if (problem) throw new InputError(`${formatPath(problem.path)} ${problem.text}`);
    this.added.set(compId, JSON.stringify(session));
    return this.register(sessionSchema.parse(session));
  }

  restoreAdded(compId: string, json: string): void {
    // If the settings list the session by now, they take over.
    if (!this.clients.has(compId)) this.add(addedSessionSchema.parse(JSON.parse(json)));
  }

  reset(): void {
    this.added.clear();
    this.clients.clear();
    this.changed.clear();
    for (const profile of this.settings.sessions) this.register(profile);
    for (const client of this.clients.values()) {
      for (const compId of new Set(client.profile.copies)) this.clients.get(compId)?.copyTo(client);
    }
  }

  private giveDialect(client: Client): void {
    const { compId, version, dialect } = client.profile;
    client.setDialect(
      client.exchange?.dialect ?? this.dialects.get(compId) ?? plainDialect(VERSIONS[version ?? 'FIX.4.4']),
    );
    client.takesAnyVersion = this.settings.open && (version ?? dialect ?? client.exchange) === undefined;
  }

  private register(listed: Settings['sessions'][number]): Client {
    const { archive, settings, market } = this;
    const exchange = this.exchanges.of(settings, listed);
    const faults = listed.faults.map((fault) => faultOf(fault, exchange));
    // A venue started by a script or a test has no TLS, so it must not require a client certificate.
    const profile = { ...listed, faults, certificateName: settings.listen.tls && listed.certificateName };
    if (exchange)
      Object.assign(profile, { version: exchange.version }, exchange.ignoresUnknownTags && { unknownTags: 'ignore' });
    const { compId } = profile;
    const session = new Session(
      compId,
      exchange?.compId ?? settings.compId,
      new ArchivedMessages(archive, compId),
      () => this.changed.add(client),
    );
    const orderIds = new ClOrdIdIndex(new ArchivedClOrdIds(archive, compId), this.ownersFor(compId));
    const client: Client = new Client(profile, session, this.surroundings, orderIds, exchange && { exchange, market });
    this.giveDialect(client);
    this.clients.set(compId, client);
    this.changed.add(client);
    return client;
  }
}
