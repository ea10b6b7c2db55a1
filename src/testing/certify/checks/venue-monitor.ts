import { type Pair, valueOf } from '../../../fix/codec/pairs.js';
import { builtInDictionary } from '../../../fix/dictionary/built-in.js';
import { CHANGES, MsgType, NEW_ORDERS, Tag } from '../../../fix/tags.js';
import type { Client } from '../../../gateway/client.js';
import { inStandardFix } from '../../../gateway/exchange/reply-reader.js';
import type { Uses } from '../../../venue/services.js';
import { SequenceAdopter } from './sequence-adopter.js';
import type { OmsMessage, OwnMessage, SessionLog } from './session-log.js';
import { SessionMonitor } from './session-monitor.js';
import type { Watch } from './watch.js';

const REQUESTS: readonly string[] = [...NEW_ORDERS, ...CHANGES, MsgType.Quote];
/** Until the two sides' sequence numbers have been brought together, neither is at fault for them. */
const EXCUSED_WHILE_ADOPTING = ['conduct', 'leaving', 'sequence', 'resend'];
const TERMS = [Tag.Symbol, Tag.Side, Tag.OrderQty];
const isAck = ({ pairs }: OwnMessage): boolean => valueOf(pairs, Tag.ExecType) === '0';
const MAX_REMEMBERED_IDS = 500_000;

type MonitoredVenue = Uses<
  'ids' | 'market' | 'history' | 'clients' | 'turn' | 'watch' | 'orderContext' | 'refusals' | 'reportStatus'
>;

export const isMarkedAsRepeat = ({ pairs }: OmsMessage): boolean =>
  valueOf(pairs, Tag.PossDupFlag) === 'Y' || valueOf(pairs, Tag.PossResend) === 'Y';

/** Watches the OMS's session from inside the venue. */
export class VenueMonitor extends SessionMonitor {
  private readonly adopter: SequenceAdopter;
  /** The ClOrdID or QuoteID of each request in the run. */
  private readonly requestIds = new Set<string>();

  constructor(
    watch: Watch,
    readonly venue: MonitoredVenue,
    readonly client: Client,
  ) {
    const { session, exchange, compId } = client;
    const turn = (work: () => void): void => venue.turn(work);
    super(watch, { us: 'venue', prefix: '', party: client, exchange, lanes: { session: compId }, turn });
    this.adopter = new SequenceAdopter(session);
    venue.watch((other, bytes, isFromOms) => other === compId && this.see(bytes, isFromOms));
  }

  /** Takes the OMS's sequence numbers from its next Logon. */
  adoptSequence(): void {
    this.adopter.start();
    this.excused = EXCUSED_WHILE_ADOPTING;
  }

  hasSeen(clOrdId: string): boolean {
    return this.requestIds.has(clOrdId);
  }

  forgetRequests(): void {
    this.requestIds.clear();
  }

  /** Waits for a request that no step has claimed, and claims it. Returns undefined on timeout. */
  async claimRequest(wants: (request: OmsMessage) => boolean, timeoutMs: number): Promise<OmsMessage | undefined> {
    const find = (): OmsMessage | undefined => {
      for (const request of this.log.requests) if (wants(request)) return request;
      return undefined;
    };
    await this.watch.until(() => find() !== undefined, timeoutMs);
    const found = find();
    if (found) this.take(found);
    return found;
  }

  protected override noteInSync(): void {
    if (this.adopter.isActive) {
      this.excused = [];
      this.deliveries.gap = undefined;
    }
    this.adopter.isActive = false;
    super.noteInSync();
  }

  protected override seeFromOms(pairs: readonly Pair[], text: string): OmsMessage {
    const { requestIds } = this;
    if (this.adopter.see(pairs)) this.audit.restart();
    const message = super.seeFromOms(pairs, text, this.msgTypeOf(pairs, text));
    if (!REQUESTS.includes(message.msgType)) return message;
    const id = valueOf(pairs, Tag.ClOrdID) ?? valueOf(pairs, Tag.QuoteID) ?? '';
    // The first copy of a request may have been lost, so its mark alone does not make it a repeat.
    if (!(isMarkedAsRepeat(message) && requestIds.has(id))) this.logFor(message, id).requests.add(message);
    if (requestIds.size >= MAX_REMEMBERED_IDS) requestIds.clear();
    // A copy lets go of the rest of the message.
    requestIds.add(structuredClone(id));
    return message;
  }

  protected override inStandardFix(wire: readonly Pair[]): readonly Pair[] {
    const { exchange } = this.client;
    return exchange ? inStandardFix(exchange, wire) : wire;
  }

  /** An OMS that tires of waiting for an answer may change the order of a paused case, or send it again. */
  private logFor({ pairs, msgType }: OmsMessage, id: string): SessionLog {
    const isTwin = (other: OmsMessage): boolean =>
      other.msgType === msgType && TERMS.every((tag) => valueOf(other.pairs, tag) === valueOf(pairs, tag));
    const owner = this.paused.find(({ log, clOrdIds }) =>
      NEW_ORDERS.includes(msgType)
        ? log.fromOms.some((each) => isTwin(each) && !log.answersTo([each]).some(isAck))
        : clOrdIds.has(valueOf(pairs, Tag.OrigClOrdID) ?? ''),
    );
    owner?.clOrdIds.add(id);
    return owner?.log ?? this.log;
  }

  /** One of an exchange's own requests has the standard MsgType that it stands for. */
  private msgTypeOf(pairs: readonly Pair[], text: string): string {
    const { client } = this;
    const msgType = valueOf(pairs, Tag.MsgType) ?? '';
    if (!client.exchange || builtInDictionary().layout(msgType)) return msgType;
    const message = client.decoder.parse(Buffer.from(text, 'latin1'));
    return typeof message === 'string' || client.decoder.validate(message)
      ? msgType
      : client.translate(message).msgType;
  }
}
