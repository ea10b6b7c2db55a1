import type { Order, Reason } from '../../model/order.js';
import type { Price } from '../../model/price.js';
import type { Aiq, AiqModifier, OrderTerms } from '../../model/terms.js';
import type { Market } from '../market.js';
import { openUnits, type Party } from './party.js';

/**
 * Anti-Internalization Qualifier (AIQ), EDGX Rule 11.9(f): whether both orders carry an AIQ modifier and have the same
 * Unique Identifier.
 */
export function sharesIdentifier(a: OrderTerms, b: OrderTerms): boolean {
  const mine = a.instructions.aiq;
  const theirs = b.instructions.aiq;
  if (!mine || mine.level !== theirs?.level) return false;
  if (mine.group !== undefined && theirs.group !== undefined && mine.group !== theirs.group) return false;
  if (mine.id !== undefined || theirs.id !== undefined) return mine.id === theirs.id;
  // Group IDs are unique only within a member, so the member must match too.
  return mine.level === 'MPID'
    ? a.participant.mpid === b.participant.mpid
    : a.participant.member === b.participant.member;
}

const NAMES: Record<AiqModifier, string> = {
  CN: 'Cancel newest',
  CO: 'Cancel oldest',
  DC: 'Decrement and cancel',
  CB: 'Cancel both',
  CS: 'Cancel smallest',
};

/**
 * Applies the incoming order's AIQ modifier. At least one order is cancelled. The resting order's event comes first.
 * `price` is the price at which an equity or an option would have traded.
 */
export function applyAiq(
  { ledger, rulebook }: Market,
  aiq: Aiq,
  incoming: Party,
  resting: Party,
  price: Price | undefined,
): void {
  const incomingSize = openUnits(incoming);
  const restingSize = openUnits(resting);
  const excepted =
    rulebook.aiqDecrementException &&
    aiq.modifier === 'DC' &&
    restingSize > incomingSize &&
    resting.order.terms.instructions.aiq?.modifier !== 'DC';
  const modifier = excepted ? 'CB' : aiq.modifier;
  const [offIncoming, offResting] = unitsOff(modifier, incomingSize, restingSize);

  const rule = `${NAMES[aiq.modifier]} (${aiq.modifier})${excepted ? ', under the decrement exception,' : ''}`;
  const takeOff = ({ order, unitsEach }: Party, units: number, role: string, contra: Order): void => {
    if (units === 0) return;
    const text = `${rule} kept this order from trading with ${role} order ${contra.clOrdId} of the same ${identifier(aiq, order)}.`;
    const prevented = {
      qty: Math.ceil(Math.min(incomingSize, restingSize) / unitsEach),
      price: order.terms.instrument.kind === 'strategy' ? undefined : price,
      modifier,
    };
    const reason: Reason = { code: 'AIQ', text, contraOrderId: contra.id, prevented };
    ledger.decrement(order, Math.ceil(units / unitsEach), reason);
  };
  takeOff(resting, offResting, 'incoming', incoming.order);
  takeOff(incoming, offIncoming, 'resting', resting.order);
}

function unitsOff(modifier: AiqModifier, incoming: number, resting: number): [incoming: number, resting: number] {
  switch (modifier) {
    case 'CN':
      return [incoming, 0];
    case 'CO':
      return [0, resting];
    case 'CB':
      return [incoming, resting];
    case 'CS':
      return [incoming <= resting ? incoming : 0, resting <= incoming ? resting : 0];
    case 'DC':
      return [Math.min(incoming, resting), Math.min(incoming, resting)];
  }
}

function identifier({ level, group = '', id }: Aiq, { terms: { participant } }: Order): string {
  if (id !== undefined) return `identifier, ${id}`;
  if (level === 'GROUP') return `group, ${group}`;
  return level === 'MPID' ? `MPID, ${participant.mpid}` : `member, ${participant.member}`;
}
