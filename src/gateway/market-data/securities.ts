import type { Message } from '../../fix/codec/message.js';
import { reverseRoute } from '../../fix/codec/route.js';
import { Draft } from '../../fix/dialect/draft.js';
import { MsgType, Tag } from '../../fix/tags.js';
import { isSameSingle, parseOsi, type Instrument } from '../../market/model/instrument.js';
import { rejectionOf } from '../../market/model/rejection.js';
import type { Client } from '../client.js';
import { describeSingle, describeStrategy, type InstrumentAsSent } from '../instrument-as-sent.js';
import { addInstrumentAndLegs } from '../messages/instrument.js';
import { rejectUnsupported } from '../read/unsupported.js';
import { fixRejection, rejectText } from '../rejections.js';
import type { RequestContext, Handler } from '../request-context.js';
import { readListed } from './listed.js';
import { SubscriptionRequestType } from './subscriptions.js';

const SECURITIES_PER_MESSAGE = 100;
const SECURITY_TYPES = { equity: 'CS', series: 'OPT', strategy: 'MLEG' };
const Result = { Valid: 0, Unsupported: 1, NoneFound: 2 } as const;
const ResponseType = { Accepted: 1, Rejected: 5 } as const;

function answerTo({ ids }: RequestContext, request: Message, msgType: string): Draft {
  return new Draft(msgType, reverseRoute(request))
    .add(Tag.SecurityReqID, request.text(Tag.SecurityReqID))
    .add(Tag.SecurityResponseID, ids.nextReport());
}

function describe(instrument: Instrument): InstrumentAsSent {
  return instrument.kind === 'strategy' ? describeStrategy(instrument) : describeSingle(instrument);
}

/** Throws a Rejection for an unsupported instruction, or for a subscription. */
function checkRequest(client: Client, message: Message): void {
  const { Snapshot } = SubscriptionRequestType;
  if ((message.text(Tag.SubscriptionRequestType) ?? Snapshot) !== Snapshot) throw fixRejection('snapshotOnly');
  rejectUnsupported(client, message);
}

/** Answers a SecurityListRequest by symbol (an underlying or an OSI symbol), by SecurityType, or for all securities. */
export const securityList: Handler = (context, client, message) => {
  const type = message.text(Tag.SecurityListRequestType);
  const [symbol, securityType] = [message.text(Tag.Symbol), message.text(Tag.SecurityType)];
  const series = parseOsi(symbol ?? '');
  const isServed =
    (type === '4' || (type === '0' && symbol !== undefined) || (type === '1' && securityType !== undefined)) &&
    !rejectionOf(() => checkRequest(client, message));
  const found = (isServed ? context.market.queries.listed() : []).filter(
    (each) =>
      type === '4' ||
      ((type === '1' || each.symbol === symbol || (series && each.kind === 'series' && isSameSingle(each, series))) &&
        (securityType ?? SECURITY_TYPES[each.kind]) === SECURITY_TYPES[each.kind]),
  );
  if (found.length === 0)
    return client.send(
      answerTo(context, message, MsgType.SecurityList).add(
        Tag.SecurityRequestResult,
        isServed ? Result.NoneFound : Result.Unsupported,
      ),
    );
  for (let first = 0; first < found.length; first += SECURITIES_PER_MESSAGE) {
    const part = found.slice(first, first + SECURITIES_PER_MESSAGE);
    const out = answerTo(context, message, MsgType.SecurityList)
      .add(Tag.SecurityRequestResult, Result.Valid)
      .add(Tag.TotNoRelatedSym, found.length)
      .add(Tag.LastFragment, first + part.length === found.length ? 'Y' : 'N')
      .add(Tag.NoRelatedSym, part.length);
    for (const each of part) addInstrumentAndLegs(out, describe(each));
    client.send(out);
  }
};

/** Answers a SecurityDefinitionRequest, which asks whether an equity, an option series or a strategy can be traded. */
export const securityDefinition: Handler = (context, client, message) => {
  const out = answerTo(context, message, MsgType.SecurityDefinition);
  const rejection = rejectionOf(() => {
    if (!/^[01]$/.test(message.text(Tag.SecurityRequestType) ?? '')) throw fixRejection('unsupportedDefinitionRequest');
    checkRequest(client, message);
    const { instrument } = readListed(context.market, message);
    addInstrumentAndLegs(out.add(Tag.SecurityResponseType, ResponseType.Accepted), describe(instrument));
  });
  if (rejection) out.add(Tag.SecurityResponseType, ResponseType.Rejected).add(Tag.Text, rejectText(rejection, message));
  client.send(out);
};
