import type { Fields } from '../../fix/codec/message.js';
import { Tag } from '../../fix/tags.js';
import { canonical } from '../../market/engine/complex/strategy.js';
import { nameOf, type Instrument } from '../../market/model/instrument.js';
import type { MarketPort } from '../market-port.js';
import { readStrategy, readSingle, type ReadInstrument } from '../read/instrument.js';

/** Reads the instrument in a request. Throws a Rejection if the instrument is invalid or is not listed. */
export function readListed({ queries }: MarketPort, fields: Fields): ReadInstrument<Instrument> {
  const written = fields.group(Tag.NoLegs).length > 0 ? readStrategy(fields) : readSingle(fields);
  queries.checkListed(written.instrument);
  return written;
}

/** Returns the name of an instrument's book. Equivalent ways of writing a strategy give the same name. */
export function bookNameOf(instrument: Instrument): string {
  return nameOf(instrument.kind === 'strategy' ? canonical(instrument).strategy : instrument);
}
