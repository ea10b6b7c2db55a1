import type { Draft } from '../../fix/dialect/draft.js';
import { Tag } from '../../fix/tags.js';
import type { InstrumentAsSent, LegAsSent } from '../instrument-as-sent.js';

/** Adds the fields of the Instrument component, without the legs. */
export function addInstrument(out: Draft, instrument: InstrumentAsSent): Draft {
  return out
    .add(Tag.Symbol, instrument.symbol)
    .add(Tag.CFICode, instrument.cfiCode)
    .add(Tag.SecurityType, instrument.securityType)
    .add(Tag.MaturityMonthYear, instrument.maturityMonthYear)
    .add(Tag.MaturityDate, instrument.maturityDate)
    .add(Tag.PutOrCall, instrument.putOrCall)
    .add(Tag.StrikePrice, instrument.strikePrice);
}

/** Adds the NoLegs group, with fields in the dictionary's order. It adds nothing if there are no legs. */
export function addLegs(out: Draft, legs: readonly LegAsSent[] | undefined): Draft {
  if (!legs?.length) return out;
  out.add(Tag.NoLegs, legs.length);
  for (const leg of legs) {
    out
      .add(Tag.LegSymbol, leg.symbol)
      .add(Tag.LegCFICode, leg.cfiCode)
      .add(Tag.LegSecurityType, leg.securityType)
      .add(Tag.LegMaturityMonthYear, leg.maturityMonthYear)
      .add(Tag.LegMaturityDate, leg.maturityDate)
      .add(Tag.LegStrikePrice, leg.strikePrice)
      .add(Tag.LegRatioQty, leg.ratio)
      .add(Tag.LegSide, leg.side)
      .add(Tag.LegPositionEffect, leg.positionEffect)
      .add(Tag.LegRefID, leg.refId);
  }
  return out;
}

export function addInstrumentAndLegs(out: Draft, instrument: InstrumentAsSent): Draft {
  return addLegs(addInstrument(out, instrument), instrument.legs);
}
