import type { Message } from '../fix/codec/message.js';
import type { Client } from './client.js';
import type { MarketPort } from './market-port.js';
import type { WireIds } from './ids.js';
import type { OrderContexts } from './order-contexts.js';
import type { ReportMaker } from './reports/report-maker.js';

/** The services that a request handler needs. */
export interface RequestContext {
  readonly market: MarketPort;
  readonly ids: WireIds;
  readonly reports: ReportMaker;
  readonly orderContexts: OrderContexts;
}

/** Processes one type of request. If the request is invalid, the handler sends the appropriate FIX reject. */
export type Handler = (context: RequestContext, client: Client, message: Message) => void;
