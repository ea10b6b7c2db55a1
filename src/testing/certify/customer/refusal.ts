import type { ScriptContext } from '../../script/script-context.js';
import { deliveryOf } from '../checks/deliveries.js';
import { type Problem, ProblemFound } from '../checks/problem.js';
import { type OmsMessage, type OwnMessage, typeOf } from '../checks/session-log.js';
import type { VenueMonitor } from '../checks/venue-monitor.js';
import { intervalOf } from '../diagnosis/circumstances.js';
import type { TrackRecord } from '../diagnosis/track-record.js';
import type { CustomerSteps } from './customer-steps.js';
import type { CustomerRequest } from './customer-view.js';

/** An OMS may pass a bad request on as it is, and leave the refusal to the venue. */
const EXCUSED = ['chain', 'clOrdId', 'dictionary'];
/** How long to wait for the OMS to route a request that needs no answer. */
const OPTIONAL_MS = 250;
const NOT_ACCEPTED = /^([68AEI]|35=.)$/;

/** A request that repeats a ClOrdID shares its answers with the first, so only the later ones count. */
function accepts(answer: OwnMessage, request: OmsMessage): boolean {
  return !NOT_ACCEPTED.test(typeOf(answer)) && (deliveryOf(answer.wire)?.at ?? 0) >= request.receivedAt;
}

/** Checks what the OMS does with a customer's request that it ought to refuse. */
export class Refusal {
  constructor(
    private readonly context: ScriptContext,
    private readonly venue: VenueMonitor,
    private readonly session: CustomerSteps,
    private readonly record: TrackRecord,
  ) {}

  /** A repeat with PossResend needs no answer, so `needsAnswer` is false for one. */
  async check(send: () => CustomerRequest, needsAnswer: boolean): Promise<void> {
    const { venue, context, session } = this;
    const earlier = new Set(venue.log.requests);
    session.monitor.conduct.allowed.add('reject');
    venue.excused = EXCUSED;
    try {
      const request = send();
      const wire = session.monitor.log.fromUs.at(-1)?.wire;
      const routed = (): OmsMessage | undefined => [...venue.log.requests].find((each) => !earlier.has(each));
      const isAccepted = (): boolean => {
        const sent = routed();
        return sent !== undefined && venue.log.answersTo([sent]).some((answer) => accepts(answer, sent));
      };
      if (!needsAnswer) await session.requireInSync(context);
      await venue.watch.until(
        () => request.answer !== undefined || isAccepted(),
        needsAnswer ? context.timeoutMs : OPTIONAL_MS,
      );
      const [sent, { answer, kind }] = [routed(), request];
      const fault =
        (isAccepted() &&
          `The OMS sent the venue ${kind === 'order' ? 'an' : 'a'} ${kind} that it should have refused.`) ||
        (answer &&
          !NOT_ACCEPTED.test(typeOf(answer)) &&
          `The OMS accepted ${kind === 'order' ? 'an' : 'a'} ${kind} that it should have refused.`) ||
        (needsAnswer && !answer && `The OMS did not reject a bad ${kind} in ${context.timeoutMs} ms.`);
      if (sent) venue.take(sent);
      const verdict = this.judge(request, wire, fault !== false);
      if (fault)
        throw new ProblemFound(session.monitor.located({ rule: 'expectation', text: fault, pairs: wire, ...verdict }));
    } finally {
      venue.excused = [];
    }
  }

  private judge(
    { clOrdId }: CustomerRequest,
    wire: OmsMessage['pairs'] | undefined,
    isWrong: boolean,
  ): Partial<Problem> {
    const { deliveries } = this.session.monitor.log;
    const [first, own] = [deliveries.byClOrdId.get(clOrdId), deliveryOf(wire)];
    if (!first || !own || first === own) return { isUnexplained: true };
    const isMarked = own.manners.includes('possResend');
    const kind = `customer duplicate ${String(isMarked)}`;
    const circumstances = intervalOf(first, own, 'the first', "a customer's ClOrdIDs");
    if (!isWrong) this.record.pass(kind, circumstances);
    const verdict = isWrong ? this.record.judge({ kind, subject: 'It', rule: undefined, circumstances }) : undefined;
    const text = `It repeats the ClOrdID(11) of an earlier order${isMarked ? ', with PossResend(97)=Y' : ''}.`;
    return { ...verdict, details: [text, ...(verdict?.details ?? [])] };
  }
}
