import { joinPairs, valueOf, type Pair } from '../../fix/codec/pairs.js';
import type { Dialect } from '../../fix/dialect/dialect.js';
import { Tag } from '../../fix/tags.js';
import type { Exchange } from '../../gateway/exchange/exchange.js';
import { ExchangeChecks } from './exchange-checks.js';
import type { Finding, Flag, Seen } from './findings.js';
import { dictionaryFault, framingFault, hasFrame } from './message-checks.js';
import { OrderModel } from './order-model.js';
import { Stream } from './stream.js';

/** Checks a complete stream of messages, as it happens, against the protocol and the order state model. */
export class Auditor {
  private readonly findings: Finding[] = [];
  /** Both maps are keyed by sender and target CompID. For an order model, the client is the sender. */
  private readonly streams = new Map<string, Stream>();
  private readonly models = new Map<string, OrderModel>();
  private readonly exchange: ExchangeChecks | undefined;

  /** `dialect` is needed only for a session with a firm's own dictionary or tag numbers. `exchange` overrides it. */
  constructor(
    private readonly dialect?: Dialect,
    exchange?: Exchange,
  ) {
    this.exchange = exchange && new ExchangeChecks(exchange);
  }

  /** With `isTrusted`, the message's framing and fields are not checked. */
  see(pairs: readonly Pair[], place: string, isTrusted = false): void {
    const [sender = '?', target = '?', msgType = ''] = [Tag.SenderCompID, Tag.TargetCompID, Tag.MsgType].map((tag) =>
      valueOf(pairs, tag),
    );
    const message = { place, pairs, sender, target, msgType };
    if (isTrusted || this.isSound(message)) this.stream(sender, target).see(message);
  }

  /** The findings since the last call. With `isEnd`, messages that wait behind a gap are judged too. */
  take(isEnd: boolean): Finding[] {
    for (const stream of this.streams.values()) {
      if (isEnd) stream.restart();
      else stream.settle();
    }
    return this.takeSoFar();
  }

  /** The findings since the last call, without judging the requests that are still unanswered. */
  takeSoFar(): Finding[] {
    return this.findings.splice(0);
  }

  private readonly flag: Flag = ({ place, sender }, rule, text, party = sender) => {
    this.findings.push({ place, rule, party, text });
  };

  /** False for a garbled message, which its receiver has to ignore. */
  private isSound(message: Seen): boolean {
    const { pairs } = message;
    if (!hasFrame(pairs)) return true;
    const wire = joinPairs(pairs);
    // Masking a password, or saving in another encoding, changes the bytes.
    const mayBeAltered = valueOf(pairs, Tag.Password) !== undefined || /[\x80-\xff]/.test(wire);
    const garbled = mayBeAltered ? undefined : framingFault(pairs);
    const fault =
      garbled ?? (this.exchange ? this.exchange.dictionaryFault(message, wire) : dictionaryFault(wire, this.dialect));
    if (fault) this.flag(message, garbled ? 'framing' : 'dictionary', fault);
    return !garbled;
  }

  private stream(sender: string, target: string): Stream {
    const make = (from: string, to: string): Stream => {
      const stream = new Stream(this.flag, (message) => this.deliver(message), this.exchange);
      this.streams.set(`${from}\x01${to}`, stream);
      return stream;
    };
    const known = this.streams.get(`${sender}\x01${target}`);
    if (known) return known;
    const back = make(target, sender);
    back.peer = make(sender, target);
    back.peer.peer = back;
    return back.peer;
  }

  private deliver(sent: Seen): void {
    const { exchange } = this;
    const message = exchange?.inStandardFix(sent) ?? sent;
    const { sender, target } = message;
    const key = OrderModel.clientOf(message) === sender ? `${sender}\x01${target}` : `${target}\x01${sender}`;
    const model = this.models.get(key) ?? new OrderModel(this.flag, { exchange });
    this.models.set(key, model);
    model.see(message);
  }
}
