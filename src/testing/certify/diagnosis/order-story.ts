import { valueOf } from '../../../fix/codec/pairs.js';
import { MsgType, Tag } from '../../../fix/tags.js';
import { type Delivery, deliveryOf } from '../checks/deliveries.js';
import { clOrdIdOf, type OmsMessage, type OwnMessage, typeOf } from '../checks/session-log.js';
import { arrivalOf, type Circumstance, ifMany, intervalOf } from './circumstances.js';

/** One message from the venue about an order, with what a diagnosis needs to know of it. */
export interface Episode extends OwnMessage {
  readonly delivery: Delivery;
  /** The ExecType of a report, or else the MsgType after `35=`. */
  readonly type: string;
  /** Episodes of one kind call for the same handling. */
  readonly kind: string;
  readonly isLeg: boolean;
  /** What it adds to the order's CumQty, if it is booked. */
  readonly effect: number;
  readonly circumstances: readonly Circumstance[];
}

/** A circumstance of the whole case. With `until`, it applies only to the messages before that time. */
export type Upset = Circumstance & { readonly until?: () => number };

export interface Scene {
  /** The order's cancels and replaces. */
  readonly changes: readonly OmsMessage[];
  /** What applies to every message of the case, such as a style. */
  readonly shared: readonly Upset[];
}

const ENDINGS = /^[48C]$/;
const seqNumOf = ({ wire }: OwnMessage): number => Number(valueOf(wire, Tag.MsgSeqNum));

/** Tells what the venue said about an order, in the order in which the OMS had to process it. */
export function storyOf(answers: readonly OwnMessage[], { changes, shared }: Scene): Episode[] {
  const quantities = new Map<string | undefined, number>();
  const corrections = new Set<string | undefined>();
  const prices = new Set<string>();
  const past = { first: undefined as Delivery | undefined, hasAck: false, ending: '', wasReplaced: false };
  let unanswered = changes;
  const told = answers.flatMap((answer) => {
    const delivery = deliveryOf(answer.wire);
    return delivery ? [{ ...answer, delivery, seqNum: seqNumOf(answer) }] : [];
  });
  told.sort((a, b) => a.delivery.era.resets - b.delivery.era.resets || a.seqNum - b.seqNum);
  return told.map((answer): Episode => {
    const { pairs, delivery } = answer;
    const get = (tag: number): string | undefined => valueOf(pairs, tag);
    const type = typeOf(answer);
    const isLeg = get(Tag.MultiLegReportingType) === '2';
    const qty = /^[FG]$/.test(type) ? Number(get(Tag.LastQty)) : 0;
    const effect = isLeg ? 0 : qty - (/^[GH]$/.test(type) ? (quantities.get(get(Tag.ExecRefID)) ?? 0) : 0);
    const { repeats } = delivery;
    if (repeats) {
      const circumstances = intervalOf(repeats.first, delivery, 'the first copy', 'the ExecIDs that you have booked');
      return { ...answer, type, kind: `repeat ${repeats.as}`, isLeg, effect, circumstances };
    }

    const circumstances = [
      ...arrivalOf(delivery),
      ...shared.filter(({ until }) => delivery.at < (until?.() ?? Infinity)),
    ];
    const add = (id: string, fact: string, duty?: string): void => void circumstances.push({ id, fact, duty });
    if (past.first)
      circumstances.push(
        ...intervalOf(past.first, delivery, "the order's first report", "an order's IDs, fills and pending requests"),
      );
    const pending = unanswered.find((each) => each.receivedAt < delivery.at && clOrdIdOf(each) !== get(Tag.ClOrdID));
    const anyState = 'Apply each report to its order, in whatever state the order is.';
    if (pending && pending.msgType === MsgType.OrderCancelRequest)
      add('pendingCancel', 'came while a cancel was pending', anyState);
    else if (pending) add('pendingReplace', 'came while a replace was pending', anyState);
    if (past.ending) add(`ended ${past.ending}`, 'came after the order had ended', anyState);
    else if (!past.hasAck && /^[F4C]$/.test(type))
      add('unacknowledged', 'came with no acknowledgement before it', anyState);
    if (/^[GH]$/.test(type) && corrections.has(get(Tag.ExecRefID)))
      add('chained', 'names an earlier correction in ExecRefID(19), not a fill');
    const named = /^[GH]$/.test(type) ? [...quantities.keys()].indexOf(get(Tag.ExecRefID)) + 1 : 0;
    circumstances.push(
      ...ifMany(
        'named',
        named,
        'names fill number # of the order',
        'Look for a limit on the fills that you keep for an order.',
      ),
    );
    if (type === 'G') corrections.add(get(Tag.ExecID));
    if (past.wasReplaced) add('replaced', 'came after the order had been replaced');
    const price = `${get(Tag.LastQty) ?? ''} ${get(Tag.LastPx) ?? ''} ${isLeg ? (get(Tag.StrikePrice) ?? '') : ''}`;
    if (type === 'F' && prices.has(price))
      add('twin', 'had the size and price of an earlier fill', 'Tell fills apart by ExecID(17) alone.');
    circumstances.push(
      ...ifMany('fills', quantities.size, 'came after # fills of the order', "Look for a limit on an order's fills."),
    );

    past.first ??= delivery;
    past.hasAck ||= type === '0' || type === '35=AI';
    if (ENDINGS.test(type) || (type === 'F' && get(Tag.OrdStatus) === '2')) past.ending = type;
    past.wasReplaced ||= type === '5';
    if (type === 'F') prices.add(price);
    if (qty > 0 && !isLeg) quantities.set(get(Tag.ExecID), qty);
    if (/^([45]|35=.)$/.test(type)) unanswered = unanswered.filter((each) => clOrdIdOf(each) !== clOrdIdOf(answer));
    const isUnsolicited = /^[45]$/.test(type) && get(Tag.OrigClOrdID) === undefined;
    const kind = `${type}${isUnsolicited ? ' unsolicited' : ''}${isLeg ? ' leg' : ''}`;
    return { ...answer, type, kind, isLeg, effect, circumstances };
  });
}
