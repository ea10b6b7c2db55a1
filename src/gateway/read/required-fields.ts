import type { Fields } from '../../fix/codec/message.js';
import { Tag } from '../../fix/tags.js';
import type { Instrument } from '../../market/model/instrument.js';
import type { ClientProfile } from '../client.js';
import { SHORT_SIDES } from '../codes.js';
import { fixRejection } from '../rejections.js';

/** Throws a Rejection if an order lacks a field that its session's settings require. `own` holds its Side. */
export function checkRequiredFields(
  profile: ClientProfile,
  message: Fields,
  own: Fields,
  instrument: Instrument,
): void {
  const legs = instrument.kind === 'strategy' ? instrument.legs : [];
  const entries = legs.length > 0 ? message.group(Tag.NoLegs) : [];
  const entriesOf = (kind: Instrument['kind']): Fields[] =>
    entries.filter((_, index) => legs[index]?.instrument.kind === kind);

  if (profile.requirePositionEffect && !own.has(Tag.PositionEffect)) {
    if (instrument.kind === 'series') throw fixRejection('missingPositionEffect', { field: Tag.PositionEffect });
    if (entriesOf('series').some((leg) => !leg.has(Tag.LegPositionEffect)))
      throw fixRejection('missingPositionEffect', { field: Tag.LegPositionEffect });
  }
  const sellsStock =
    instrument.kind === 'equity' || legs.some((leg) => leg.instrument.kind === 'equity' && leg.side === 'buy');
  const sides = sellsStock ? [own.text(Tag.Side)] : entriesOf('equity').map((leg) => leg.text(Tag.LegSide));
  if (
    profile.requireLocate &&
    sides.some((side) => SHORT_SIDES.includes(side ?? '')) &&
    !message.is(Tag.LocateReqd, 'N')
  )
    throw fixRejection('missingLocate');
}
