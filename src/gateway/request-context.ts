import type { Message } from '../fix/codec/message.js';
import type { Client } from './client.js';
import type { WireIds } from './ids.js';
import type { MarketPort } from './market-port.js';
import type { OrderContexts } from './order-contexts.js';
import type { ReportMaker } from './reports/report-maker.js';

/** The services that a request handler needs. */
export interface RequestContext {
  readonly market: MarketPort;
  readonly ids: WireIds;
  readonly reports: ReportMaker;
  readonly orderContexts: OrderContexts;
  /** Keyed by CompID. */
  readonly clients: ReadonlyMap<string, Client>;
  /** Tells the operator why an exchange's session had a request rejected or ignored, which its own codes may not show. */
  readonly explain: (client: Client, request: Message, outcome: 'Rejected' | 'Ignored', why: string) => void;
}

/** Processes one type of request. If the request is invalid, the handler sends the appropriate FIX reject. */
export type Handler = (context: RequestContext, client: Client, message: Message) => void;
