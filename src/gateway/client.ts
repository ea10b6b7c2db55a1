import type { SeededRandom } from '../common/random.js';
import type { VersionName } from '../fix/dictionary/built-in.js';
import type { Session, SessionProfile } from '../fix/session/session.js';
import type { Participant } from '../market/model/terms.js';
import type { ClOrdIdIndex } from './clordid-index.js';
import { Fix44Encoder } from './encoding/fix44.js';
import { RecentContexts } from './order-context.js';
import { PendingRequests } from './pending-requests.js';
import { formatterFor } from './styles/formatting.js';
import type { StyleRule } from './styles/rule.js';
import { rulesFor } from './styles/rules.js';
import { DEFAULT_STYLE, type Style, withChanges } from './styles/style.js';
import { TrackedMap } from './tracked-map.js';

export interface ClientProfile extends SessionProfile {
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

/** The gateway's application-level state for one FIX session. */
export class Client {
  readonly participant: Participant;
  /** Maps each accepted ClOrdID to its order, including the ClOrdIDs of replaces and cancels. */
  readonly orderIds: ClOrdIdIndex;
  readonly recentContexts = new RecentContexts();
  readonly encoder = new Fix44Encoder();
  /** Use setStyle() to change these two. */
  style = DEFAULT_STYLE;
  styleRules: readonly StyleRule[] = [];
  readonly pending = new PendingRequests();
  /** True if the morning's restatements were sent while the client was logged off. */
  missedRestatements = false;
  /** The latest order reject for each ClOrdID, kept so that the venue can explain the reject later. */
  readonly rejections = new TrackedMap<{ readonly text: string; readonly at: number }>(() => this.session.onChange?.());
  /**
   * The ClOrdIDs rejected since the last sequence reset. A PossResend of one is ignored as already answered. A reset
   * clears them, because the client can no longer get those rejects by resend.
   */
  readonly refusedIds = new TrackedMap<true>(() => this.session.onChange?.());
  /** Maps the ClOrdID of each recently rejected cancel or replace to the ID of the order that it targeted. */
  readonly refusedChanges = new TrackedMap<number>(() => this.session.onChange?.());
  /** The MsgType and ID of each Quote, MassQuote, QuoteCancel and mass cancel, for recognising a PossResend. */
  readonly requestKeys = new TrackedMap<true>(() => this.session.onChange?.());
  /** The requests delayed by a `hold` fault. `until` is the wall-clock time at which to process each request. */
  readonly held: { readonly serve: () => void; readonly until: number }[] = [];
  /** The wall-clock times of the requests that the throttle recently allowed. */
  readonly admittedAt: number[] = [];
  /** The drop copy sessions that get copies of this session's ExecutionReports. */
  readonly dropCopies: Client[] = [];

  constructor(
    readonly profile: ClientProfile,
    readonly session: Session,
    orderIds: ClOrdIdIndex,
    private readonly shuffler: SeededRandom,
    private readonly tradeDate: () => string,
  ) {
    this.orderIds = orderIds;
    const { compId, member, mpid, role, appointments } = profile;
    this.participant = { login: compId, member, mpid, marketMaker: role === 'marketMaker', appointments };
    this.setStyle(withChanges(DEFAULT_STYLE, profile.style));
  }

  resetSequences(): void {
    this.session.resetSequences();
    this.refusedIds.clear();
  }

  setStyle(style: Style): void {
    const { session, tradeDate } = this;
    this.style = session.style = style;
    this.styleRules = rulesFor(style);
    const lastSeqNumProcessed = (): number => session.nextInbound - 1;
    session.formatter = formatterFor(style, this.shuffler, { tradeDate, lastSeqNumProcessed });
  }
}
