import type { Dictionary } from '../fix/dictionary/dictionary.js';
import { parseMessage } from '../fix/message.js';
import { checksumOf, joinPairs, valueOf, type Pair } from '../fix/pairs.js';
import { MsgType, Tag } from '../fix/tags.js';
import { validate } from '../fix/validator.js';
import type { Finding, Flag, Seen } from './findings.js';
import { OrderModel } from './order-model.js';
import { Stream } from './stream.js';

/** Holds the messages of one log, in the order logged, against the protocol and the order state model. */
export class Auditor {
  private findings: Finding[] = [];
  /** Both by sender and target. A model is under its client as the sender. */
  private readonly streams = new Map<string, Stream>();
  private readonly models = new Map<string, OrderModel>();

  constructor(private readonly dictionary: Dictionary) {}

  see(pairs: readonly Pair[], place: string): void {
    const [sender = '?', target = '?', msgType = ''] = [Tag.SenderCompID, Tag.TargetCompID, Tag.MsgType].map((tag) =>
      valueOf(pairs, tag),
    );
    const message = { place, pairs, sender, target, msgType };
    if (this.isSound(message)) this.stream(sender, target).see(message);
  }

  /** The findings since the last call. With `isEnd`, messages that wait behind a gap are judged too. */
  take(isEnd: boolean): Finding[] {
    for (const stream of this.streams.values()) {
      if (isEnd) stream.restart();
      else stream.settle();
    }
    const { findings } = this;
    this.findings = [];
    return findings;
  }

  private readonly flag: Flag = ({ place, sender }, rule, text, party = sender) => {
    this.findings.push({ place, rule, party, text });
  };

  /** False for a garbled message, which its receiver has to ignore. */
  private isSound(message: Seen): boolean {
    const { pairs } = message;
    // A log that keeps only the fields of interest cannot be held to these.
    if (pairs[0]?.[0] !== Tag.BeginString || pairs.at(-1)?.[0] !== Tag.CheckSum) return true;
    const front = joinPairs(pairs.slice(0, -1));
    const length = joinPairs(pairs.slice(2, -1)).length;
    // Masking a password, or saving in another encoding, changes the bytes.
    const mayBeAltered = valueOf(pairs, Tag.Password) !== undefined || /[\x80-\xff]/.test(front);
    if (!mayBeAltered && (Number(pairs[1]?.[1]) !== length || pairs.at(-1)?.[1] !== checksumOf(front))) {
      this.flag(
        message,
        'framing',
        `The message is garbled. Its bytes have BodyLength(9) ${length} and CheckSum(10) ${checksumOf(front)}.`,
      );
      return false;
    }
    const parsed = parseMessage(this.dictionary, Buffer.from(joinPairs(pairs), 'latin1'));
    const fault =
      typeof parsed === 'string'
        ? `The message is garbled: ${parsed}.`
        : validate(this.dictionary, parsed, 'ignore')?.text;
    if (fault) this.flag(message, 'dictionary', fault);
    return true;
  }

  private stream(sender: string, target: string): Stream {
    const make = (from: string, to: string): Stream => {
      const stream = new Stream(this.flag, (message) => this.deliver(message));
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

  private deliver(message: Seen): void {
    const { msgType, sender, target } = message;
    const isAnswer = msgType === MsgType.ExecutionReport || msgType === MsgType.OrderCancelReject;
    const key = isAnswer ? `${target}\x01${sender}` : `${sender}\x01${target}`;
    const model = this.models.get(key) ?? new OrderModel(this.flag);
    this.models.set(key, model);
    if (!isAnswer) model.request(message);
    else if (msgType === MsgType.ExecutionReport) model.report(message);
    else model.cancelReject(message);
  }
}
