import type {
  AlertShape,
  AuctionDetailShape,
  AuctionShape,
  BookShape,
  DayShape,
  FaultsShape,
  HistoryShape,
  HouseShape,
  ListingShape,
  MessageDetailShape,
  MessagesShape,
  OrderShape,
  PriceControlsShape,
  PrintShape,
  RefusalShape,
  ReplayShape,
  SessionShape,
  StatementShape,
  StrategyShape,
  StyleOptionShape,
  TradeShape,
  VenueShape,
} from './shapes.js';
import type {
  CertificationShape,
  LogShape,
  ScriptResultShape,
  TranscriptShape,
  WorkbenchShape,
} from './tool-shapes.js';

type StyleShape = Record<string, string | boolean>;

interface ClockShape {
  readonly clock: 'real' | 'manual';
  readonly now: string;
}

/**
 * What each JSON route answers with. The build turns this into the response schemas of the OpenAPI document. A key is
 * a method and a path, or a path alone for all of its methods. A `*` stands for each action under a path.
 */
export interface Answers {
  '/api/venue': VenueShape;
  '/api/health': { readonly status: 'ready' };
  '/api/reset': { readonly status: 'ready' };
  '/api/clock': ClockShape;
  '/api/clock/advance': ClockShape;
  '/api/instruments': ListingShape[];
  '/api/books/:symbol': BookShape;
  '/api/books/:symbol/prints': PrintShape[];
  '/api/strategies': StrategyShape[];
  '/api/away/:symbol': { readonly bid: string | null; readonly ask: string | null };
  '/api/bands/:symbol': PriceControlsShape;
  '/api/short-sale-test/:symbol': PriceControlsShape;
  '/api/day': DayShape;
  '/api/day/*': DayShape;
  '/api/symbols/:symbol/*': DayShape;
  'GET /api/orders': OrderShape[];
  'POST /api/orders': OrderShape;
  '/api/orders/:id': HistoryShape;
  '/api/orders/:id/*': HistoryShape;
  'GET /api/sessions': SessionShape[];
  'POST /api/sessions': SessionShape;
  '/api/sessions/:compId/style': StyleShape;
  '/api/sessions/:compId/faults': FaultsShape;
  '/api/sessions/:compId/kill-switch': { readonly compId: string; readonly killSwitch: boolean };
  '/api/sessions/:compId/*': SessionShape;
  '/api/exchanges': string[];
  '/api/refusals': RefusalShape[];
  '/api/styles': StyleOptionShape[];
  '/api/trades': TradeShape[];
  '/api/trades/:id/*': TradeShape;
  '/api/alerts': AlertShape[];
  '/api/statements/:member': StatementShape;
  '/api/auctions': AuctionShape[];
  '/api/auctions/:id': AuctionDetailShape;
  '/api/house': HouseShape;
  '/api/replay': ReplayShape | null;
  '/api/messages': MessagesShape;
  '/api/messages/:id': MessageDetailShape;
  '/api/certification': CertificationShape;
  '/api/certification/messages': TranscriptShape[];
  '/api/certification/*': CertificationShape;
  '/api/workbench': WorkbenchShape;
  '/api/workbench/log': LogShape;
  '/api/workbench/script': ScriptResultShape[];
  '/api/workbench/demo': ScriptResultShape[];
  '/api/workbench/*': WorkbenchShape;
}
