import { valueOf, type Pair } from '../fix/pairs.js';
import { MsgType, Tag } from '../fix/tags.js';
import { timestampAt } from '../fix/time.js';
import { VOLATILE_TAGS, writeFields } from '../script/fields.js';
import { writeText } from '../script/values.js';
import { InputError } from '../settings/input-error.js';

type Message = readonly Pair[];

/** A script numbers its own messages, so what only kept the sequence alive or mended it is left out. */
const UPKEEP: readonly string[] = [
  MsgType.Heartbeat,
  MsgType.TestRequest,
  MsgType.ResendRequest,
  MsgType.SequenceReset,
];
const FROM_A_VENUE: readonly string[] = [
  MsgType.ExecutionReport,
  MsgType.OrderCancelReject,
  MsgType.QuoteStatusReport,
  MsgType.QuoteRequest,
];
/** IDs that the venue gives out and a client sends back. */
const HANDLES = new Map<number, string>([
  [Tag.OrderID, 'order'],
  [Tag.QuoteReqID, 'auction'],
  [Tag.AuctionID, 'auction'],
]);

const typeOf = (message: Message): string => valueOf(message, Tag.MsgType) ?? '';

function timeOf(message: Message, tag: number): number {
  const bytes = Buffer.from(valueOf(message, tag) ?? '');
  return timestampAt(bytes, 0, bytes.length);
}

/** The house that the clients traded with. */
interface House {
  readonly mode: string;
  readonly seed?: number;
  readonly begunAt?: number;
}

/** The script that replays the clients' side of a log, and expects the venue's. */
export function scriptFromLog(log: readonly Message[], house?: House): string {
  const fromVenue = log.find((message) => FROM_A_VENUE.includes(typeOf(message)));
  const venue = fromVenue ? valueOf(fromVenue, Tag.SenderCompID) : valueOf(log[0] ?? [], Tag.TargetCompID);
  if (venue === undefined)
    throw new InputError('The log has no SenderCompID(49) and TargetCompID(56), so it does not say who sent what.');
  const messages = log.filter(
    (message) => !UPKEEP.includes(typeOf(message)) && valueOf(message, Tag.PossDupFlag) !== 'Y',
  );
  return new Transcriber(venue, messages, house).script();
}

class Transcriber {
  private readonly lines: string[] = [];
  private readonly loggedOn = new Set<string>();
  /** The variable that holds each ID, once it has been saved. */
  private readonly variables = new Map<string, string>();
  private readonly sentBack: Set<string>;
  /** Market time, where auctions, expiries or the house make it matter. */
  private now = NaN;

  constructor(
    private readonly venue: string,
    private readonly messages: readonly Message[],
    private readonly house: House | undefined,
  ) {
    const sent = messages.filter((message) => !this.isFromVenue(message));
    this.sentBack = new Set(
      sent.flat().flatMap(([tag, value]) => (HANDLES.has(tag) ? [`${HANDLES.get(tag) ?? ''} ${value}`] : [])),
    );
    if (
      house ||
      sent.some((message) => typeOf(message) === MsgType.NewOrderMultileg || valueOf(message, Tag.TimeInForce) === '6')
    ) {
      this.now =
        house?.begunAt ?? messages.map((message) => this.marketTimeOf(message)).find((at) => !Number.isNaN(at)) ?? NaN;
    }
  }

  script(): string {
    const settings = [
      ...(Number.isNaN(this.now) ? [] : [`  startTime: ${new Date(this.now).toISOString()}`]),
      ...(this.house ? [`  house: { mode: ${this.house.mode} }`] : []),
      ...(this.house?.seed === undefined ? [] : [`  seed: ${this.house.seed}`]),
    ];
    const start = settings.length > 0 ? ['settings', ...settings, 'end'] : [];
    for (const [index, message] of this.messages.entries()) {
      // A client's message takes effect at the time of its answer.
      this.advanceTo(this.marketTimeOf(this.isFromVenue(message) ? message : (this.messages[index + 1] ?? [])));
      if (!this.isAnsweredLogout(message, index)) this.add(message);
    }
    return ['# Made from a log. Its venue needs the same sessions and instruments.', ...start, ...this.lines, ''].join(
      '\n',
    );
  }

  /** Reports may still come before the answer, so the script logs out there. */
  private isAnsweredLogout(message: Message, index: number): boolean {
    if (typeOf(message) !== MsgType.Logout || this.isFromVenue(message)) return false;
    const compId = valueOf(message, Tag.SenderCompID);
    const next = this.messages.find(
      (each, at) => at > index && /^[A5]$/.test(typeOf(each)) && valueOf(each, Tag.TargetCompID) === compId,
    );
    return typeOf(next ?? []) === MsgType.Logout;
  }

  private add(message: Message): void {
    const received = this.isFromVenue(message);
    const compId = writeText(valueOf(message, received ? Tag.TargetCompID : Tag.SenderCompID) ?? '?');
    const msgType = typeOf(message);
    if (msgType === MsgType.Logon && !received) return;
    if (msgType === MsgType.Logout) {
      if (this.loggedOn.delete(compId)) this.lines.push(`logout ${compId}`);
      return;
    }
    if (msgType === MsgType.Logon && this.loggedOn.delete(compId)) this.lines.push(`disconnect ${compId}`);
    if (!this.loggedOn.has(compId)) this.lines.push(`logon ${compId}`);
    this.loggedOn.add(compId);
    if (msgType !== MsgType.Logon)
      this.lines.push(`${compId} ${received ? '<' : '>'} ${this.fields(message, received)}`);
  }

  private fields(message: Message, received: boolean): string {
    const leftOut = received ? [...VOLATILE_TAGS, Tag.RefSeqNum] : [Tag.TransactTime];
    const written = message.map((pair) => {
      const [tag, value] = pair;
      const kind = HANDLES.get(tag);
      const key = `${kind ?? ''} ${value}`;
      const known = this.variables.get(key);
      if (known) return `${tag}=\${${known}}`;
      if (!received || !kind || (!this.sentBack.has(key) && kind === 'order')) return writeFields([pair], leftOut);
      const name = `${kind}${this.variables.size + 1}`;
      this.variables.set(key, name);
      return `${tag}=<save ${name}>`;
    });
    return written.filter(Boolean).join('|');
  }

  private advanceTo(at: number): void {
    if (!(at > this.now)) return;
    this.lines.push(`advance ${at - this.now}ms`);
    this.now = at;
  }

  private marketTimeOf(message: Message): number {
    return this.isFromVenue(message) ? timeOf(message, Tag.TransactTime) : NaN;
  }

  private isFromVenue(message: Message): boolean {
    return valueOf(message, Tag.SenderCompID) === this.venue;
  }
}
