import { type Pair, valueOf } from '../../../fix/codec/pairs.js';
import { MsgType, Tag } from '../../../fix/tags.js';
import { deliveryOf, type Gap } from '../checks/deliveries.js';
import type { Problem } from '../checks/problem.js';
import type { OmsMessage } from '../checks/session-log.js';
import type { SessionMonitor } from '../checks/session-monitor.js';
import { arrivalOf, type Circumstance, circumstanceOf, formatCount, ifBurst, ifMany } from './circumstances.js';
import type { TrackRecord } from './track-record.js';

type Finding = Required<Pick<Problem, 'details'>> & Pick<Problem, 'pairs' | 'advice' | 'cause' | 'isUnexplained'>;

const ASK = 'When a MsgSeqNum is too high, send a ResendRequest from the first number that you lack.';
const ANSWER = 'Answer a ResendRequest for its whole range: resend with PossDupFlag=Y, or send a GapFill.';
const SHOWN_BY: Partial<Record<string, readonly [name: string, duty: string]>> = {
  [MsgType.Logon]: ['a Logon', 'Check the MsgSeqNum of a Logon too. If it is too high, ask for a resend.'],
  [MsgType.Logout]: [
    'a Logout',
    'A Logout past a gap does not take the place of the missing message. QuickFIX C++ 1.15 has this bug: see keepGapOpen in examples/quickfix-driver.',
  ],
  [MsgType.SequenceReset]: [
    'a GapFill',
    'A GapFill waits its turn like any other message. Only Reset mode skips a gap.',
  ],
  [MsgType.ResendRequest]: ['a ResendRequest', 'Serve a ResendRequest that comes past a gap, and ask for your own.'],
};

const REPEATED = {
  possDup: 'with PossDupFlag(43)=Y',
  possResend: 'with PossResend(97)=Y',
  unmarked: 'under the same MsgSeqNum',
};

const numberIn = (pairs: readonly Pair[], tag: number): number => Number(valueOf(pairs, tag));

/** Explains, from the messages of one session, why the OMS is out of step with it. */
export class SessionEvidence {
  constructor(
    private readonly monitor: SessionMonitor,
    private readonly record: TrackRecord,
  ) {}

  /** Call this just before a check of the session. Call the result if the check passes. */
  beforeCheck(): () => void {
    const circumstances = this.sinceSync();
    return () => this.record.pass(this.kind('sync'), circumstances);
  }

  /** Call this at the end of a case that passed. */
  noteCase(): void {
    const { gaps, skipped } = this.monitor.log.deliveries;
    if (gaps > 0 && !skipped) this.record.pass(this.kind('gap'), []);
  }

  /** The OMS has handled this request of its customer correctly. */
  noteRequest(clOrdId: string): void {
    const delivery = this.monitor.log.deliveries.byClOrdId.get(clOrdId);
    if (delivery) this.record.pass(this.kind(`35=${valueOf(delivery.wire, Tag.MsgType) ?? ''}`), arrivalOf(delivery));
  }

  /** Why the OMS may not have acted on this request of its customer. */
  ofRequest(clOrdId: string, answer: readonly Pair[] | undefined): Finding | undefined {
    if (answer) return { details: ['The OMS answered the customer itself.'], pairs: answer, isUnexplained: true };
    const delivery = this.monitor.log.deliveries.byClOrdId.get(clOrdId);
    if (!delivery) return this.ofSkippedGap();
    const kind = this.kind(`35=${valueOf(delivery.wire, Tag.MsgType) ?? ''}`);
    const circumstances = arrivalOf(delivery);
    if (circumstances.length === 0) return undefined;
    const subject = "The customer's request";
    return { ...this.record.judge({ kind, subject, rule: undefined, circumstances }), pairs: delivery.wire };
  }

  /** Set if the OMS went on without an application message that it had never been sent in a sound form. */
  ofSkippedGap(): Finding | undefined {
    const { skipped } = this.monitor.log.deliveries;
    return skipped && this.ofGap(skipped, skipped.seqNum, 'went on without');
  }

  /** What has happened on a customer's session that may bear on a problem elsewhere. */
  asideOn({ rule }: Problem): string | undefined {
    const { skippedUnseen, fromUs } = this.monitor.log;
    if (/^(books|quantity|report)$/.test(rule))
      return skippedUnseen && `Before that, ${skippedUnseen} covered messages that a customer had not had.`;
    const repeat = rule === 'conduct' ? fromUs.map(({ wire }) => deliveryOf(wire)?.repeats).find(Boolean) : undefined;
    return repeat && `A customer had sent one of its requests twice, ${REPEATED[repeat.as]}.`;
  }

  ofLostSync(): Finding {
    const { deliveries, log, probeId } = this.monitor;
    const unanswered = this.ofOwedResend();
    if (unanswered) return unanswered;
    if (deliveries.gap) return this.ofGap(deliveries.gap, deliveries.next, 'still lacks');
    const last = log.fromOms.at(-1);
    const isNearMiss = last?.msgType === MsgType.Heartbeat && !last.claimed;
    const id = last && valueOf(last.pairs, Tag.TestReqID);
    if (isNearMiss && id !== undefined && !/^CHECK-\d+$/.test(id) && id.toUpperCase().startsWith('CHECK')) {
      const details = [`It answered TestReqID(112) "${probeId}" with "${id}".`];
      return { details, pairs: last.pairs, advice: 'Copy TestReqID(112) as text.', cause: 'wrong TestReqID' };
    }
    const rule = 'Answer a TestRequest at once, with a Heartbeat that repeats its TestReqID(112).';
    const subject = 'Since the OMS was last in sync, a message to it';
    const verdict = this.record.judge({ kind: this.kind('sync'), subject, rule, circumstances: this.sinceSync() });
    return {
      ...verdict,
      details: [
        'It did not answer the last TestRequest with a Heartbeat that has its TestReqID(112).',
        ...verdict.details,
      ],
    };
  }

  /** Set if we have asked for a message that the OMS has neither resent nor gap-filled. */
  private ofOwedResend(): Finding | undefined {
    const { side, log } = this.monitor;
    const { nextInbound } = side.party.session;
    const seqNumOf = ({ pairs }: OmsMessage): number => numberIn(pairs, Tag.MsgSeqNum);
    const newest = log.fromOms.findLast(({ pairs }) => valueOf(pairs, Tag.PossDupFlag) !== 'Y');
    if (!newest || seqNumOf(newest) <= nextInbound) return undefined;
    const behind = formatCount(seqNumOf(newest) - nextInbound);
    const hasGap = log.deliveries.gaps > 0;
    return {
      details: [
        `The ${side.us} asked for a resend, and message ${nextInbound} was neither resent nor gap-filled. It is ${behind} behind the OMS's latest.`,
        ...(hasGap
          ? ['The OMS had a gap of its own in this case. A ResendRequest must be served even if it comes past a gap.']
          : []),
      ],
      advice: hasGap ? undefined : ANSWER,
      cause: `owed resend ${String(hasGap)}`,
    };
  }

  private ofGap({ shownBy, request, number }: Gap, missing: number, verb: string): Finding {
    const { garbled } = this.monitor.log.deliveries;
    const heading = `The OMS ${verb} message ${missing}`;
    const [begin, end] = request ? [numberIn(request, Tag.BeginSeqNo), numberIn(request, Tag.EndSeqNo)] : [];
    if (begin !== undefined && (begin > missing || (end || Infinity) < missing)) {
      const details = [`${heading}. Its last ResendRequest had BeginSeqNo(7) ${begin} and EndSeqNo(16) ${end ?? 0}.`];
      return { details, pairs: request, advice: 'Ask for every number that you lack.', cause: 'wrong range' };
    }
    const circumstances: Circumstance[] = [];
    const add = (id: string, fact: string, duty?: string): void => void circumstances.push({ id, fact, duty });
    const [name, duty] = SHOWN_BY[valueOf(shownBy, Tag.MsgType) ?? ''] ?? [];
    if (name && duty) add(name, `showed first in ${name}`, duty);
    if (garbled.has(missing))
      add('garbled', 'was left by a garbled message', 'Do not count the MsgSeqNum of a garbled message.');
    if (request)
      add('unanswered', 'was asked for, but no resend came on that connection, and the OMS has not asked since');
    else if (number > 1) add('second', 'followed another', 'Once a gap is closed, ask again at the next one.');
    circumstances.push(
      ...ifMany(
        'gaps',
        number,
        'was number # in this case',
        'Look for a limit on the number of gaps or ResendRequests.',
      ),
    );
    if (this.monitor.deliveries.disturbances.has('repeat'))
      add('repeat', 'came with a message whose MsgSeqNum the OMS had had, and which it had to ignore');
    const rule = garbled.has(missing) ? `A garbled message does not count, so the next one shows a gap. ${ASK}` : ASK;
    const verdict = this.record.judge({ kind: this.kind('gap'), subject: 'The gap', rule, circumstances });
    const details = [request ? `${heading}.` : `${heading}, and did not ask for it.`, ...verdict.details];
    return { ...verdict, details, pairs: shownBy };
  }

  private sinceSync(): Circumstance[] {
    const { disturbances, burst } = this.monitor.deliveries;
    // A gap brings a resend and a GapFill with it, so they are no separate suspects.
    const kept = [...disturbances].filter(
      (each) => !(disturbances.has('gapFill') && (each === 'resent' || each === 'repeat')),
    );
    return [...kept.map(circumstanceOf), ...ifBurst(burst, 'was one of # in a burst')];
  }

  private kind(what: string): string {
    return `${this.monitor.side.us} ${what}`;
  }
}
