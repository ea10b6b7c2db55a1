import type { AuctionRole, Basis, PastFill, ProRata } from '../model/events.js';
import { nameOf } from '../model/instrument.js';
import { AWAITS_OPEN, type Reason } from '../model/order.js';
import { formatPrice } from '../model/price.js';
import type { OrderTerms } from '../model/terms.js';
import type { HistoryEntry } from './history.js';

/** One step of an order's history in words: what happened, why, and under which rule. */
export interface Explanation {
  readonly text: string;
  readonly rule?: string;
}

const AUCTION = 'NYSE Amex Rule 980NY(e)';
const COMPLEX = 'NYSE Amex Rule 980NY';
const BOOKS = 'Books';
const CROSSES = 'Opening and closing crosses';
const AT_CROSS_PRICE = 'at the one price that trades the most';

const RULE_BY_CODE: Partial<Record<Reason['code'], string>> = {
  AIQ: 'EDGX Rule 11.9(f)',
  MMTP: 'CBSX Market-Maker Trade Prevention',
  COLLAR: 'BX Rule 4751(f)(10)',
  AUCTION_ENDED: `${AUCTION}(7)`,
  CROSS: CROSSES,
  TRADE_THROUGH: 'Regulation NMS Rules 610 and 611',
  PRICE_BAND: 'Limit Up-Limit Down Plan',
  SHORT_SALE: 'Regulation SHO Rule 201',
};

const MATCHED_BY: Record<Basis['rule'], Explanation> = {
  time: { text: 'by price, then time', rule: BOOKS },
  hidden: { text: 'by price, after all displayed interest', rule: BOOKS },
  customer: { text: 'by Customer priority, in time order', rule: BOOKS },
  proRata: { text: 'by size pro rata, after the Customers', rule: BOOKS },
  legging: { text: 'against the leg books, in whole units', rule: COMPLEX },
  complexBook: { text: 'in the complex book: by price, Customers first, then time', rule: COMPLEX },
  auction: { text: 'at the end of an auction', rule: `${AUCTION}(6)` },
  leftover: { text: "between an auction's leftover responses", rule: `${AUCTION}(7)` },
  onDemand: { text: "with the house, at a tester's demand" },
  openingCross: { text: `in the opening cross, ${AT_CROSS_PRICE}`, rule: CROSSES },
  closingCross: { text: `in the closing cross, ${AT_CROSS_PRICE}`, rule: CROSSES },
  floor: { text: 'in open outcry', rule: 'NYSE Amex Rule 963NY(d)' },
};

export const TIERS = {
  1: 'leg orders and quotes that rested before it began',
  2: 'Customer complex orders and responses',
  3: 'other complex orders and responses',
  4: 'leg interest that arrived during it',
};

const ROLES: Record<AuctionRole, (auctionId: string) => Explanation> = {
  initiator: (id) => ({ text: `Started auction ${id}.`, rule: `${AUCTION}(2)` }),
  reCoa: (id) => ({
    text: `Auctioned again, as ${id}: the derived market moved to within the re-COA ticks.`,
    rule: 'C2 Rule 6.13',
  }),
  joined: (id) => ({
    text: `Joined auction ${id}: it is on the same side, at an equal or worse price.`,
    rule: `${AUCTION}(8)`,
  }),
  waiting: (id) => ({
    text: `Waits for auction ${id} to end: it is marketable against the auctioned order.`,
    rule: `${AUCTION}(8)`,
  }),
};

function describeTerms({ side, qty, instrument, type, price, timeInForce, origin, instructions }: OrderTerms): string {
  const name = instrument.kind === 'strategy' ? `(${nameOf(instrument)})` : nameOf(instrument);
  const stop = instructions.stopPrice === undefined ? '' : `, stop ${formatPrice(instructions.stopPrice)}`;
  const { peg } = instructions;
  const limit = price === undefined ? 'market' : formatPrice(price);
  const offset = peg?.offset ? `, offset ${formatPrice(peg.offset)}` : '';
  const pricing = peg ? `a ${peg.to} peg${offset}${price === undefined ? '' : `, limit ${limit}`}` : limit;
  return `${side} ${qty} ${name} at ${pricing}${type === 'limit' ? '' : stop}, ${timeInForce.toUpperCase()}, origin ${origin}`;
}

/** Pairs each entry of an order's history with its explanation. `lastTerms` are the order's current terms. */
export function explain(entries: readonly HistoryEntry[], lastTerms: OrderTerms): [HistoryEntry, Explanation][] {
  // A `replaced` entry holds the earlier terms, so walking backwards gives the terms in force at each entry.
  let terms = lastTerms;
  const explained = entries.toReversed().map((entry): [HistoryEntry, Explanation] => {
    const explanation = explainEntry(entry, terms);
    if (entry.kind === 'replaced') terms = entry.before;
    return [entry, explanation];
  });
  return explained.reverse();
}

function explainFill(
  { qty, price, liquidity }: Omit<PastFill, 'orderId'>,
  { rule, tier, auctionId, proRata }: Basis,
): Explanation {
  const matched = MATCHED_BY[rule];
  const where = tier ? `at the end of auction ${auctionId ?? ''}, in tier ${tier}: ${TIERS[tier]}` : matched.text;
  const whose = liquidity === 'added' ? 'Its' : "The contra's";
  return {
    text: `Traded ${qty} at ${formatPrice(price)}, ${where}.${proRata ? ` ${whose} ${arithmetic(proRata, qty)}` : ''}`,
    rule: matched.rule,
  };
}

function arithmetic({ allocated, size, totalSize, roundedUp }: ProRata, qty: number): string {
  const share = `share was floor(${allocated} to allocate x ${size} size / ${totalSize} total) = ${roundedUp ? qty - 1 : qty}`;
  return roundedUp ? `${share}, plus one leftover unit.` : `${share}.`;
}

function explainEntry(event: HistoryEntry, terms: OrderTerms): Explanation {
  switch (event.kind) {
    case 'cancelled':
    case 'expired':
    case 'decremented': {
      const what =
        event.kind === 'decremented' ? `Reduced by ${event.qty}` : event.kind === 'expired' ? 'Expired' : 'Cancelled';
      return { text: `${what}. ${event.reason.text}`, rule: RULE_BY_CODE[event.reason.code] };
    }
    case 'triggered':
      return { text: `Triggered by a trade at ${formatPrice(event.lastPrice)}.`, rule: BOOKS };
    case 'replaced': {
      const { keptPriority, byVenue } = event;
      const change = terms.instructions.remarkKeepsPriority ? 'the sale was marked anew' : 'only the quantity fell';
      const kept = byVenue ? 'It keeps its priority.' : `It keeps its priority: ${change}.`;
      const verb = !byVenue
        ? 'Replaced'
        : byVenue.kind === 'replace'
          ? 'Replaced by the venue'
          : 'Restated by the venue';
      return {
        text: `${verb}: ${describeTerms(terms)}. ${keptPriority ? kept : 'It loses its priority.'}`,
        rule: BOOKS,
      };
    }
    case 'suspended':
      return { text: 'Suspended by the venue. It cannot trade until it is resumed.' };
    case 'stopped':
      return { text: `Stopped: the venue guarantees ${event.qty} at ${formatPrice(event.price)} or better.` };
    case 'released':
      return { text: 'Resumed by the venue. It loses its priority.' };
    case 'dontKnowTrade':
      return { text: event.text };
    case 'enteredAuction':
      return ROLES[event.role](event.auctionId);
    case 'changePending':
      return { text: `A ${event.change.kind} waits for the auction to end.`, rule: AUCTION };
    case 'changeTooLate':
      return { text: `The ${event.change.kind} came too late.`, rule: AUCTION };
    case 'adjusted': {
      const { was, now, droppedQty, order } = event;
      const outcome = now ? `corrected to ${now.qty} at ${formatPrice(now.price)}` : 'busted';
      const effect = order.leavesQty > 0 ? `reduced the order by ${droppedQty ?? 0}` : 'cancelled the order';
      const text = `The trade of ${was.qty} at ${formatPrice(was.price)} was ${outcome}.`;
      return { text: droppedQty ? `${text} That ${effect}.` : text };
    }
    case 'noted':
      if (event.text === AWAITS_OPEN) return { text: event.text, rule: CROSSES };
      return { text: event.text, rule: terms.instructions.peg ? 'Pegged orders' : COMPLEX };
    case 'accepted':
      return { text: `Accepted: ${describeTerms(terms)}.` };
    case 'rested':
      return { text: `Rests in the book with ${event.order.leavesQty} open.` };
    case 'fill':
      return explainFill(event, event.basis);
  }
}
