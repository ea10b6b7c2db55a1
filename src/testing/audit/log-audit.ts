import { valueOf } from '../../fix/codec/pairs.js';
import { SESSION_MSG_TYPES, Tag } from '../../fix/tags.js';
import type { Direction, Entry } from '../logs/entry.js';
import { describePlace } from '../logs/place.js';
import type { LoggedSession } from '../logs/session.js';
import type { LogPart } from '../logs/survey.js';
import type { Coverage } from './coverage.js';
import type { ExchangeChecks } from './exchange-checks.js';
import type { Finding, Flag, Seen } from './findings.js';
import { dictionaryFault, framingFault, hasFrame } from './message-checks.js';
import { OrderModel, type LogTraits } from './order-model.js';
import { Stream } from './stream.js';

/**
 * The findings of one part of a log, in the order logged. Each message is also shown to `coverage`. Unlike the live
 * stream that Auditor checks, a log may lack messages that were sent, and no party is blamed for those.
 */
export function auditPart(name: string, part: LogPart, coverage: Coverage, exchange?: ExchangeChecks): Finding[] {
  const places = new Map(part.own.map(({ index, place }) => [index, place]));
  const found: { index: number; finding: Finding }[] = [];
  const flag: Flag = ({ place, sender }, rule, text, party = sender) => {
    const index = Number(place);
    const own = places.get(index);
    if (own) found.push({ index, finding: { place: `${name}:${describePlace(own)}`, rule, party, text } });
  };
  for (const session of part.sessions) {
    // This tells the two sides apart before their Logons are checked.
    if (exchange) session.entries.some((entry) => exchange.senderOf(entry));
    const discarded = checkProtocol(session, flag, coverage, exchange);
    const mayLackRequests = session.isOneDirection || part.isIncomplete;
    checkOrders(session, { version: session.version, mayLackRequests, exchange }, discarded, flag);
  }
  return found.sort((a, b) => a.index - b.index).map(({ finding }) => finding);
}

/** The place is the entry's index, because one line may hold many messages. */
function seenOf({ index, pairs, sender, target, msgType }: Entry): Seen {
  return { place: String(index), pairs, sender, target, msgType };
}

/** Returns the places of the messages that the exchange discarded, and that were never resent. */
function checkProtocol(session: LoggedSession, flag: Flag, coverage: Coverage, exchange?: ExchangeChecks): Set<string> {
  const { version, isOneDirection, isFiltered } = session;
  const late = new WeakSet<Seen>();
  const streamOf = (direction: Direction): Stream =>
    new Stream(
      (message, rule, text, party) => {
        const blamesReceiver = party !== undefined;
        const isAnswerUnlogged =
          blamesReceiver &&
          (isOneDirection || ((rule === 'testRequest' || rule === 'logout') && isFiltered[direction]));
        const isLoggedLate = !blamesReceiver && rule === 'sequence' && late.has(message);
        if (!isAnswerUnlogged && !isLoggedLate) flag(message, rule, text, party);
      },
      () => undefined,
      exchange,
    );
  const streams = [streamOf(0), streamOf(1)] as const;
  [streams[0].peer, streams[1].peer] = [streams[1], streams[0]];

  for (const entry of session.entries) {
    const message = seenOf(entry);
    const stream = streams[entry.direction];
    const { pairs } = exchange?.inStandardFix(message) ?? message;
    if (pairs.length > 0) coverage.see(pairs, version, message.pairs);
    if (entry.followsUnreadable) for (const each of streams) each.assumeAnswered();
    if (entry.restarts) stream.restart();
    if (entry.condition === 'garbled') flag(message, 'framing', framingFault(message.pairs) ?? '');
    if (entry.condition !== 'sound') continue;
    const fault =
      hasFrame(message.pairs) &&
      (exchange ? exchange.dictionaryFault(message, entry.wire) : dictionaryFault(entry.wire));
    if (fault) flag(message, 'dictionary', fault);
    if (entry.isLate) late.add(message);
    for (const [from, to] of entry.excusedGaps ?? []) stream.excuseGap(from, to);
    stream.see(message);
  }
  for (const stream of streams) stream.restart();
  return new Set(streams.flatMap(({ discarded }) => [...discarded]));
}

function checkOrders(session: LoggedSession, traits: LogTraits, discarded: ReadonlySet<string>, flag: Flag): void {
  const models = new Map<string, OrderModel>();
  for (const entry of session.inClientOrder()) {
    if (entry.followsLoss) for (const model of models.values()) model.doubtAll();
    if (SESSION_MSG_TYPES.includes(entry.msgType) || discarded.has(String(entry.index))) continue;
    const message = traits.exchange?.inStandardFix(seenOf(entry)) ?? seenOf(entry);
    const client = OrderModel.clientOf(message);
    const model = models.get(client) ?? new OrderModel(flag, traits);
    models.set(client, model);
    if (entry.condition === 'sound') model.see(message);
    else {
      const clOrdIds = [Tag.ClOrdID, Tag.OrigClOrdID].flatMap((tag) => valueOf(message.pairs, tag) ?? []);
      if (clOrdIds.length === 0) model.doubtAll();
      for (const clOrdId of clOrdIds) model.doubt(clOrdId);
    }
  }
}
