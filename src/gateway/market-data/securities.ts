import type { Message } from '../../fix/codec/message.js';
import { reverseRoute } from '../../fix/codec/route.js';
import { FieldWriter } from '../../fix/codec/writer.js';
import { Tag } from '../../fix/dictionary/tags.js';
import { isSameSingle, parseOsi, type Instrument } from '../../market/model/instrument.js';
import { rejectionOf } from '../../market/model/rejection.js';
import { writeInstrumentAndLegs } from '../encoding/instrument.js';
import { describeSingle, describeStrategy, type InstrumentAsSent } from '../instrument-as-sent.js';
import { rejectUnsupported } from '../read/unsupported.js';
import type { RequestContext, Handler } from '../requests/context.js';
import { FieldRejection, rejectText } from '../requests/rejections.js';
import { readListed } from './listed.js';
import { DataMsgType, DataTag } from './tags.js';

const SECURITIES_PER_MESSAGE = 100;
const SECURITY_TYPES = { equity: 'CS', series: 'OPT', strategy: 'MLEG' };
const Result = { Valid: 0, Unsupported: 1, NoneFound: 2 } as const;
const ResponseType = { Accepted: 1, Rejected: 5 } as const;

function answerTo({ ids }: RequestContext, request: Message): FieldWriter {
  return new FieldWriter()
    .encoded(reverseRoute(request))
    .text(DataTag.SecurityReqID, request.text(DataTag.SecurityReqID))
    .text(DataTag.SecurityResponseID, ids.nextReport());
}

function describe(instrument: Instrument): InstrumentAsSent {
  return instrument.kind === 'strategy' ? describeStrategy(instrument) : describeSingle(instrument);
}

/** Answers a SecurityListRequest by symbol (an underlying or an OSI symbol), by SecurityType, or for all securities. */
export const securityList: Handler = (context, client, message) => {
  const { session } = client;
  const type = message.text(DataTag.SecurityListRequestType);
  const [symbol, securityType] = [message.text(Tag.Symbol), message.text(Tag.SecurityType)];
  const series = parseOsi(symbol ?? '');
  const isServed =
    (type === '4' || (type === '0' && symbol !== undefined) || (type === '1' && securityType !== undefined)) &&
    !rejectionOf(() => rejectUnsupported(client, message));
  const found = (isServed ? context.exchange.queries.listed() : []).filter(
    (each) =>
      type === '4' ||
      ((type === '1' || each.symbol === symbol || (series && each.kind === 'series' && isSameSingle(each, series))) &&
        (securityType ?? SECURITY_TYPES[each.kind]) === SECURITY_TYPES[each.kind]),
  );
  if (found.length === 0)
    return session.send(
      DataMsgType.SecurityList,
      answerTo(context, message).int(DataTag.SecurityRequestResult, isServed ? Result.NoneFound : Result.Unsupported),
    );
  for (let first = 0; first < found.length; first += SECURITIES_PER_MESSAGE) {
    const part = found.slice(first, first + SECURITIES_PER_MESSAGE);
    const out = answerTo(context, message)
      .int(DataTag.SecurityRequestResult, Result.Valid)
      .int(DataTag.TotNoRelatedSym, found.length)
      .text(DataTag.LastFragment, first + part.length === found.length ? 'Y' : 'N')
      .int(Tag.NoRelatedSym, part.length);
    for (const each of part) writeInstrumentAndLegs(out, describe(each));
    session.send(DataMsgType.SecurityList, out);
  }
};

/** Answers a SecurityDefinitionRequest, which asks whether an equity, an option series or a strategy can be traded. */
export const securityDefinition: Handler = (context, client, message) => {
  const out = answerTo(context, message);
  const rejection = rejectionOf(() => {
    if (!/^[01]$/.test(message.text(DataTag.SecurityRequestType) ?? ''))
      throw new FieldRejection(
        'UNSUPPORTED',
        DataTag.SecurityRequestType,
        'must be 0 or 1. For a list, send a SecurityListRequest.',
      );
    rejectUnsupported(client, message);
    const { instrument } = readListed(context.exchange, message);
    writeInstrumentAndLegs(out.int(DataTag.SecurityResponseType, ResponseType.Accepted), describe(instrument));
  });
  if (rejection)
    out
      .int(DataTag.SecurityResponseType, ResponseType.Rejected)
      .text(Tag.Text, rejectText(context.dictionary, rejection, message));
  client.session.send(DataMsgType.SecurityDefinition, out);
};
