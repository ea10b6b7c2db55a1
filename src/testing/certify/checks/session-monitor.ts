import { type Pair, splitPairs, valueOf } from '../../../fix/codec/pairs.js';
import { parseTimestamp } from '../../../fix/codec/time.js';
import { Draft } from '../../../fix/dialect/draft.js';
import { builtInDictionary } from '../../../fix/dictionary/built-in.js';
import type { Dictionary } from '../../../fix/dictionary/dictionary.js';
import { MAX_CLOCK_SKEW_MS } from '../../../fix/session/header-checks.js';
import { MsgType, SESSION_MSG_TYPES, Tag } from '../../../fix/tags.js';
import { namesOf } from '../../../gateway/exchange/names.js';
import { framingFault } from '../../audit/message-checks.js';
import { ConductMonitor } from './conduct-monitor.js';
import { Deliveries } from './deliveries.js';
import { FLOOD, FloodGuard } from './flood-guard.js';
import { GapFillCheck } from './gap-fill-check.js';
import { LiveAudit } from './live-audit.js';
import type { Problem } from './problem.js';
import { clOrdIdOf, type OmsMessage, SessionLog } from './session-log.js';
import type { Side } from './side.js';
import type { Watch } from './watch.js';

const REMINDER_MS = 1000;
/** An OMS may answer each TestRequest with a ResendRequest, so after a few of them the next one waits this long. */
const PROBES = { quick: 5, pauseMs: 100 };
const RECOVERY: readonly string[] = [MsgType.ResendRequest, MsgType.Logon, MsgType.SequenceReset];
/** On a customer's session, only these findings of the monitors fail a required case. All of the auditor's do. */
const REQUIRED_OF_A_HUB = ['leaving', 'flood'];

/** Watches one of the OMS's sessions from our end. It records and checks the messages, and lets a case wait for them. */
export class SessionMonitor {
  log = new SessionLog();
  readonly guard = new FloodGuard();
  readonly conduct: ConductMonitor;
  readonly deliveries = new Deliveries();
  /** Brings about a new Logon, when the session is down. */
  remind: (() => Promise<void>) | undefined;
  /** The rules that the OMS cannot be blamed for at present. */
  excused: readonly string[] = [];
  /** Whether a fault has triggered since the OMS was last in sync. */
  hasFaulted = false;
  /** How often the OMS has been found in sync. */
  syncs = 0;
  /** The TestReqID of our latest TestRequest. */
  probeId = '';
  /** The logs of the paused cases, which still get the messages about their orders. */
  protected paused: { readonly log: SessionLog; readonly clOrdIds: Set<string> }[] = [];
  protected readonly audit: LiveAudit;
  private readonly gapFills: GapFillCheck;
  private readonly dictionary: Dictionary | undefined;
  private probes = 0;
  private recoveries = 0;
  /** The MsgSeqNum of the Heartbeat that answered our latest TestRequest. */
  private answeredAs = Infinity;

  constructor(
    readonly watch: Watch,
    readonly side: Side,
  ) {
    const { party, exchange } = side;
    const { session, dialect } = party;
    party.timers = 'heartbeats';
    party.onGarbled = (text, why) => this.seeGarbled(text, why);
    party.faults.onTrigger = (fault) => {
      this.hasFaulted = true;
      this.deliveries.noteFault(fault);
    };
    const observe = (problem: Problem): void => {
      const isNewToHubs = side.us === 'customer' && !REQUIRED_OF_A_HUB.includes(problem.rule);
      this.report(isNewToHubs ? { ...problem, isAdvised: true } : problem);
    };
    this.dictionary = exchange && namesOf(exchange);
    this.conduct = new ConductMonitor(side, observe, (text) => watch.notes.add(text));
    this.gapFills = new GapFillCheck(observe);
    this.audit = new LiveAudit(session.compId, this.report, dialect.isFirms ? dialect : undefined, exchange);
    this.deliveries.log = this.log.deliveries;
    watch.polls.push(() => {
      this.conduct.poll();
      // The time for which a fault holds our own messages back is not the OMS's.
      if (session.link?.hasDelayedOutput) watch.wake(true);
    });
  }

  get isLoggedOn(): boolean {
    return this.side.party.session.link !== undefined;
  }

  readonly report = (problem: Problem): void => {
    if (!this.excused.includes(problem.rule)) this.watch.report(this.located(problem));
  };

  /** Makes a problem say which session it is on. */
  located(problem: Problem): Problem {
    const { prefix } = this.side;
    return { ...problem, text: prefix + problem.text, cause: problem.cause && prefix + problem.cause };
  }

  begin(log: SessionLog): void {
    this.log = log;
    this.paused = this.paused.filter((each) => each.log !== log);
    this.deliveries.log = log.deliveries;
    this.conduct.beginCase();
    this.guard.beginCase();
  }

  pause(): void {
    const { log } = this;
    this.paused.push({ log, clOrdIds: new Set(log.fromOms.map(clOrdIdOf).filter(Boolean)) });
  }

  /** Makes the checks that wait for the end of a case. */
  endCase(): void {
    this.conduct.poll();
    this.audit.endCase();
  }

  /** Drops the connection, and forgets the session so far. */
  restart(): void {
    this.side.turn(() => this.side.party.session.link?.cut());
    this.audit.restart();
    this.conduct.mayReset = true;
    this.conduct.poll();
  }

  /** Waits for a logon, with a reminder every second. The OMS may have had the first before it noticed the disconnect. */
  async untilLoggedOn(timeoutMs: number): Promise<boolean> {
    for (let leftMs = timeoutMs; leftMs > 0; leftMs -= REMINDER_MS) {
      if (await this.watch.until(() => this.isLoggedOn, Math.min(REMINDER_MS, leftMs))) return true;
      if (leftMs > REMINDER_MS) await this.remind?.();
    }
    return false;
  }

  /** Waits for an unclaimed message that satisfies `wants`, and claims it. Returns undefined on timeout. */
  async claim(wants: (message: OmsMessage) => boolean, timeoutMs: number): Promise<OmsMessage | undefined> {
    const { fromOms } = this.log;
    let at = 0;
    const find = (): boolean => {
      for (let message; (message = fromOms[at]); at++) if (!message.claimed && wants(message)) return true;
      return false;
    };
    const found = (await this.watch.until(find, timeoutMs)) ? fromOms[at] : undefined;
    if (found) this.take(found);
    return found;
  }

  take(message: OmsMessage): void {
    message.claimed = true;
    this.log.requests.delete(message);
  }

  /**
   * Whether each side has processed all of the other's messages. The check sends a TestRequest, which also reveals any
   * gap to the OMS. Time that is spent waiting for a logon counts against `logonMs` instead of `timeoutMs`.
   */
  async isInSync(timeoutMs: number, logonMs: number): Promise<boolean> {
    const { session } = this.side.party;
    for (const deadline = performance.now() + logonMs; ;) {
      if (!this.isLoggedOn && !(await this.untilLoggedOn(deadline - performance.now()))) return false;
      const { link } = session;
      if (!(await this.probe(() => session.link !== link, timeoutMs))) return false;
      if (session.link === link) break;
      if (performance.now() >= deadline) return false;
    }
    this.noteInSync();
    return true;
  }

  /** Sees a message in either direction, before our session layer acts on it. */
  see(bytes: Buffer, isFromOms: boolean): void {
    const { side, dictionary } = this;
    const { session } = side.party;
    const text = bytes.toString('latin1');
    const pairs = this.guard.isFlooded ? [] : splitPairs(dictionary ?? builtInDictionary(), text);
    if (!this.guard.admits(pairs)) {
      session.link?.cut();
      return this.report(FLOOD);
    }
    // Only a fault garbles one of our messages, and the check is costly.
    const isGarbled = !isFromOms && this.hasFaulted && framingFault(pairs) !== undefined;
    this.record(pairs, isFromOms, isGarbled || this.hasOddHeader(pairs, isFromOms));
    if (isFromOms) this.seeFromOms(pairs, text);
    else this.seeFromUs(pairs, isGarbled);
  }

  protected noteInSync(): void {
    const { session } = this.side.party;
    this.conduct.noteInSync();
    this.deliveries.noteInSync(session.nextOutbound, (seqNum) => session.sent.get(seqNum) !== undefined);
    this.hasFaulted = false;
    this.syncs++;
  }

  protected seeFromOms(pairs: readonly Pair[], text: string, msgType = valueOf(pairs, Tag.MsgType) ?? ''): OmsMessage {
    const { log } = this;
    const seqNum = Number(valueOf(pairs, Tag.MsgSeqNum));
    const message = { pairs, text, msgType, receivedAt: performance.now(), claimed: false };
    this.audit.see(pairs);
    this.conduct.seeFromOms(pairs);
    this.deliveries.seeFromOms(pairs, msgType);
    log.fromOms.push(message);
    if (msgType === MsgType.Logon && seqNum === 1) log.bySeqNum.clear();
    if (!log.bySeqNum.has(seqNum) && msgType !== MsgType.SequenceReset) log.bySeqNum.set(seqNum, message);
    log.changed.add(valueOf(pairs, Tag.OrigClOrdID) ?? '');
    this.gapFills.see(message, seqNum, log);
    if (RECOVERY.includes(msgType)) this.recoveries++;
    if (msgType === MsgType.Heartbeat && valueOf(pairs, Tag.TestReqID) === this.probeId) this.answeredAs = seqNum;
    this.watch.wake(!SESSION_MSG_TYPES.includes(msgType) && msgType !== MsgType.OrderStatusRequest);
    return message;
  }

  /** The log that one of our messages belongs in. */
  private logOf(pairs: readonly Pair[]): SessionLog {
    const clOrdId = clOrdIdOf({ pairs });
    return this.paused.find(({ clOrdIds }) => clOrdIds.has(clOrdId))?.log ?? this.log;
  }

  /** One of our messages in standard FIX. The result is empty for one that says nothing about an order. */
  protected inStandardFix(wire: readonly Pair[]): readonly Pair[] {
    return wire;
  }

  private seeFromUs(wire: readonly Pair[], isGarbled: boolean): void {
    const { compId, venueCompId } = this.side.party.session;
    const msgType = valueOf(wire, Tag.MsgType) ?? '';
    // A case may give our message a wrong CompID. The auditor would take it for another session's.
    const isStray = valueOf(wire, Tag.TargetCompID) !== compId || valueOf(wire, Tag.SenderCompID) !== venueCompId;
    if (!isGarbled)
      this.audit.see(isStray ? [[Tag.SenderCompID, venueCompId], [Tag.TargetCompID, compId], ...wire] : wire, true);
    this.conduct.seeFromUs(wire, isGarbled);
    this.deliveries.see(wire, msgType, isGarbled);
    if (msgType === MsgType.ResendRequest) this.gapFills.asked();
    if (isGarbled || (SESSION_MSG_TYPES.includes(msgType) && msgType !== MsgType.Reject)) return;
    const standard = this.inStandardFix(wire);
    if (standard.length > 0) this.logOf(standard).addOwn(standard, wire);
  }

  private seeGarbled(text: string, why: string): void {
    const pairs = splitPairs(this.dictionary ?? builtInDictionary(), text);
    if (!this.guard.admits(pairs)) return this.report(FLOOD);
    const isShown = text.startsWith('8=');
    if (isShown) this.record(pairs, true, true);
    const details = isShown ? [] : [`It sent ${JSON.stringify(text.slice(0, 200))}`];
    this.report({ rule: 'framing', text: `The OMS sent a garbled message: ${why}.`, details, pairs });
    this.watch.wake(false);
  }

  private hasOddHeader(pairs: readonly Pair[], isFromOms: boolean): boolean {
    const { session, dialect } = this.side.party;
    const [sender, target] = isFromOms ? [session.compId, session.venueCompId] : [session.venueCompId, session.compId];
    const skewMs = Math.abs(parseTimestamp(valueOf(pairs, Tag.SendingTime)) - Date.now());
    const isRight =
      pairs[0]?.[1] === dialect.version.beginString &&
      valueOf(pairs, Tag.SenderCompID) === sender &&
      valueOf(pairs, Tag.TargetCompID) === target;
    return !(isRight && skewMs < MAX_CLOCK_SKEW_MS);
  }

  private record(pairs: readonly Pair[], isFromOms: boolean, isOdd: boolean): void {
    const { us, lanes } = this.side;
    const kind = isFromOms === (us === 'venue') ? 'sent' : 'received';
    this.watch.context.transcript.push({
      kind,
      session: lanes.session,
      peer: lanes.peer,
      pairs,
      isOdd,
      dictionary: this.dictionary,
    });
  }

  /** Gap recovery may skip a TestRequest or its Heartbeat, so a new TestRequest follows each recovery. */
  private probe(hasLeft: () => boolean, timeoutMs: number): Promise<boolean> {
    const { party } = this.side;
    let [sent, sentAt, recoveries] = [0, 0, -1];
    return this.watch.until(() => {
      if (hasLeft()) return true;
      if (recoveries === this.recoveries) return this.answeredAs < party.session.nextInbound;
      if (sent >= PROBES.quick && performance.now() - sentAt < PROBES.pauseMs) return false;
      [sent, sentAt, recoveries] = [sent + 1, performance.now(), this.recoveries];
      [this.probeId, this.answeredAs] = [`CHECK-${++this.probes}`, Infinity];
      this.side.turn(() => party.sendOnce(new Draft(MsgType.TestRequest).add(Tag.TestReqID, this.probeId)));
      return false;
    }, timeoutMs);
  }
}
