import { causeOf } from '../../common/input-error.js';
import { splitPairs, valueOf } from '../../fix/codec/pairs.js';
import { VERSIONS } from '../../fix/dialect/versions.js';
import type { Dictionary } from '../../fix/dictionary/dictionary.js';
import { nameOfMessage, showMessage } from '../../fix/dictionary/names.js';
import { MsgType, Tag } from '../../fix/tags.js';
import type { TranscriptEntry } from '../report/report.js';
import { Connection, type Received } from './connection.js';
import { ScriptFailure } from './failure.js';
import { Initiator, type Outgoing } from './initiator.js';
import type { ValueContext } from './matching.js';
import type { Statement } from './script.js';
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
  current: Statement | undefined;

  constructor(
    readonly target: Target,
    readonly dictionary: Dictionary,
    public timeoutMs: number,
  ) {}

  get marketTime(): number {
    return this.target.marketTime();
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
    const { host, port, settings } = this.target;
    const listed = settings.sessions.map(({ compId }) => compId);
    const compId = listed.includes(written)
      ? written
      : (listed.find((each) => each.toLowerCase() === written.toLowerCase()) ?? written);
    const version = VERSIONS[settings.sessions.find((each) => each.compId === compId)?.version ?? 'FIX.4.4'];
    const session = this.sessions.get(name) ?? new Initiator(name, compId, settings.compId, version);
    this.sessions.set(name, session);
    session.compId = compId;
    if (session.connection?.closed === false)
      this.fail(`${name} is already connected. For a second connection, write "connect other as ${compId}".`);
    session.loggedOn = false;
    session.connection = await Connection.open(this.target, this.timeoutMs, this.dictionary, (message) =>
      this.record(session, message),
    ).catch((error: unknown) => this.fail(`Cannot connect to ${host}:${port}: ${causeOf(error)}.`));
    return session;
  }

  send(name: string, fields: readonly Outgoing[]): void {
    this.write(name, this.find(name)[0].compose(fields));
  }

  write(name: string, wire: string): void {
    const [, connection] = this.find(name);
    if (connection.closed)
      this.fail(
        `${name} cannot send: its connection has closed.`,
        connection.inbox.map((message) => this.describe(message)),
      );
    connection.socket.write(wire, 'latin1');
    const pairs = splitPairs(this.dictionary, wire);
    this.transcript.push(
      pairs.length > 0
        ? { kind: 'sent', session: name, pairs }
        : { kind: 'note', text: `${name} sends ${JSON.stringify(wire)}` },
    );
  }

  answerTestRequest(name: string, request: Received): void {
    const [, connection] = this.find(name);
    if (this.answered.has(request) || !connection.socket.writable) return;
    this.answered.add(request);
    this.send(name, [
      [Tag.MsgType, MsgType.Heartbeat],
      [Tag.TestReqID, valueOf(request.pairs, Tag.TestReqID)],
    ]);
  }

  async settle(): Promise<void> {
    const sockets = [...this.sessions.values()].flatMap(({ connection }) => (connection ? [connection.socket] : []));
    await this.target.settle?.(sockets, this.timeoutMs);
  }

  describe({ pairs, garbled }: Received): string {
    return garbled ? `garbled bytes: ${garbled}` : `${nameOfMessage(this.dictionary, pairs)} ${showMessage(pairs)}`;
  }

  close(): void {
    for (const { connection } of this.sessions.values()) connection?.socket.destroy();
  }

  private record(session: Initiator, message: Received): void {
    const { pairs, garbled } = message;
    const msgType = valueOf(pairs, Tag.MsgType);
    if (msgType === MsgType.Logon || msgType === MsgType.Logout) session.loggedOn = msgType === MsgType.Logon;
    if (this.current) this.causes.set(message, this.current);
    this.transcript.push(
      garbled
        ? { kind: 'note', text: `${session.name} gets ${this.describe(message)}` }
        : { kind: 'received', session: session.name, pairs },
    );
    if (msgType === MsgType.TestRequest && session.loggedOn && !this.scriptHandlesTestRequests.has(session.name))
      this.answerTestRequest(session.name, message);
  }
}
