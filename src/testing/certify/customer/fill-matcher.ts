import type { Decimal } from 'decimal.js';
import { type Pair, valueOf } from '../../../fix/codec/pairs.js';
import { Tag } from '../../../fix/tags.js';
import { Money } from '../../../market/model/price.js';
import type { Inbound } from '../../reference-oms/wire.js';
import { DECIMAL } from '../../script/values.js';

interface Fill {
  readonly qty: number;
  readonly price: Decimal;
  /** Set for a leg. */
  readonly side: string | undefined;
}

/** The venue's fills of one sort, and how many of them the customer has been told of. */
interface Queue {
  readonly fills: Fill[];
  told: number;
}

const PRICE_TOLERANCE = '0.0001';
/** How far a fill may be told out of turn. */
const MAX_LOOK_AHEAD = 200;

/** Matches each fill that a customer is told of with one at the venue, or with a run of them that the OMS has joined. */
export class FillMatcher {
  private readonly whole: Queue = { fills: [], told: 0 };
  private readonly legs: Queue = { fills: [], told: 0 };

  constructor(private readonly isMultileg: boolean) {}

  add(report: readonly Pair[]): void {
    const fill = this.fillIn(report);
    if (fill) this.queueOf(fill).fills.push(fill);
  }

  /** Returns what is wrong with a fill or a correction, as the end of a sentence about it. */
  match({ pairs }: Inbound): string | undefined {
    const fill = this.fillIn(pairs);
    const queue = fill && this.queueOf(fill);
    // A venue may report only the legs of a fill, or only the whole. What the OMS works out from that shows in the totals.
    if (!fill || !queue || (this.isMultileg && queue.fills.length === 0)) return undefined;
    const { fills, told } = queue;
    const next = fills[told];
    const waiting = (count: number): Fill[] => fills.slice(told, told + count);
    const at = next && isSame(next, fill) ? 0 : waiting(MAX_LOOK_AHEAD).findIndex((each) => isSame(each, fill));
    if (at > 0) fills.splice(told, 0, ...fills.splice(told + at, 1));
    const count = at >= 0 ? 1 : runLength(waiting(fill.qty), fill);
    queue.told = Math.min(fills.length, told + (count ?? 1));
    if (count !== undefined) return undefined;
    const atVenue = next
      ? `the venue's was for ${describe(next)}`
      : 'the venue has no fill that it has not already been told of';
    return `is for ${describe(fill)}, and ${atVenue}`;
  }

  private queueOf({ side }: Fill): Queue {
    return side === undefined ? this.whole : this.legs;
  }

  private fillIn(pairs: readonly Pair[]): Fill | undefined {
    const [qty, price = ''] = [Number(valueOf(pairs, Tag.LastQty)), valueOf(pairs, Tag.LastPx)];
    if (!(qty > 0) || !DECIMAL.test(price)) return undefined;
    const isLeg = valueOf(pairs, Tag.MultiLegReportingType) === '2';
    const side = valueOf(pairs, Tag.Side) === '1' ? 'bought' : 'sold';
    // A multileg order may be written either way round. The totals check the sign of its price.
    return { qty, price: this.isMultileg ? new Money(price).abs() : new Money(price), side: isLeg ? side : undefined };
  }
}

function isSame(a: Fill, b: Fill): boolean {
  return a.qty === b.qty && a.side === b.side && a.price.eq(b.price);
}

/** How many fills from the start add up to `joined`, if any number does. */
function runLength(fills: readonly Fill[], joined: Fill): number | undefined {
  let [count, qty, notional] = [0, 0, new Money(0)];
  for (let fill; qty < joined.qty && (fill = fills[count]); count++)
    [qty, notional] = [qty + fill.qty, notional.plus(fill.price.times(fill.qty))];
  const isJoined = count > 1 && qty === joined.qty && notional.div(qty).minus(joined.price).abs().lte(PRICE_TOLERANCE);
  return isJoined ? count : undefined;
}

function describe({ qty, price, side }: Fill): string {
  return `${qty}${side ? ` ${side}` : ''} at ${price.toFixed()}`;
}
