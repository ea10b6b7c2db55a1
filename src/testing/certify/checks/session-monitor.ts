import { setImmediate, setTimeout as sleep } from 'node:timers/promises';
import { type Pair, splitPairs, valueOf } from '../../../fix/codec/pairs.js';
import { Draft } from '../../../fix/dialect/draft.js';
import { builtInDictionary } from '../../../fix/dictionary/built-in.js';
import { MsgType, Tag } from '../../../fix/tags.js';
import type { Client } from '../../../gateway/client.js';
import { namesOf } from '../../../gateway/exchange/names.js';
import { inStandardFix } from '../../../gateway/exchange/reply-reader.js';
import type { Uses } from '../../../venue/services.js';
import type { TranscriptEntry } from '../../report/report.js';
import { ConductMonitor } from './conduct-monitor.js';
import { FLOOD, FloodGuard } from './flood-guard.js';
import { LiveAudit } from './live-audit.js';
import { type Problem, ProblemFound } from './problem.js';
import { SequenceAdopter } from './sequence-adopter.js';

export interface OmsMessage {
  readonly pairs: readonly Pair[];
  readonly bytes: Buffer;
  readonly msgType: string;
  readonly receivedAt: number;
  /** Whether a step of the case has already matched this message. */
  claimed: boolean;
}

const POLL_MS = 1;
const REMINDER_MS = 1000;
const SLOW_LOGON_MS = 10_000;
const SLOW_LOGON = `the OMS took over ${SLOW_LOGON_MS / 1000} s to log on, and a shorter ReconnectInterval would speed up the run`;
const MAX_PROBLEMS = 100;

/** Watches the OMS's session from inside the venue. It records and checks the messages, and lets a case wait for them. */
export class SessionMonitor {
  /** These three lists hold the current case's messages and problems. */
  omsMessages: OmsMessage[] = [];
  /** An exchange's messages are in standard FIX here. */
  venueMessages: (readonly Pair[])[] = [];
  problems: Problem[] = [];
  /** What the OMS did in the current case that is unusual, but fails nothing. */
  readonly notes = new Set<string>();
  readonly guard = new FloodGuard();
  /** Tells the OMS to log on again. */
  remind: (() => Promise<void>) | undefined;
  readonly conduct: ConductMonitor;
  readonly adopter: SequenceAdopter;
  private readonly audit: LiveAudit;
  private transcript: TranscriptEntry[] = [];
  private probes = 0;
  private readonly wireForms = new WeakMap<readonly Pair[], readonly Pair[]>();

  constructor(
    readonly venue: Uses<
      | 'ids'
      | 'market'
      | 'history'
      | 'clients'
      | 'turn'
      | 'watch'
      | 'orderContext'
      | 'refusals'
      | 'reportStatus'
      | 'settings'
    >,
    readonly client: Client,
    private readonly oms: { readonly isAttended?: true; checkAlive(): void },
  ) {
    const { session } = client;
    client.timers = 'heartbeats';
    this.conduct = new ConductMonitor(client, this.report, (text) => this.notes.add(text));
    this.audit = new LiveAudit(
      session.compId,
      this.report,
      client.dialect.isFirms ? client.dialect : undefined,
      client.exchange,
    );
    this.adopter = new SequenceAdopter(session);
    venue.watch((compId, bytes) => compId === session.compId && this.see(bytes));
  }

  get isLoggedOn(): boolean {
    return this.client.session.link !== undefined;
  }

  readonly report = (problem: Problem): void => {
    // Until the two sides' sequence numbers have been brought together, neither is at fault for them.
    if (this.adopter.isActive && /^(conduct|sequence|resend)$/.test(problem.rule)) return;
    // A list that is full of warnings still takes the problem that fails the case.
    const isFirstToFail = (): boolean => !problem.isAdvised && this.problems.every(({ isAdvised }) => isAdvised);
    if (this.problems.length < MAX_PROBLEMS || isFirstToFail()) this.problems.push(problem);
  };

  /** One of `venueMessages` as it was sent. */
  onWire(pairs: readonly Pair[]): readonly Pair[] {
    return this.wireForms.get(pairs) ?? pairs;
  }

  begin(transcript: TranscriptEntry[]): void {
    this.transcript = transcript;
    this.omsMessages = [];
    this.venueMessages = [];
    this.problems = [];
    this.notes.clear();
    this.conduct.beginCase();
    this.guard.beginCase();
  }

  /** Makes the checks that wait for the end of a case. */
  endCase(): void {
    this.conduct.poll();
    this.audit.endCase();
  }

  /** Throws the case's first problem, unless it only warns. */
  throwAnyProblem(): void {
    const problem = this.problems.find(({ isAdvised }) => !isAdvised);
    if (problem) throw new ProblemFound(problem);
  }

  /** Drops the connection, and forgets the session so far. */
  restart(): void {
    this.venue.turn(() => this.client.session.link?.cut());
    this.audit.restart();
    this.conduct.mayReset = true;
    this.conduct.poll();
  }

  /** Waits for `isDone`, and returns false on timeout. It throws as soon as the OMS or its driver is at fault. */
  async until(isDone: () => boolean, timeoutMs: number): Promise<boolean> {
    for (const deadline = performance.now() + timeoutMs; !isDone(); await sleep(POLL_MS)) {
      this.oms.checkAlive();
      this.conduct.poll();
      this.throwAnyProblem();
      if (performance.now() < deadline) continue;
      // This process may have been held up, so what has already arrived is read before giving up.
      await setImmediate();
      return isDone();
    }
    return true;
  }

  /**
   * Waits for a logon, and repeats the connect instruction every second. The OMS may have received the first one before
   * it noticed the disconnect.
   */
  async untilLoggedOn(timeoutMs: number): Promise<boolean> {
    const startedAt = performance.now();
    const deadline = startedAt + timeoutMs;
    while (!(await this.until(() => this.isLoggedOn, Math.min(REMINDER_MS, deadline - performance.now())))) {
      if (performance.now() >= deadline) return false;
      await this.remind?.();
    }
    if (!this.oms.isAttended && performance.now() - startedAt > SLOW_LOGON_MS) this.notes.add(SLOW_LOGON);
    return true;
  }

  /** Waits for an unclaimed message that satisfies `wants`, and claims it. Returns undefined on timeout. */
  async claim(wants: (message: OmsMessage) => boolean, timeoutMs: number): Promise<OmsMessage | undefined> {
    const find = (): OmsMessage | undefined => this.omsMessages.find((each) => !each.claimed && wants(each));
    await this.until(() => find() !== undefined, timeoutMs);
    const found = find();
    if (found) found.claimed = true;
    return found;
  }

  /**
   * Whether each side has processed all of the other's messages. The check sends a TestRequest, which also reveals any
   * gap to the OMS. Gap recovery may skip the TestRequest or its Heartbeat, so a new TestRequest follows each recovery.
   * Time that is spent waiting for a logon counts against `logonMs` instead of `timeoutMs`.
   */
  async isInSync(timeoutMs: number, logonMs: number): Promise<boolean> {
    const { session } = this.client;
    const isRecovery = (msgType: string): boolean =>
      msgType === MsgType.ResendRequest || msgType === MsgType.Logon || msgType === MsgType.SequenceReset;
    const logonDeadline = performance.now() + logonMs;
    for (let deadline = performance.now() + timeoutMs; performance.now() < deadline;) {
      if (!this.isLoggedOn) {
        if (performance.now() >= logonDeadline || !(await this.untilLoggedOn(logonDeadline - performance.now())))
          return false;
        deadline = performance.now() + timeoutMs;
      }
      const id = `CHECK-${++this.probes}`;
      const from = this.omsMessages.length;
      this.venue.turn(() => this.client.sendOnce(new Draft(MsgType.TestRequest).add(Tag.TestReqID, id)));
      const recovers = (): boolean =>
        !this.isLoggedOn || this.omsMessages.slice(from).some(({ msgType }) => isRecovery(msgType));
      const isAnswer = ({ msgType, pairs }: OmsMessage): boolean =>
        msgType === MsgType.Heartbeat &&
        valueOf(pairs, Tag.TestReqID) === id &&
        Number(valueOf(pairs, Tag.MsgSeqNum)) < session.nextInbound;
      if (
        !(await this.until(
          () => recovers() || this.omsMessages.slice(from).some(isAnswer),
          deadline - performance.now(),
        ))
      )
        return false;
      if (recovers()) continue;
      this.conduct.noteInSync();
      this.adopter.isActive = false;
      return true;
    }
    return false;
  }

  private see(bytes: Buffer): void {
    const { compId, exchange } = this.client;
    const dictionary = exchange && namesOf(exchange);
    const pairs = this.guard.isFlooded ? [] : splitPairs(dictionary ?? builtInDictionary(), bytes.toString('latin1'));
    if (!this.guard.admits(pairs)) {
      this.client.session.link?.cut();
      return this.report(FLOOD);
    }
    const isFromOms = valueOf(pairs, Tag.SenderCompID) === compId;
    const msgType = valueOf(pairs, Tag.MsgType) ?? '';
    this.transcript.push({ kind: isFromOms ? 'sent' : 'received', session: compId, pairs, dictionary });
    if (isFromOms && this.adopter.see(pairs)) this.audit.restart();
    // A case may give the venue's message a wrong CompID. The auditor would take it for another session's.
    const isStray =
      !isFromOms &&
      (valueOf(pairs, Tag.TargetCompID) !== compId || valueOf(pairs, Tag.SenderCompID) !== this.venue.settings.compId);
    this.audit.see(
      isStray ? [[Tag.SenderCompID, this.venue.settings.compId], [Tag.TargetCompID, compId], ...pairs] : pairs,
    );
    if (isFromOms) {
      this.conduct.seeFromOms(pairs);
      this.omsMessages.push({
        pairs,
        bytes: Buffer.from(bytes),
        msgType: exchange && !builtInDictionary().layout(msgType) ? (this.meaningOf(bytes) ?? msgType) : msgType,
        receivedAt: performance.now(),
        claimed: false,
      });
    } else {
      this.conduct.seeFromVenue(pairs);
      const standard = exchange ? inStandardFix(exchange, pairs) : pairs;
      if (exchange) this.wireForms.set(standard, pairs);
      if (standard.length > 0) this.venueMessages.push(standard);
    }
  }

  /** The standard MsgType that one of an exchange's own requests stands for. */
  private meaningOf(bytes: Buffer): string | undefined {
    const { client } = this;
    const message = client.decoder.parse(Buffer.from(bytes));
    return typeof message === 'string' || client.decoder.validate(message)
      ? undefined
      : client.translate(message).msgType;
  }
}
