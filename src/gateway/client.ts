import type { Message } from '../fix/codec/message.js';
import type { VersionName } from '../fix/dictionary/built-in.js';
import { Counterparty, type SessionProfile, type Surroundings } from '../fix/session/counterparty.js';
import type { Session } from '../fix/session/session.js';
import type { Participant } from '../market/model/terms.js';
import type { ClOrdIdIndex } from './clordid-index.js';
import type { Exchange } from './exchange/exchange.js';
import { translate } from './exchange/precedents.js';
import { RequestReader } from './exchange/request-reader.js';
import type { Defaults, GivenDefaults } from './exchange/session-defaults.js';
import type { MarketPort } from './market-port.js';
import { RecentContexts } from './order-context.js';
import { PendingRequests } from './pending-requests.js';
import { sentenceOf } from './rejections.js';
import { RequestGate, type ClientFault } from './request-gate.js';
import { RequestMemory } from './request-memory.js';
import { formatsOf } from './styles/formats.js';
import type { StyleRule } from './styles/rule.js';
import { rulesFor } from './styles/rules.js';
import { DEFAULT_STYLE, type Style, withChanges } from './styles/style.js';
import type { OrderAsSent } from './translation.js';

export interface ClientProfile extends SessionProfile<ClientFault> {
  readonly member: string;
  readonly mpid: string;
  readonly role: 'broker' | 'marketMaker' | 'dropCopy';
  readonly acronyms: readonly string[];
  readonly appointments: readonly string[];
  readonly rfr: boolean;
  readonly coaByDefault: boolean;
  readonly cancelOnDisconnect: boolean;
  readonly floor: boolean;
  readonly requirePositionEffect: boolean;
  readonly requireLocate: boolean;
  readonly requestsPerSecond?: number;
  readonly copies: readonly string[];
  readonly version?: VersionName;
  readonly dialect?: object;
  readonly style?: Partial<Style>;
  /** The session's own values for its exchange's defaults. */
  readonly defaults?: GivenDefaults;
}

/** The part of a client's state that a store keeps in one record. */
export interface ClientState {
  readonly nextInbound: number;
  readonly nextOutbound: number;
  readonly missedRestatements?: boolean;
  /** The defaults as the last Logon left them, as JSON. A restart needs them for cancel on disconnect. */
  readonly logonDefaults?: string;
}

/** What a session that speaks an exchange's FIX needs. */
export interface ExchangeLink {
  readonly exchange: Exchange;
  readonly market: MarketPort;
}

/** A counterparty that trades: its identity in the market, its report style, and what is known of its requests. */
export class Client extends Counterparty<ClientFault> {
  readonly participant: Participant;
  readonly recentContexts = new RecentContexts();
  readonly pending = new PendingRequests();
  readonly gate = new RequestGate();
  readonly requests: RequestMemory;
  readonly exchange: Exchange | undefined;
  /** The style that the settings and the exchange give the session. */
  readonly usualStyle: Style;
  /** The values of the exchange's defaults. A Logon may change them until the next Logon. */
  defaults: Defaults;
  private readonly usualDefaults: Defaults;
  private lastParticipant: Participant;
  private styled: { readonly style: Style; readonly rules: readonly StyleRule[] } = { style: DEFAULT_STYLE, rules: [] };
  private copies: readonly Client[] = [];
  /** True if the morning's restatements were sent while the client was logged off. */
  private missedRestatements = false;

  constructor(
    override readonly profile: ClientProfile,
    session: Session,
    surroundings: Surroundings,
    /** Maps each accepted ClOrdID to its order, including the ClOrdIDs of replaces and cancels. */
    readonly orderIds: ClOrdIdIndex,
    private readonly link?: ExchangeLink,
  ) {
    super(profile, session, surroundings);
    this.requests = new RequestMemory(session.onChange);
    const { compId, member, mpid, role, appointments } = profile;
    this.participant = {
      login: compId,
      member,
      mpid,
      marketMaker: role === 'marketMaker',
      appointments,
      ...(link && { exchange: link.exchange.name }),
    };
    this.lastParticipant = this.participant;
    this.exchange = link?.exchange;
    this.defaults = this.usualDefaults = this.exchange?.defaults.with(profile.defaults) ?? {};
    this.usualStyle = withChanges(withChanges(DEFAULT_STYLE, this.exchange?.style), profile.style);
    if (profile.style ?? this.exchange) this.setStyle(this.usualStyle);
  }

  override get style(): Style {
    return this.styled.style;
  }

  get styleRules(): readonly StyleRule[] {
    return this.styled.rules;
  }

  /** The drop copy sessions that get copies of this session's ExecutionReports. */
  get dropCopies(): readonly Client[] {
    return this.copies;
  }

  get state(): ClientState {
    const { nextInbound, nextOutbound } = this.session;
    const logonDefaults = this.defaults === this.usualDefaults ? undefined : JSON.stringify(this.defaults);
    return { nextInbound, nextOutbound, missedRestatements: this.missedRestatements || undefined, logonDefaults };
  }

  restore({ nextInbound, nextOutbound, missedRestatements = false, logonDefaults }: ClientState): void {
    const chosen = logonDefaults === undefined ? undefined : (JSON.parse(logonDefaults) as Defaults);
    // The session may have had another exchange when it last logged on.
    this.defaults = (chosen && this.exchange?.defaults.fitting(chosen, this.usualDefaults)) ?? this.usualDefaults;
    this.session.restore(nextInbound, nextOutbound);
    this.missedRestatements = missedRestatements;
  }

  setStyle(style: Style): void {
    this.styled = { style, rules: [...rulesFor(style), ...(this.exchange?.reportRules ?? [])] };
    this.setDialect(this.dialect, formatsOf(style));
  }

  /** The session as the sender of an order under an MPID. */
  participantFor(mpid = this.participant.mpid): Participant {
    if (mpid === this.participant.mpid) return this.participant;
    if (mpid !== this.lastParticipant.mpid) this.lastParticipant = { ...this.participant, mpid };
    return this.lastParticipant;
  }

  /** Puts a request in the exchange's FIX into the venue's own terms. `order` is the order that it names. */
  translate(request: Message, order?: OrderAsSent): Message {
    const form = this.exchange?.requests.get(request.msgType);
    if (!form || !this.link) return request;
    const { defaults, dialect: names } = this;
    return translate(form, request, { party: this, defaults, names, market: this.link.market, order });
  }

  override checkLogon(logon: Message): string | undefined {
    const reader = this.readLogon(logon);
    return reader?.refusal ? sentenceOf(reader.refusal)(this.dialect) : reader?.disconnect;
  }

  override takeLogon(logon: Message): void {
    const reader = this.readLogon(logon);
    this.defaults = reader?.defaults ?? this.usualDefaults;
  }

  override clearFaults(): void {
    super.clearFaults();
    this.gate.release(Infinity);
  }

  copyTo(dropCopy: Client): void {
    this.copies = [...this.copies, dropCopy];
  }

  resetSequences(): void {
    this.session.resetSequences();
    this.requests.forget('refusedIds');
  }

  /** Call this once the morning's restatements have been sent. */
  noteRestatements(): void {
    this.missedRestatements = !this.session.link;
  }

  /** Call this at a Logon. Returns whether restatements were sent while the client was away. */
  takeMissedRestatements(): boolean {
    const { missedRestatements } = this;
    this.missedRestatements = false;
    return missedRestatements;
  }

  private readLogon(logon: Message): RequestReader | undefined {
    const form = this.exchange?.requests.get(logon.msgType);
    const reader =
      form &&
      this.link &&
      new RequestReader(form, logon, this, this.usualDefaults, this.dialect, this.link.market, undefined);
    reader?.read();
    return reader;
  }
}
