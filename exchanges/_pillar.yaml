# yaml-language-server: $schema=exchange.schema.json
# What the stock and the options markets of NYSE's Pillar gateway have in common.
version: FIX.4.2

session:
  resetSeqNumFlag: refuse
  pastGap: discard
  seqNumTooLow: reject
  origSendingTime: optional
  resendRejects: false
  silence: 1
  possResend: new
  clOrdIdsUniqueAmong: openOrders

defaults:
  selfTradePrevention:
    description: SelfTradeType(7928) for an order that gives none. T means no prevention.
    value: T
    values: [T, N, O, C, D]
  cancelOnDisconnect:
    description: 1 cancels Day orders at a disconnect, and 2 also those for an auction. A Logon can only raise it.
    value: 0
    values: [0, 1, 2]
  priorityUpdates:
    description: Whether each new slice of a reserve order is reported.
    value: 0
    values: [0, 1]
  clientId:
    description: With this, orders are kept from trading if their sessions have the same ClientID, whatever their MPIDs.
  mpids:
    description: The MPIDs that the session may use, with spaces between them. Without this, it may use any.
  dropCopy:
    description: What a drop copy session gets.
    value: all
    values: [all, fills]

style: { pendingChanges: true, doneForDay: true }

reports:
  also: [refilled]
  newOrderIdWithNewPriority: true

fields:
  OnBehalfOfCompID: { maxLength: 4, means: MPID=$OnBehalfOfCompID, example: ABCD }
  OnBehalfOfSubID: { maxLength: 4, forbids: &reserved ',;|@<>&''"' }
  SenderSubID: { maxLength: 32 }
  DeliverToCompID: { maxLength: 5 }
  HeartBtInt: { min: 1, max: 60 }
  TestReqID: { maxLength: 20 }
  Username: { maxLength: 16 }
  Password: { maxLength: 32 }
  NextExpectedMsgSeqNum: { type: int }
  SessionStatus: { tag: 1409, type: int, values: { 0: Active, 4: LogoutComplete, 5: InvalidUsernameOrPassword } }
  SessionRejectReason:
    values:
      0 1 2 3 4 5 6 7 8 9 10 11: {}
      13: TagAppearsMoreThanOnce
      14: TagOutOfOrder
      15: GroupFieldsOutOfOrder
      99: Other
  ClOrdID: { maxLength: 20, forbids: *reserved }
  OrigClOrdID: { maxLength: 20, forbids: *reserved }
  OrderID: { maxLength: 20 }
  Account: { maxLength: 16, forbids: *reserved }
  Symbol: { maxLength: 16 }
  SymbolSfx: { maxLength: 10, means: Symbol=$Symbol.$SymbolSfx }
  OrderQty: { maxLength: 9 }
  Price: { maxLength: 16 }
  Text: { maxLength: 100, forbids: *reserved }
  NoTradingSessions: { type: count, values: [1], means: nothing }
  SelfTradeType:
    tag: 7928
    type: char
    values:
      0: SessionDefault
      T: NoPrevention
      N: { name: CancelNewest, means: AIQModifier=CN }
      O: { name: CancelOldest, means: AIQModifier=CO }
      C: { name: CancelBoth, means: AIQModifier=CB }
      D: { name: CancelDecrement, means: AIQModifier=DC }
  SubIDIndicator: { tag: 20013, type: char, values: { 0: UseSubId, 1: IgnoreSubId } }
  IntroducingBadgeID: { tag: 9448, type: int, maxLength: 4, min: 0 }
  DealID: { tag: 9483 }
  LiquidityIndicator: { tag: 9730 }
  WorkingPrice: { tag: 20004, type: price }
  WorkingAwayFromDisplay: { tag: 20006, type: char, values: { 0: Same, 1: Different } }
  FlowIndicator: { tag: 20005, type: char, values: { 0: NotThrottled, 1: Throttled } }
  UnsolicitedAckType: { tag: 20007, type: char, values: { 2: ReserveReplenishment } }
  NanosecondSendingTime: { tag: 20009, decimals: 9 }
  NanosecondTransactTime: { tag: 20010, decimals: 9 }
  OrdStatus:
    values:
      0 1 2 3 4 5 6 8 E: {}
      M: { name: PendingModify, means: OrdStatus=E }
  ExecType:
    values:
      0 1 2 3 4 5 6 8 E: {}
      M: { name: PendingModify, means: ExecType=E }

header:
  requests:
    OnBehalfOfCompID: required
    OnBehalfOfSubID: optional
    SenderSubID: optional
  replies:
    SenderSubID: $compId
    TargetSubID: [$order.SenderSubID, $request.SenderSubID]
    DeliverToCompID: [$order.OnBehalfOfCompID, $request.OnBehalfOfCompID, $mpid]
    OnBehalfOfSubID: echo

requests:
  Logon:
    fields:
      RawDataLength: optional
      RawData: optional
      Username: required
      Password: required
    rules:
      username: { when: Username!=$compId, reject: Username(553) must be the same as SenderCompID(49). }
      cancelsAll: { when: cancelOnDisconnect=Y, set: session.cancelOnDisconnect=2 }
      raisesCancelOnDisconnect:
        when: RawData[1]>$session.cancelOnDisconnect
        set: session.cancelOnDisconnect=$RawData[1]
      choices:
        when: RawData=<any>
        set: session.priorityUpdates=$RawData[2]|session.selfTradePrevention=$RawData[3]
  Reject:
    fields: { NextExpectedMsgSeqNum: optional }
  Logout:
    fields: { SessionStatus: optional, NextExpectedMsgSeqNum: optional }

  NewOrderSingle:
    fields:
      ClOrdID: required
      Symbol: required
      Side: required
      OrderQty: required
      OrdType: required
      Price: optional
      TimeInForce: required
      NoTradingSessions: { required: true, group: { TradingSessionID: required } }
      Account: optional
      ExecInst: optional
      MinQty: optional
      MaxFloor: optional
      SelfTradeType: optional
      SubIDIndicator: optional
      RoutingInst: optional
      ExtendedExecInst: optional
      AttributedQuote: optional
      ProactiveIfLocked: optional
      CancelInsteadOfReprice: optional
      TransactTime: optional
      Text: optional
    rules:
      mpid: &mpid
        when: session.mpids=<any>|session.mpids!=$OnBehalfOfCompID
        reject: OnBehalfOfCompID(115) is not one of the session's MPIDs.
        field: OnBehalfOfCompID
      priceDecimals: { when: 'Price=<match \.\d{9}>', reject: Price(44) may have 8 decimals at most., field: Price }
      longText: { when: Text=<longer than 80>, reject: Text(58) may have 80 characters at most., field: Text }
      cancelNewest: { when: SelfTradeType=0 or <absent>|session.selfTradePrevention=N, means: AIQModifier=CN }
      cancelOldest: { when: SelfTradeType=0 or <absent>|session.selfTradePrevention=O, means: AIQModifier=CO }
      cancelBoth: { when: SelfTradeType=0 or <absent>|session.selfTradePrevention=C, means: AIQModifier=CB }
      decrement: { when: SelfTradeType=0 or <absent>|session.selfTradePrevention=D, means: AIQModifier=DC }
      # An order with no SubID does not match one that has a SubID, so it is given one that no client can send.
      noSubId: { when: SubIDIndicator!=1|session.clientId=<absent>, means: AIQSubID=@ }
      subId:
        when: OnBehalfOfSubID=<any>|SubIDIndicator!=1|session.clientId=<absent>
        means: AIQSubID=$OnBehalfOfSubID
      clientId: { when: session.clientId=<any>, means: AIQIdentifier=$session.clientId }
      beforeTheOpen: { when: phase=preOpen, means: WaitsForOpen=Y }
      finalBust: { means: BustIsFinal=Y }

  OrderCancelReplaceRequest:
    like: NewOrderSingle
    fields: { OrigClOrdID: required }
    rules:
      sameMpid: &sameMpid
        when: OrigClOrdID=<any>|OnBehalfOfCompID!=$order.OnBehalfOfCompID
        reject: OnBehalfOfCompID(115) must be that of the order.
        field: OnBehalfOfCompID
      sameMarketMaker:
        when: SenderSubID!=$order.SenderSubID
        reject: SenderSubID(50) must be that of the order.
        field: SenderSubID

  # Without OrigClOrdID, this is a bulk cancel.
  OrderCancelRequest:
    fields:
      ClOrdID: required
      OrigClOrdID: optional
      OrderID: optional
      Side: optional
      Symbol: optional
      SymbolSfx: optional
      TransactTime: optional
    inherits: [SymbolSfx]
    rules:
      mpid: *mpid
      sameMpid: *sameMpid
      bulk: { when: OrigClOrdID=<absent>, means: MsgType=q|MassCancelRequestType=7 }
      bulkSymbol: { when: OrigClOrdID=<absent>|Symbol=<any>, means: MassCancelRequestType=2 }
      bulkSide:
        when: OrigClOrdID=<absent>|Side!=1 or 2 or <absent>
        reject: Side(54) must be 1 or 2 in a bulk cancel.
        field: Side

replies:
  Logon:
    fields:
      ResetSeqNumFlag: null
      RawDataLength: 3
      RawData: $session.cancelOnDisconnect$session.priorityUpdates$session.selfTradePrevention
      NextExpectedMsgSeqNum: { required: true, value: $nextSeqNum }
      Username: { required: true, value: $compId }
      SessionStatus: 0
  Reject:
    fields:
      SessionRejectReason: [{ when: SessionRejectReason=16, value: 99 }, $SessionRejectReason]
      NextExpectedMsgSeqNum: { required: true, value: $nextSeqNum }
  Logout:
    fields:
      SessionStatus: [{ when: event=logoutAnswered, value: 0 }, { when: event=logonRefused, value: 5 }, 4]
      NextExpectedMsgSeqNum: { required: true, value: $nextSeqNum }

  ExecutionReport:
    fields:
      OrderID: [{ when: event=refilled, value: $execNumber }, $orderNumber, 0]
      ClOrdID: required
      OrigClOrdID: optional
      ExecID: { required: true, value: $execNumber }
      ExecRefID: [{ when: event=bust or correction, value: $execRefNumber }]
      ExecTransType: required
      OrderQty: required
      Price: optional
      LastShares: optional
      LastPx: optional
      CumQty: optional
      LeavesQty: [{ when: event=refilled, value: 0 }, $LeavesQty]
      TransactTime: optional
      NanosecondTransactTime: { required: true, value: $TransactTime }
      NanosecondSendingTime: { required: true, value: $sendingTime }
      FlowIndicator: { required: true, value: 0 }
      DealID: [{ when: event=fill or bust or correction, value: $tradeNumber }]
      LiquidityIndicator:
        - { when: event=refilled, value: 0 }
        - { when: event!=fill or bust or correction, value: <absent> }
        - { when: cross=opening, value: O }
        - { when: cross=closing, value: C }
        - { when: LastLiquidityInd=1, value: A }
        - R
      WorkingPrice: [{ when: event=new|order.OrdType=2|order.ExecInst!=M, value: $Price }]
      WorkingAwayFromDisplay: [{ when: event=new|order.OrdType=2|order.ExecInst!=M, value: 0 }]
      UnsolicitedAckType: [{ when: event=refilled, value: 2 }]
      OrdType: { required: true, value: [echo, 2] }
      TimeInForce: { required: true, value: [echo, 0] }
      NoTradingSessions: { required: true, value: 1, group: { TradingSessionID: { required: true, value: [echo, 2] } } }
      Account: echo
      ExecInst: echo
      MinQty: echo
      MaxFloor: echo
      SelfTradeType: echo
      SubIDIndicator: echo
      RoutingInst: echo
      ExtendedExecInst: echo
      AttributedQuote: echo
      ProactiveIfLocked: echo
      CancelInsteadOfReprice: echo
      ClientID: [{ when: event=new or replaced, value: $owner.clientId }]
      Text: optional
    rules:
      # This describes a new slice of a reserve order. The order itself has not changed.
      refill: { when: UnsolicitedAckType=2, means: nothing }

  OrderCancelReject:
    unless: [isCopy=Y|session.dropCopy=fills]
    fields:
      OrderID: { required: true, value: [$orderNumber, 0] }
      ClOrdID: required
      OrigClOrdID: [$request.OrigClOrdID, $OrigClOrdID]
      OrdStatus: { required: true, value: 8 }
      CxlRejResponseTo: { required: true, value: [$CxlRejResponseTo, 1] }
      Text: optional
      TransactTime: optional
      NanosecondTransactTime: { required: true, value: $TransactTime }
      NanosecondSendingTime: { required: true, value: $sendingTime }
    rules:
      statusOfRequest: { means: OrdStatus=<absent> }

  BulkCancelReject:
    type: 9
    like: OrderCancelReject
    for: OrderMassCancelReport
    when: event=massCancelRejected
    fields:
      OrderID: { required: true, value: [$request.OrderID, 0] }
    rules:
      bulk: { when: OrigClOrdID=<absent>, means: MsgType=r|MassCancelResponse=0|CxlRejResponseTo=<absent> }

# NYSE keeps its codes in a separate list. The words after each code are ours.
reasons:
  UNKNOWN_SYMBOL: { Text: 'R020: Unknown symbol' }
  INVALID_INSTRUMENT: { Text: 'R020: Unknown symbol' }
  CLOSED: { Text: 'R083: The market is closed' }
  HALTED: { Text: 'R079: The symbol is halted' }
  THROTTLED: { Text: 'R078: Too many messages' }
  DUPLICATE: { Text: 'R011: ClOrdID is in use' }
  anyReject KILL_SWITCH: { Text: 'R080: Order entry is blocked' }
  LIMIT: { Text: 'R080: Over a risk limit' }
  NOT_AUTHORIZED: { Text: 'R080: Not permitted' }
  cancelRejected TOO_LATE: { Text: 'R107: Too late to cancel' }
  cancelRejected UNKNOWN_ORDER: { Text: 'R107: Too late to cancel' }
  replaceRejected TOO_LATE: { Text: 'R263: Too late to replace' }
  replaceRejected UNKNOWN_ORDER: { Text: 'R263: Too late to replace' }
  cancelRejected PENDING: { Text: 'R109: A request is pending' }
  replaceRejected PENDING: { Text: 'R114: A request is pending' }
  longText: { Text: 'R999: Text is too long' }
  SenderSubID: { Text: 'R002: Bad SenderSubID' }
  TargetSubID: { Text: 'R005: Bad TargetSubID' }
  OnBehalfOfCompID: { Text: 'R006: Bad OnBehalfOfCompID' }
  DeliverToCompID: { Text: 'R008: Bad DeliverToCompID' }
  ExecInst: { Text: 'R012: Bad ExecInst' }
  OrderQty: { Text: 'R014: Bad OrderQty' }
  OrdType: { Text: 'R015: Bad OrdType' }
  Price: { Text: 'R016: Bad Price' }
  Side: { Text: 'R019: Bad Side' }
  Symbol: { Text: 'R020: Bad Symbol' }
  TimeInForce: { Text: 'R022: Bad TimeInForce' }
  MinQty: { Text: 'R029: Bad MinQty' }
  MaxFloor: { Text: 'R030: Bad MaxFloor' }
  TradingSessionID: { Text: 'R042: Bad TradingSessionID' }
  SelfTradeType: { Text: 'R054: Bad SelfTradeType' }
  RoutingInst: { Text: 'R057: Bad RoutingInst' }
  ExtendedExecInst: { Text: 'R059: Bad ExtendedExecInst' }
  massCancelRejected: { Text: 'R136: Bad bulk cancel' }
  UNSUPPORTED: { Text: 'R098: Instruction not offered' }
  EXCHANGE_RULE: { Text: 'R098: Instruction not offered' }
  anyReject: { Text: 'R999: Rejected' }
  doneForDay: { Text: 'R104: Done for Day' }
  USER: { Text: 'R099: UROUT' }
  MASS_CANCEL: { Text: 'R111: Bulk cancel' }
  IOC: { Text: 'R106: Balance of an IOC order' }
  NO_LIQUIDITY: { Text: 'R102: No market for the order' }
  AIQ: { Text: 'R133: Self-trade prevention' }
  COLLAR: { Text: 'R213: Outside the trading collar' }
  cancelled: { Text: 'R126: Cancelled by the exchange' }
  expired: { Text: 'R126: Cancelled by the exchange' }
