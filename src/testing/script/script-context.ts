import { causeOf } from '../../common/input-error.js';
import { splitPairs, valueOf, type Pair } from '../../fix/codec/pairs.js';
import type { Dictionary } from '../../fix/dictionary/dictionary.js';
import { nameOfMessage, showMessage } from '../../fix/dictionary/names.js';
import { MsgType, Tag } from '../../fix/tags.js';
import { namesOf } from '../../gateway/exchange/names.js';
import type { TranscriptEntry } from '../report/report.js';
import { Connection, type Received } from './connection.js';
import { ScriptFailure } from './failure.js';
import { Initiator, type Outgoing } from './initiator.js';
import type { ValueContext } from './matching.js';
import type { Statement } from './script.js';
import { SessionDirectory } from './session-directory.js';
import type { Target } from './target.js';

/** The state of a running script: its sessions, its saved values and its transcript. */
export class ScriptContext implements ValueContext {
  readonly saved = new Map<string, string>();
  readonly transcript: TranscriptEntry[] = [];
  readonly sessions = new Map<string, Initiator>();
  /** The statement that was running when each message arrived. */
  readonly causes = new WeakMap<Received, Statement>();
  /**
   * The sessions whose TestRequests the script handles itself. On other sessions, a TestRequest is answered on arrival.
   */
  readonly scriptHandlesTestRequests = new Set<string>();
  private readonly answered = new WeakSet<Received>();
  readonly directory: SessionDirectory;
  current: Statement | undefined;
  /** False while a statement is being repeated. */
  takesNotes = true;

  constructor(
    readonly target: Target,
    readonly dictionary: Dictionary,
    public timeoutMs: number,
  ) {
    this.directory = new SessionDirectory(target.settings, target.clients, target.compId);
  }

  get marketTime(): number {
    return this.target.marketTime();
  }

  /** The names of a session's exchange. Undefined for a session that has none. */
  exchangeNames(name: string): Dictionary | undefined {
    const exchange = this.sessions.get(name)?.details.exchange;
    return exchange && namesOf(exchange);
  }

  /** How the values of one session's messages are read. */
  valuesOf(name: string): ValueContext {
    return { dictionary: this.exchangeNames(name) ?? this.dictionary, saved: this.saved, marketTime: this.marketTime };
  }

  note(text: string): void {
    if (this.takesNotes) this.transcript.push({ kind: 'note', text });
  }

  fail(text: string, details?: readonly string[], statement = this.current): never {
    if (!statement) throw new Error(text);
    throw new ScriptFailure(statement, text, details);
  }

  /**
   * Returns a session and its latest connection, which may be closed. Fails the script if the session never connected.
   */
  find(name: string): [Initiator, Connection] {
    const session = this.sessions.get(name);
    return session?.connection ? [session, session.connection] : this.fail(`${name} has not connected.`);
  }

  async connect(name: string, written: string): Promise<Initiator> {
    const { host, port } = this.target;
    const details = this.directory.find(written);
    const { compId } = details;
    const session = this.sessions.get(name) ?? new Initiator(name, details);
    this.sessions.set(name, session);
    session.become(details);
    if (session.connection?.closed === false)
      this.fail(`${name} is already connected. For a second connection, write "connect other as ${compId}".`);
    session.loggedOn = false;
    session.connection = await Connection.open(this.target, this.timeoutMs, this.valuesOf(name).dictionary, (message) =>
      this.record(session, message),
    ).catch((error: unknown) => this.fail(`Cannot connect to ${host}:${port}: ${causeOf(error)}.`));
    return session;
  }

  send(name: string, fields: readonly Outgoing[]): void {
    this.write(name, this.find(name)[0].compose(fields));
  }

  /** Sends a session message that the script does not spell out. */
  sendOwn(name: string, msgType: string, fields?: readonly Outgoing[]): void {
    this.send(name, this.find(name)[0].sessionMessage(msgType, fields));
  }

  write(name: string, wire: string): void {
    const [, connection] = this.find(name);
    if (connection.closed)
      this.fail(
        `${name} cannot send: its connection has closed.`,
        connection.inbox.map((message) => this.describe(name, message)),
      );
    connection.socket.write(wire, 'latin1');
    const pairs = splitPairs(this.valuesOf(name).dictionary, wire);
    this.transcript.push(
      pairs.length > 0
        ? this.entry('sent', name, pairs)
        : { kind: 'note', text: `${name} sends ${JSON.stringify(wire)}` },
    );
  }

  answerTestRequest(name: string, request: Received): void {
    const [, connection] = this.find(name);
    if (this.answered.has(request) || !connection.socket.writable) return;
    this.answered.add(request);
    this.sendOwn(name, MsgType.Heartbeat, [[Tag.TestReqID, valueOf(request.pairs, Tag.TestReqID)]]);
  }

  async settle(): Promise<void> {
    const sockets = [...this.sessions.values()].flatMap(({ connection }) => (connection ? [connection.socket] : []));
    await this.target.settle?.(sockets, this.timeoutMs);
  }

  describe(name: string, { pairs, garbled }: Received): string {
    const { dictionary } = this.valuesOf(name);
    return garbled ? `garbled bytes: ${garbled}` : `${nameOfMessage(dictionary, pairs)} ${showMessage(pairs)}`;
  }

  close(): void {
    for (const { connection } of this.sessions.values()) connection?.socket.destroy();
  }

  private entry(kind: 'sent' | 'received', session: string, pairs: readonly Pair[]): TranscriptEntry {
    const dictionary = this.exchangeNames(session);
    return { kind, session, pairs, ...(dictionary && { dictionary }) };
  }

  private record(session: Initiator, message: Received): void {
    const { pairs, garbled } = message;
    const msgType = valueOf(pairs, Tag.MsgType);
    if (msgType === MsgType.Logon || msgType === MsgType.Logout) session.loggedOn = msgType === MsgType.Logon;
    session.noteReceived(pairs);
    if (this.current) this.causes.set(message, this.current);
    this.transcript.push(
      garbled
        ? { kind: 'note', text: `${session.name} gets ${this.describe(session.name, message)}` }
        : this.entry('received', session.name, pairs),
    );
    if (msgType === MsgType.TestRequest && session.loggedOn && !this.scriptHandlesTestRequests.has(session.name))
      this.answerTestRequest(session.name, message);
  }
}
