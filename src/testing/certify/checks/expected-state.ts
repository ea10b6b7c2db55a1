import { type Pair, valueOf } from '../../../fix/codec/pairs.js';
import { execTypeOf } from '../../../fix/exec-type.js';
import { Tag } from '../../../fix/tags.js';
import { parseSymbol, symbolOf, type Instrument } from '../../../market/model/instrument.js';
import { formatAverage } from '../../../market/model/notional.js';
import type { OrderState } from '../../../market/model/order.js';
import { Money } from '../../../market/model/price.js';
import { statusOf, workingStatusOf } from '../../../market/model/status.js';
import { ORD_STATUSES, type ReportedState, type Status } from '../../driver-protocol.js';
import { isReversed } from './terms-check.js';

/** The state that an OMS should report for an order. */
export interface ExpectedState {
  readonly status: Status;
  /** Other statuses that are also correct for this state. */
  readonly alsoAccepted: readonly Status[];
  readonly cumQty: number;
  /** Undefined until the venue has answered the order, because OMSs differ on LeavesQty before then. */
  readonly leavesQty: number | undefined;
  readonly avgPx: string;
  /** What the venue's last report said. An OMS may copy these instead of working them out. */
  readonly reported?: { readonly leavesQty: string | undefined; readonly avgPx: string | undefined };
  /** The venue's last word was a bust that gives no state of the order, so only the position can be judged. */
  readonly isUntold?: boolean;
}

/** One way in which the OMS's books differ from the venue's. */
export interface Difference {
  /** The order's name in the case. Undefined for a position. */
  readonly key?: string;
  /** Set for a position. */
  readonly symbol?: string;
  readonly expected: string | number;
  readonly believed: string | number;
  readonly field: 'status' | 'CumQty' | 'LeavesQty' | 'AvgPx' | 'position';
  /** For CumQty and a position: how much higher the OMS's figure is. */
  readonly excess?: number;
  readonly text: string;
}

/** The largest accepted difference in AvgPx, which allows for rounding by the OMS. */
const PRICE_TOLERANCE = '0.0001';

export const UNANSWERED: ExpectedState = {
  status: 'pendingNew',
  alsoAccepted: [],
  cumQty: 0,
  leavesQty: undefined,
  avgPx: '0',
};
export const REJECTED: ExpectedState = { status: 'rejected', alsoAccepted: [], cumQty: 0, leavesQty: 0, avgPx: '0' };

/**
 * Derives the expected state from the venue's order. `asked` is the instrument as the case wrote it, and `answers` are
 * the venue's messages about the order. `mayBePending` is true while a cancel or a replace is unanswered.
 */
export function expectedStateOf(
  order: OrderState,
  asked: Instrument,
  { mayBePending, answers }: { readonly mayBePending: boolean; readonly answers: readonly (readonly Pair[])[] },
): ExpectedState {
  const { terms, orderQty, cumQty, leavesQty, notional, ending } = order;
  const [status, working] = [statusOf(order), workingStatusOf({ ...order, hold: undefined })];
  const average = new Money(formatAverage(notional, cumQty));
  const avgPx = (isReversed(terms.instrument, asked) ? average.negated() : average).toFixed();
  const last = lastReportIn(answers);
  const isDone = valueOf(last, Tag.OrdStatus) === ORD_STATUSES.doneForDay;

  const alsoAccepted: Status[] = [working];
  if (ending === 'expired' || isDone) alsoAccepted.push('cancelled', 'expired');
  if (isDone) alsoAccepted.push('doneForDay');
  // A venue may report the end of an IOC order as an expiry, and a late fill may complete a cancelled order.
  if (ending && valueOf(last, Tag.OrdStatus) === ORD_STATUSES.expired) alsoAccepted.push('expired');
  if (ending && cumQty >= orderQty) alsoAccepted.push('filled');
  if (mayBePending && !ending) alsoAccepted.push('pendingCancel', 'pendingReplace');
  const reported = { leavesQty: valueOf(last, Tag.LeavesQty), avgPx: valueOf(last, Tag.AvgPx) };
  // Overnight, an OMS need not count an order that carries over as open.
  const open = isDone && !ending ? undefined : leavesQty;
  return { status, alsoAccepted, cumQty, leavesQty: open, avgPx, reported, isUntold: endsInBareBust(answers) };
}

/** The message with the highest MsgSeqNum, or the last copy of it. */
function newestOf(messages: readonly (readonly Pair[])[]): readonly Pair[] | undefined {
  let [newest, highest]: [readonly Pair[] | undefined, number] = [undefined, 0];
  for (const pairs of messages) {
    const seqNum = Number(valueOf(pairs, Tag.MsgSeqNum));
    if (seqNum >= highest) [newest, highest] = [pairs, seqNum];
  }
  return newest;
}

/** Whether a bust without LeavesQty has come since the last new report of an event that has one. */
function endsInBareBust(answers: readonly (readonly Pair[])[]): boolean {
  const isFull = (pairs: readonly Pair[]): boolean => valueOf(pairs, Tag.LeavesQty) !== undefined;
  const counts = (pairs: readonly Pair[]): boolean =>
    isFull(pairs) ? execTypeOf(pairs) !== 'I' && valueOf(pairs, Tag.PossResend) !== 'Y' : execTypeOf(pairs) === 'H';
  const last = newestOf(answers.filter(counts));
  return last !== undefined && !isFull(last);
}

/** The newest report of an event, by MsgSeqNum. It is empty if that report is about a leg, whose figures are not the order's. */
function lastReportIn(answers: readonly (readonly Pair[])[]): readonly Pair[] {
  const reports = answers.filter((pairs) => valueOf(pairs, Tag.CumQty) !== undefined && execTypeOf(pairs) !== 'I');
  const last = newestOf(reports);
  return last && valueOf(last, Tag.MultiLegReportingType) !== '2' ? last : [];
}

export function describeExpectedState({ status, cumQty, leavesQty, avgPx }: ExpectedState): string {
  return `${status}, CumQty ${cumQty}${leavesQty === undefined ? '' : `, LeavesQty ${leavesQty}`}${cumQty > 0 ? `, AvgPx ${avgPx}` : ''}`;
}

export function stateDifferences(key: string, expected: ExpectedState, believed: ReportedState): Difference[] {
  if (expected.isUntold) return [];
  const { leavesQty, avgPx } = expected.reported ?? {};
  const excess = new Money(believed.cumQty).minus(expected.cumQty).toNumber();
  const isLeavesQty = (qty: string | number | undefined): boolean =>
    qty !== undefined && new Money(believed.leavesQty).eq(qty);
  const isAvgPx = (price: string | undefined): boolean =>
    price !== undefined && new Money(believed.avgPx).minus(price).abs().lte(PRICE_TOLERANCE);
  const checks = [
    ['status', expected.status, believed.status, [expected.status, ...expected.alsoAccepted].includes(believed.status)],
    ['CumQty', expected.cumQty, believed.cumQty, excess === 0],
    [
      'LeavesQty',
      expected.leavesQty,
      believed.leavesQty,
      expected.leavesQty === undefined || isLeavesQty(expected.leavesQty) || isLeavesQty(leavesQty),
    ],
    [
      'AvgPx',
      expected.avgPx,
      believed.avgPx,
      expected.cumQty === 0 || isAvgPx(expected.avgPx) || (Number(avgPx) === 0 && isAvgPx('0')),
    ],
  ] as const;
  return checks
    .filter(([, , , isRight]) => !isRight)
    .map(([field, venue, oms]) => ({
      key,
      field,
      expected: venue ?? '',
      believed: oms,
      excess: field === 'CumQty' ? excess : undefined,
      text: `order ${key}, ${field}: the venue has ${venue ?? ''}, and the OMS believes ${oms}`,
    }));
}

/** Shares or contracts by symbol. A long position is positive. */
export type Positions = ReadonlyMap<string, number>;

export function positionsFrom(orders: readonly OrderState[]): Positions {
  const positions = new Map<string, number>();
  for (const {
    terms: { instrument, side },
    cumQty,
  } of orders) {
    for (const leg of instrument.kind === 'strategy' ? instrument.legs : [{ instrument, side: 'buy', ratio: 1 }]) {
      const symbol = symbolOf(leg.instrument);
      positions.set(symbol, (positions.get(symbol) ?? 0) + (leg.side === side ? 1 : -1) * leg.ratio * cumQty);
    }
  }
  return positions;
}

/** Normalizes the symbols that the OMS reports, because an OSI symbol may come with or without padding. */
export function readPositions(reported: Record<string, string | number>): Positions {
  return new Map(Object.entries(reported).map(([symbol, qty]) => [symbolOf(parseSymbol(symbol)), Number(qty)]));
}

/** Compares only the change in each position during the case, so that an error in one case does not fail the next. */
export function positionDifferences(atVenue: Positions, before: Positions, now: Positions): Difference[] {
  return [...new Set([...atVenue.keys(), ...before.keys(), ...now.keys()])].flatMap((symbol) => {
    const [expected, moved] = [atVenue.get(symbol) ?? 0, (now.get(symbol) ?? 0) - (before.get(symbol) ?? 0)];
    const text = `position in ${symbol}: it changed by ${expected} at the venue, and by ${moved} in the OMS`;
    return expected === moved
      ? []
      : [{ field: 'position', symbol, expected, believed: moved, excess: moved - expected, text }];
  });
}
