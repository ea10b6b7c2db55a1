import type { VersionName } from '../fix/dictionary/built-in.js';
import { Counterparty, type SessionProfile, type Surroundings } from '../fix/session/counterparty.js';
import type { Session } from '../fix/session/session.js';
import type { Participant } from '../market/model/terms.js';
import type { ClOrdIdIndex } from './clordid-index.js';
import { RecentContexts } from './order-context.js';
import { PendingRequests } from './pending-requests.js';
import { RequestGate, type ClientFault } from './request-gate.js';
import { RequestMemory } from './request-memory.js';
import { formatsOf } from './styles/formats.js';
import type { StyleRule } from './styles/rule.js';
import { rulesFor } from './styles/rules.js';
import { DEFAULT_STYLE, type Style, withChanges } from './styles/style.js';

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
}

/** The part of a client's state that a store keeps in one record. */
export interface ClientState {
  readonly nextInbound: number;
  readonly nextOutbound: number;
  readonly missedRestatements?: boolean;
}

/** A counterparty that trades: its identity in the market, its report style, and what is known of its requests. */
export class Client extends Counterparty<ClientFault> {
  readonly participant: Participant;
  readonly recentContexts = new RecentContexts();
  readonly pending = new PendingRequests();
  readonly gate = new RequestGate();
  readonly requests: RequestMemory;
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
  ) {
    super(profile, session, surroundings);
    this.requests = new RequestMemory(session.onChange);
    const { compId, member, mpid, role, appointments } = profile;
    this.participant = { login: compId, member, mpid, marketMaker: role === 'marketMaker', appointments };
    if (profile.style) this.setStyle(withChanges(DEFAULT_STYLE, profile.style));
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
    return { nextInbound, nextOutbound, missedRestatements: this.missedRestatements || undefined };
  }

  restore({ nextInbound, nextOutbound, missedRestatements = false }: ClientState): void {
    this.session.restore(nextInbound, nextOutbound);
    this.missedRestatements = missedRestatements;
  }

  setStyle(style: Style): void {
    this.styled = { style, rules: rulesFor(style) };
    this.setDialect(this.dialect, formatsOf(style));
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
}
