import { InputError } from '../../common/input-error.js';
import { fromWire, printable } from '../../common/text.js';
import { Framer } from '../../fix/codec/framer.js';
import { type Pair, splitPairs, valueOf } from '../../fix/codec/pairs.js';
import { builtInDictionary } from '../../fix/dictionary/built-in.js';
import { MsgType, Tag } from '../../fix/tags.js';
import type { Client } from '../../gateway/client.js';
import { namesFor } from '../../gateway/exchange/names.js';
import type { LocalConnection } from '../../venue/listener/fix-listener.js';
import type { Uses } from '../../venue/services.js';
import { RequestWriter } from '../certify/exchange/request-writer.js';
import { readFields } from '../script/fields.js';
import { Initiator, type Outgoing } from '../script/initiator.js';
import { textOf } from '../script/matching.js';
import { logonFields } from '../script/session-fields.js';
import { SourceFragment } from '../script/source-fragment.js';

type Host = Uses<'settings' | 'market' | 'connectLocally' | 'refusals'>;

/**
 * A FIX client inside the venue's process, which a person types into. It keeps its session alive by itself. It has no
 * socket, so it also works when the FIX port needs TLS.
 */
export class WorkbenchSession {
  isConnected = true;
  private readonly initiator: Initiator;
  private readonly connection: LocalConnection;
  private readonly framer = new Framer();
  private readonly unanswered: (readonly Pair[])[] = [];
  private isLoggingOut = false;

  /** Logs on, continuing the session's sequence numbers. Throws an InputError if the venue refuses. */
  constructor(
    private readonly venue: Host,
    private readonly client: Client,
  ) {
    const { profile, session, dialect, exchange } = client;
    const { compId, password, certificateName, resetOnLogon } = profile;
    if (session.link) throw new InputError(`${compId} is already logged on. Choose another session.`);
    const details = { compId, targetCompId: session.venueCompId, version: dialect.version.name, password, exchange };
    this.initiator = new Initiator(compId, details);
    this.initiator.nextExpected = resetOnLogon ? 1 : session.nextOutbound;
    this.initiator.nextSeqNum = resetOnLogon ? 1 : session.nextInbound;
    this.connection = venue.connectLocally({
      peer: 'the workbench',
      howToClose: "Log out in the console's workbench first",
      certificateName,
      write: (bytes) => this.receive(bytes),
      close: () => queueMicrotask(() => this.disconnect()),
    });
    const refusalsBefore = venue.refusals.count;
    this.sendOwn(MsgType.Logon, logonFields(details, false, 0));
    if (venue.refusals.count === refusalsBefore) return;
    this.disconnect();
    throw new InputError(`The Logon was refused. ${printable(fromWire(venue.refusals.newest[0]?.text ?? ''))}`);
  }

  /**
   * Sends a message that is written as after `>` in a script. Throws an InputError if it cannot be read.
   * With `isStandard`, it is in the venue's own FIX, and is put into the FIX of the session's exchange.
   */
  type(text: string, isStandard = false): void {
    const { exchange, compId } = this.initiator.details;
    const dictionary = namesFor(isStandard ? undefined : exchange);
    const lines = text
      .split(/\r\n?|\n/)
      .map((line, index) => new SourceFragment(line, { file: 'message', line: index + 1, column: 1 }).trim());
    const context = { dictionary, saved: new Map<string, string>(), marketTime: this.venue.market.now };
    const fields = readFields(dictionary, lines, 'send', new Set());
    if (!fields.some(({ tag }) => tag === Tag.MsgType))
      throw new InputError('The message has no MsgType. Start it with 35=D, or MsgType=NewOrderSingle.');
    if (fields.filter(({ tag }) => tag === Tag.MsgType).length > 1)
      throw new InputError('The text has more than one MsgType. Send one message at a time.');
    const typed = fields.map(({ tag, value }): Outgoing => [tag, textOf(value, context)]);
    if (!isStandard || !exchange) return this.send(typed);
    const msgType = typed.find(([tag]) => tag === Tag.MsgType)?.[1] ?? '';
    const body = typed.filter(([tag]) => tag !== Tag.MsgType);
    const written = new RequestWriter(exchange, compId, this.client.defaults).write(msgType, body);
    if (typeof written === 'string') throw new InputError(`It was not sent, because ${written}.`);
    this.send([[Tag.MsgType, written.msgType], ...written.body]);
  }

  logOut(): void {
    this.sendOwn(MsgType.Logout);
    this.disconnect();
  }

  private disconnect(): void {
    if (!this.isConnected) return;
    this.isConnected = false;
    this.connection.close();
  }

  private sendOwn(msgType: string, fields?: readonly Outgoing[]): void {
    this.send(this.initiator.sessionMessage(msgType, fields));
  }

  private send(fields: readonly Outgoing[]): void {
    this.isLoggingOut ||= fields.some(([tag, value]) => tag === Tag.MsgType && value === MsgType.Logout);
    if (this.isConnected) this.connection.send(Buffer.from(this.initiator.compose(fields), 'latin1'));
  }

  /** This runs during the venue's turn, so any answer has to wait until that has ended. */
  private receive(bytes: Buffer): boolean {
    this.framer.push(Buffer.from(bytes));
    for (let frame; (frame = this.framer.next());) {
      if (frame.kind !== 'message') continue;
      const pairs = splitPairs(builtInDictionary(), frame.bytes.toString('latin1', frame.start, frame.end));
      this.initiator.noteReceived(pairs);
      if (this.unanswered.push(pairs) === 1) queueMicrotask(() => this.answerAll());
    }
    return true;
  }

  private answerAll(): void {
    for (const pairs of this.unanswered.splice(0)) {
      const msgType = valueOf(pairs, Tag.MsgType);
      if (msgType === MsgType.TestRequest)
        this.sendOwn(MsgType.Heartbeat, [[Tag.TestReqID, valueOf(pairs, Tag.TestReqID)]]);
      else if (msgType === MsgType.Logout && !this.isLoggingOut) this.logOut();
      else if (msgType === MsgType.ResendRequest) this.fillGap(valueOf(pairs, Tag.BeginSeqNo));
    }
  }

  /** Nothing is resent, because the person can type it again. */
  private fillGap(beginSeqNo: string | undefined): void {
    this.sendOwn(MsgType.SequenceReset, [
      [Tag.MsgSeqNum, beginSeqNo],
      [Tag.PossDupFlag, 'Y'],
      [Tag.GapFillFlag, 'Y'],
      [Tag.NewSeqNo, String(this.initiator.nextSeqNum)],
    ]);
  }
}
