/** The tags of market data and reference data. */
export const DataTag = {
  MDReqID: 262,
  SubscriptionRequestType: 263,
  MarketDepth: 264,
  MDUpdateType: 265,
  AggregatedBook: 266,
  NoMDEntryTypes: 267,
  NoMDEntries: 268,
  MDEntryType: 269,
  MDEntryPx: 270,
  MDEntrySize: 271,
  MDEntryID: 278,
  MDUpdateAction: 279,
  MDEntryRefID: 280,
  MDReqRejReason: 281,
  DeleteReason: 285,
  SecurityReqID: 320,
  SecurityRequestType: 321,
  SecurityResponseID: 322,
  SecurityResponseType: 323,
  SecurityStatusReqID: 324,
  UnsolicitedIndicator: 325,
  SecurityTradingStatus: 326,
  TradSesReqID: 335,
  TradingSessionID: 336,
  TradSesStatus: 340,
  TotNoRelatedSym: 393,
  SecurityListRequestType: 559,
  SecurityRequestResult: 560,
  TradSesStatusRejReason: 567,
  LastFragment: 893,
} as const;

export const DataMsgType = {
  MarketDataRequest: 'V',
  Snapshot: 'W',
  Increment: 'X',
  MarketDataRequestReject: 'Y',
  SecurityDefinitionRequest: 'c',
  SecurityDefinition: 'd',
  SecurityStatusRequest: 'e',
  SecurityStatus: 'f',
  TradingSessionStatusRequest: 'g',
  TradingSessionStatus: 'h',
  SecurityListRequest: 'x',
  SecurityList: 'y',
} as const;

export const SubscriptionRequestType = { Snapshot: '0', Subscribe: '1', Unsubscribe: '2' } as const;

/** The most book subscriptions that one session may have. The same limit applies separately to status subscriptions. */
export const MAX_SUBSCRIPTIONS = 10_000;

/** The TradingSessionID(336) of the venue's only trading session. */
export const TRADING_SESSION_ID = 'DAY';
