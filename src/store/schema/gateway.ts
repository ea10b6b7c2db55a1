import { NO_FIELDS, FieldList, type ReadonlyFields } from '../../fix/codec/field-list.js';
import { splitPairs, joinPairs } from '../../fix/codec/pairs.js';
import { builtInDictionary } from '../../fix/dictionary/built-in.js';
import type { InstrumentAsSent, LegAsSent } from '../../gateway/instrument-as-sent.js';
import type { OrderContext } from '../../gateway/order-context.js';
import { listOf, mapOf, oneOf, shared, struct, text, whole, type Codec } from './codec.js';

// How the FIX side of an order is stored.

const LEG_AS_SENT = struct<LegAsSent>({
  symbol: text,
  cfiCode: text,
  securityType: text,
  maturityMonthYear: text,
  maturityDate: text,
  strikePrice: text,
  ratio: text,
  side: text,
  positionEffect: text,
  refId: text,
});

const INSTRUMENT_AS_SENT = struct<InstrumentAsSent>({
  symbol: text,
  cfiCode: text,
  securityType: text,
  maturityMonthYear: text,
  maturityDate: text,
  putOrCall: text,
  strikePrice: text,
  legs: listOf(LEG_AS_SENT),
});

const FIELDS: Codec<ReadonlyFields> = {
  write(out, fields) {
    out.whole(fields.length);
    for (let index = 0; index < fields.length; index++) {
      out.whole(fields.tagAt(index));
      out.text(fields.valueAt(index));
    }
  },
  read: (input) => FieldList.of(mapOf(whole, text).read(input)),
};

/** Fields as they are on the wire. */
export function fieldsIn(wire: string): ReadonlyFields {
  return wire === '' ? NO_FIELDS : FieldList.of(splitPairs(builtInDictionary(), wire));
}

const FIELDS_AS_TEXT: Codec<ReadonlyFields> = {
  write: (out, fields) => out.text(fields.length === 0 ? '' : joinPairs([...fields])),
  read: (input) => fieldsIn(input.text()),
};

export const ORDER_CONTEXT = shared(
  struct<OrderContext>({
    instrument: shared(INSTRUMENT_AS_SENT),
    side: text,
    route: FIELDS_AS_TEXT,
    echo: FIELDS,
    parties: FIELDS_AS_TEXT,
    multilegFills: oneOf({ both: 0, strategy: 1, legs: 2 }),
    orderId: text,
    asSent: shared(FIELDS),
  }),
);
