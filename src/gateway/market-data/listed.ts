import { canonical } from '../../engine/complex/strategy.js';
import { nameOf, type Instrument } from '../../engine/instrument.js';
import type { Fields } from '../../fix/message.js';
import { Tag } from '../../fix/tags.js';
import type { FieldWriter } from '../../fix/writer.js';
import type { Exchange } from '../exchange.js';
import { readPackage, readSingle, type Written } from '../read/instrument.js';
import type { Spelling } from '../ticket.js';
import { writeLegs } from '../write/instrument.js';

/** An instrument that the venue trades, as a request wrote it. Throws a Refusal. */
export function readListed({ inquiries }: Exchange, fields: Fields): Written<Instrument> {
  const written = fields.group(Tag.NoLegs).length > 0 ? readPackage(fields) : readSingle(fields);
  inquiries.checkListed(written.instrument);
  return written;
}

/** The same for every way of writing one instrument. */
export function bookNameOf(instrument: Instrument): string {
  return nameOf(instrument.kind === 'package' ? canonical(instrument).strategy : instrument);
}

export function writeSpelling(out: FieldWriter, { fields, legs }: Spelling): FieldWriter {
  writeLegs(out.encoded(fields), legs);
  return out;
}
