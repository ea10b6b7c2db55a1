import { Tag } from '../../fix/tags.js';
import { copyLeg, type InstrumentAsSent } from '../../gateway/instrument-as-sent.js';
import type { OrderContext } from '../../gateway/order-context.js';
import type { Basis } from '../../market/model/events.js';
import type { Instrument } from '../../market/model/instrument.js';
import type { PendingChange } from '../../market/model/order.js';
import type { OrderTerms } from '../../market/model/terms.js';
import type { HistoryEntry } from '../../market/post-trade/history.js';
import { fieldsIn } from '../schema/gateway.js';
import type { OldChange, OldEvent, OldInstrument, OldMemo, OldTerms } from './old-records.js';

// Turns the values of format versions 1 and 2 into today's types.

export function convertInstrument(old: OldInstrument): Instrument {
  return (old.kind === 'package' ? { ...old, kind: 'strategy' } : old) as Instrument;
}

export function convertTerms(old: OldTerms): OrderTerms {
  return { ...old, memo: undefined, instrument: convertInstrument(old.instrument) } as object as OrderTerms;
}

export function convertChange(old: OldChange): PendingChange {
  return old.kind === 'replace' ? { kind: 'replace', terms: convertTerms(old.terms) } : (old as PendingChange);
}

export function convertMemo({ spelling, side, route, echo, parties }: OldMemo): OrderContext {
  const fields = fieldsIn(spelling.fields);
  const instrument: InstrumentAsSent = {
    symbol: fields.get(Tag.Symbol) ?? '',
    cfiCode: fields.get(Tag.CFICode),
    securityType: fields.get(Tag.SecurityType),
    maturityMonthYear: fields.get(Tag.MaturityMonthYear),
    maturityDate: fields.get(Tag.MaturityDate),
    putOrCall: fields.get(Tag.PutOrCall),
    strikePrice: fields.get(Tag.StrikePrice),
    legs: spelling.legs?.map(({ entry }) => {
      const leg = fieldsIn(entry);
      return copyLeg({ text: (tag) => leg.get(tag) });
    }),
  };
  return { instrument, side, route: fieldsIn(route), echo: fieldsIn(echo), parties: fieldsIn(parties) };
}

const [ACCEPTED, RESTED, FIRST_FILL] = [1, 2, 3];
/**
 * The stored kind of a plain fill is FIRST_FILL, plus twice its rule's index in this list, plus one if it added
 * liquidity.
 */
const PLAIN_RULES: readonly Basis['rule'][] = ['time', 'hidden', 'customer'];

export function convertStep(old: OldEvent | readonly number[]): HistoryEntry {
  if ('kind' in old) {
    const { before, change } = old;
    return {
      ...old,
      before: before && convertTerms(before),
      change: change && convertChange(change),
    } as object as HistoryEntry;
  }
  const [kind = 0, id = 0, cumQty = 0, leavesQty = 0, qty = 0, tradeId = 0, fillId = 0, at = 0, price = 0] = old;
  const order = { id, cumQty, leavesQty };
  if (kind === ACCEPTED || kind === RESTED) return { kind: kind === ACCEPTED ? 'accepted' : 'rested', at, order };
  const basis = { rule: PLAIN_RULES[(kind - FIRST_FILL) >> 1] ?? 'time' };
  const liquidity = (kind - FIRST_FILL) % 2 === 1 ? 'added' : 'removed';
  return { kind: 'fill', at, order, fillId, tradeId, price, qty, liquidity, basis, legs: undefined };
}
