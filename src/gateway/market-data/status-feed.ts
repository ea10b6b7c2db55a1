import type { Message } from '../../fix/codec/message.js';
import { reverseRoute } from '../../fix/codec/route.js';
import { Draft } from '../../fix/dialect/draft.js';
import { DAY_SESSION } from '../../fix/dialect/fix50sp2.js';
import { MsgType, Tag } from '../../fix/tags.js';
import type { MarketEvent } from '../../market/model/events.js';
import { rejectionOf } from '../../market/model/rejection.js';
import type { Client } from '../client.js';
import { TRADING_SESSION_ID } from '../codes.js';
import { copyInstrument } from '../instrument-as-sent.js';
import { BusinessRejectReason, sendBusinessReject } from '../messages/business-reject.js';
import { addInstrumentAndLegs } from '../messages/instrument.js';
import { rejectUnsupported } from '../read/unsupported.js';
import { fixRejection, rejectText } from '../rejections.js';
import type { RequestContext } from '../request-context.js';
import { readListed } from './listed.js';
import { MAX_SUBSCRIPTIONS, SubscriptionRequestType } from './subscriptions.js';

const TradingStatus = { Halted: 2, Ready: 17, NotAvailable: 18, Unknown: 20 } as const;
const SessionStatus = { Open: 2, Closed: 3, Rejected: 6 } as const;
const RejectReason = { UnknownSession: 1, Other: 99 } as const;

interface Subscription {
  readonly statusNow: () => number;
  readonly send: (status: number, isUnsolicited: boolean) => void;
  last: number;
}

/** Serves SecurityStatusRequests and TradingSessionStatusRequests, and sends status changes to subscribers. */
export class StatusFeed {
  /** Each client's subscriptions, keyed by MsgType and request ID. */
  private readonly byClient = new Map<Client, Map<string, Subscription>>();

  constructor(private readonly context: RequestContext) {}

  security(client: Client, message: Message): void {
    const { market } = this.context;
    const id = message.text(Tag.SecurityStatusReqID);
    const route = reverseRoute(message);
    const heading = (): Draft => new Draft(MsgType.SecurityStatus, route).add(Tag.SecurityStatusReqID, id);
    const rejection = rejectionOf(() => {
      rejectUnsupported(client, message);
      const { instrument, asSent } = readListed(market, message);
      const statusNow = (): number => {
        const { isOpen, haltedSymbols } = market.queries;
        return haltedSymbols.includes(instrument.symbol)
          ? TradingStatus.Halted
          : isOpen
            ? TradingStatus.Ready
            : TradingStatus.NotAvailable;
      };
      this.serve(client, message, id, statusNow, (status, isUnsolicited) => {
        const out = addInstrumentAndLegs(heading(), asSent).add(Tag.UnsolicitedIndicator, isUnsolicited ? 'Y' : 'N');
        client.send(out.add(Tag.SecurityTradingStatus, status).addTime(Tag.TransactTime, market.now));
      });
    });
    if (!rejection) return;
    const out = addInstrumentAndLegs(heading(), copyInstrument(message)).add(
      Tag.SecurityTradingStatus,
      TradingStatus.Unknown,
    );
    client.send(out.add(Tag.Text, rejectText(rejection, message)));
  }

  tradingSession(client: Client, message: Message): void {
    const id = message.text(Tag.TradSesReqID);
    const route = reverseRoute(message);
    const sessionId = message.text(Tag.TradingSessionID) ?? TRADING_SESSION_ID;
    const heading = (): Draft =>
      new Draft(MsgType.TradingSessionStatus, route).add(Tag.TradSesReqID, id).add(Tag.TradingSessionID, sessionId);
    const isKnown = sessionId === TRADING_SESSION_ID || sessionId === DAY_SESSION;
    const rejection = isKnown
      ? rejectionOf(() => rejectUnsupported(client, message))
      : fixRejection('unknownTradingSession', { session: TRADING_SESSION_ID });
    if (rejection) {
      const out = heading()
        .add(Tag.TradSesStatus, SessionStatus.Rejected)
        .add(Tag.TradSesStatusRejReason, isKnown ? RejectReason.Other : RejectReason.UnknownSession);
      return client.send(out.add(Tag.Text, rejectText(rejection, message)));
    }
    const statusNow = (): number => (this.context.market.queries.isOpen ? SessionStatus.Open : SessionStatus.Closed);
    this.serve(client, message, id, statusNow, (status, isUnsolicited) => {
      const out = heading().add(Tag.UnsolicitedIndicator, isUnsolicited ? 'Y' : 'N');
      client.send(out.add(Tag.TradSesStatus, status));
    });
  }

  forget(client: Client): void {
    this.byClient.delete(client);
  }

  publish(events: readonly MarketEvent[]): void {
    if (this.byClient.size === 0 || !events.some(({ kind }) => /^(opened|closed|halted|resumed)$/.test(kind))) return;
    for (const own of this.byClient.values()) {
      for (const each of own.values()) {
        const status = each.statusNow();
        if (status !== each.last) each.send((each.last = status), true);
      }
    }
  }

  private serve(
    client: Client,
    message: Message,
    id: string | undefined,
    statusNow: () => number,
    send: Subscription['send'],
  ): void {
    const kind = message.text(Tag.SubscriptionRequestType);
    const key = `${message.msgType} ${id ?? ''}`;
    const own = this.byClient.get(client) ?? new Map<string, Subscription>();
    if (kind === SubscriptionRequestType.Unsubscribe) return void own.delete(key);
    if (kind === SubscriptionRequestType.Subscribe) {
      if (own.size >= MAX_SUBSCRIPTIONS && !own.has(key)) {
        const text = rejectText(fixRejection('tooManyStatusSubscriptions', { most: MAX_SUBSCRIPTIONS }), message);
        return sendBusinessReject(client, message, BusinessRejectReason.ApplicationNotAvailable, text);
      }
      this.byClient.set(client, own.set(key, { statusNow, send, last: statusNow() }));
    }
    send(statusNow(), false);
  }
}
