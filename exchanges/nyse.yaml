# yaml-language-server: $schema=exchange.schema.json
# Our reading of a public document. NYSE has not endorsed it.
extends: _pillar
name: NYSE
specification: NYSE Pillar Gateway FIX Protocol Specification 5.15
compId: XNYS
trades: [equities]

session:
  cancelOnDisconnect:
    - session.cancelOnDisconnect=2
    - session.cancelOnDisconnect=1|order.TimeInForce!=2 or 7

reports:
  never: [correction, restated, suspended, stopped, status]
  also: [prevented, refilled]

fields:
  TargetSubID: { maxLength: 32 }
  Side:
    values:
      1 2 5 6: {}
      8 9 A: &otherMarket { reject: NYSE does not take this value }
  OrdType:
    values:
      1 2 P: {}
      # The venue has no other market to take an inside price from, so this is a plain limit order.
      7: { name: InsideLimit, means: OrdType=2 }
      9: { name: AutoMatchLimit, <<: *otherMarket }
  TimeInForce:
    values:
      0 2 3 7: {}
      1 4 5 6: *otherMarket
  ExecInst:
    type: char
    values:
      f: IntermarketSweep
      M: { name: MidpointLiquidity, means: OrdType=P|ExecInst=M }
      N: { name: NonDisplayed, means: MaxFloor=0 }
      y: { name: TradeAtSweep, unsupported: trade-at sweep orders }
      L: { name: LastSalePeg, unsupported: pegs to the last sale }
      d B E F G R P: *otherMarket
  TradingSessionID:
    type: char
    means: nothing
    example: 2
    values:
      1: { name: Early, unsupported: the early trading session }
      2: Core
      3: { name: Late, <<: *otherMarket }
      4: EarlyAndCore
      5: CoreAndLate
      6: EarlyCoreAndLate
  OrderCapacity:
    example: A
    values:
      A P R: {}
      Q: { name: ErrorAccount, <<: *otherMarket }
  MinQty: { maxLength: 5 }
  MaxFloor: { maxLength: 5 }
  LocateBroker: { tag: 5700, maxLength: 4 }
  RoutingInst:
    tag: 9303
    type: char
    values:
      N: NonRoutable
      R: Routable
      8: { name: MinimumFill, unsupported: a minimum size for each fill }
      A: { name: RouteToAts, unsupported: routing to other markets }
      E: { name: RouteToAlgo, unsupported: routing to an algorithm }
      D S 1 2 3: *otherMarket
  OffsetPrice: { tag: 9403, type: price }
  ExtendedExecInst:
    tag: 9416
    type: char
    values:
      A: { name: AddLiquidityOnly, means: ExecInst=6 }
      2: NoRouteToIoi
      4: { name: RetailType1, unsupported: the retail programme }
      7: { name: RetailProvider, unsupported: the retail programme }
      8: { name: ImbalanceOffset, unsupported: imbalance offset orders }
      I: { name: IssuerDirectOffering, unsupported: direct offerings }
      5 L M C 9 D: *otherMarket
  AttributedQuote: { tag: 20001, type: char, values: { 0: NotAttributed, 1 2 3: *otherMarket } }
  ProactiveIfLocked:
    tag: 20002
    type: char
    values:
      0: No
      1: { name: RouteIfLocked, unsupported: routing to other markets }
      2: { name: TradeIfLocked, unsupported: a hidden order that takes liquidity when it is locked }
  CancelInsteadOfReprice: { tag: 20003, type: char, values: { 0: Default, 3: Cancel, 1: *otherMarket } }
  SettlmntTyp: &notOnNyse { reject: NYSE does not take this field }
  ClientID: *notOnNyse
  IntroducingBadgeID: *notOnNyse
  SpecialOrdType: { tag: 9202, type: char, <<: *notOnNyse }
  ParentFirmClOrdID: { tag: 9451, <<: *notOnNyse }
  ParentFirmMPID: { tag: 9453, <<: *notOnNyse }
  InterestType: { tag: 9478, type: char, <<: *notOnNyse }
  RouteToBroker: { tag: 20011, type: char, <<: *notOnNyse }
  BrokerOMSID: { tag: 20012, <<: *notOnNyse }
  ExpireTime: &algorithm { unsupported: routing to an algorithm }
  EffectiveTime: *algorithm
  ParticipationRate: { type: price, <<: *algorithm }
  TargetStrategy: { tag: 20046, <<: *algorithm }
  Rule10b18: { tag: 20047, type: char, <<: *algorithm }
  AuctionEligible: { tag: 20048, type: char, <<: *algorithm }
  MinParticipationRate: { tag: 20049, type: price, <<: *algorithm }
  MaxParticipationRate: { tag: 20050, type: price, <<: *algorithm }
  WouldPrice: { tag: 20051, type: price, <<: *algorithm }
  RoutingStrategy: { tag: 20052, type: int, unsupported: routing strategies }
  ParticipantType: { tag: 20008, type: char, values: { 1: Customer, 4: SupplementalLiquidityProvider } }
  OrdStatus: { values: { C: BillableCancel } }
  ExecType: { values: { C: BillableCancel } }

header:
  requests: { TargetSubID: optional, DeliverToCompID: optional }
  replies: { OnBehalfOfCompID: $order.DeliverToCompID }

requests:
  Logon:
    rules:
      rawData:
        when: RawData=<any>|RawData!=<match ^[012][01][TNOCD]$>
        reject: RawData(96) must have three characters, as in 10N.

  NewOrderSingle:
    fields:
      OrderCapacity: required
      SymbolSfx: optional
      LocateReqd: optional
      LocateBroker: optional
      OffsetPrice: optional
      SettlmntTyp: optional
      ClientID: optional
      SpecialOrdType: optional
      IntroducingBadgeID: optional
      ParentFirmClOrdID: optional
      ParentFirmMPID: optional
      InterestType: optional
      RouteToBroker: optional
      BrokerOMSID: optional
      ExpireTime: optional
      EffectiveTime: optional
      ParticipationRate: optional
      TargetStrategy: optional
      Rule10b18: optional
      AuctionEligible: optional
      MinParticipationRate: optional
      MaxParticipationRate: optional
      WouldPrice: optional
      RoutingStrategy: optional
    rules:
      retail: { when: TargetSubID!=<absent> or RET, reject: TargetSubID(57) can only be RET., field: TargetSubID }
      locate: { when: Side=5 or 6|LocateReqd!=N, reject: A short sale needs LocateReqd(114)=N., field: LocateReqd }
      mostShares:
        when: OrderQty>5000000|TimeInForce!=2 or 7
        reject: OrderQty(38) may be 5,000,000 at most.
        field: OrderQty
      mostSharesInAuction:
        when: OrderQty>25000000
        reject: OrderQty(38) may be 25,000,000 at most in an auction.
        field: OrderQty
      highestPrice: { when: Price>999999.999, reject: 'Price(44) may be 999,999.999 at most.', field: Price }
      smallReserve: { when: MaxFloor<100, reject: MaxFloor(111) must be at least a round lot of 100., field: MaxFloor }
      offset: { when: OffsetPrice!=<absent> or 0, unsupported: the retail programme, field: OffsetPrice }

  OrderCancelReplaceRequest:
    rules:
      newMarking: { when: Side!=$order.Side, means: RemarkKeepsPriority=Y }

  OrderCancelRequest:
    fields: { RouteToBroker: optional }
    rules:
      side: { when: OrigClOrdID=<any>|Side=<absent>, reject: Side(54) is required to cancel one order., field: Side }
      symbol:
        when: OrigClOrdID=<any>|Symbol=<absent>
        reject: Symbol(55) is required to cancel one order.
        field: Symbol
      bulkCode:
        when: OrigClOrdID=<absent>|OrderID!=1 or 2 or 3 or 4 or 5 or 7 or 8 or 9 or 10 or 11 or 12
        reject: A cancel needs OrigClOrdID(41), or a bulk cancel code from 1 to 12, except 6, in OrderID(37).
      wholeMpid: { when: OrigClOrdID=<absent>|OrderID=4 or 5 or 7 or 8 or 9, means: MassCancelScope=mpid }
      # Code 12 is for directed orders, which the venue never accepts.
      noOrders: { when: OrigClOrdID=<absent>|OrderID=10 or 11 or 12, means: MassCancelScope=none }
      block: { when: OrigClOrdID=<absent>|OrderID=9 or 10, means: BlockMPID=Y }
      unblock: { when: OrigClOrdID=<absent>|OrderID=11, means: BlockMPID=N }
      onlyDay: { when: OrderID=1 or 5 or 8 or 9, spare: order.TimeInForce!=0 }
      dayAndOpening: { when: OrderID=3 or 4, spare: order.TimeInForce!=0 or 2 }
      onlyAuctions: { when: OrderID=7, spare: order.TimeInForce!=2 or 7 }
      oneMarketMaker: { when: SenderSubID=<any>, spare: order.SenderSubID!=$SenderSubID }

replies:
  ExecutionReport:
    unless:
      - isCopy=Y|session.dropCopy=fills|event!=fill
      - event=refilled|owner.priorityUpdates=0
      # Only "cancel both" and "decrement" have a billable cancel. A cancel follows it only if shares are left.
      - event=prevented|preventedBy!=CB or DC
      - event=cancelled|preventedBy=CB or DC|leftAfterPrevention=0
      - event=decremented|preventedBy=DC
    fields:
      ExecType:
        required: true
        value:
          - { when: event=prevented, value: C }
          - { when: event=refilled, value: 0 }
          - { when: event=expired, value: 4 }
          - { when: event=decremented, value: 5 }
          - { when: event=replaced|OrdStatus=4, value: 4 }
          - { when: event=pendingReplace|keptPriority=Y, value: M }
          - $ExecType
      OrdStatus:
        required: true
        value:
          - { when: event=prevented, value: C }
          - { when: event=refilled, value: 0 }
          - { when: event=pendingReplace|keptPriority=Y, value: M }
          - { when: event!=new|OrdStatus=C, value: 4 }
          - $OrdStatus
      LeavesQty: [{ when: event=prevented, value: $leftAfterPrevention }, $LeavesQty]
      Symbol: { required: true, value: [echo, $Symbol] }
      SymbolSfx: echo
      Side: { required: true, value: [echo, $Side] }
      OrderCapacity: { required: true, value: [echo, A] }
      LocateReqd: echo
      LocateBroker: echo
      OffsetPrice: echo
      LastMkt: [{ when: event=fill or bust, value: XNYS }]
      ParticipantType: [{ when: event!=fill, value: <absent> }, { when: order.SenderSubID=<any>, value: 4 }, 1]
    rules:
      # A billable cancel is no fill. It takes away the shares that would have traded.
      billable: { when: ExecType=C, means: LastShares=0|LastPx=0 }
      billableEnds: { when: ExecType=C|LeavesQty=0, means: ExecType=4|OrdStatus=4 }
      billableReduces:
        when: ExecType=C|LeavesQty>0
        means: ExecType=D|ExecRestatementReason=5|OrdStatus=0|OrderQty=$cumPlusLeavesQty
      billableAfterFill: { when: ExecType=C|LeavesQty>0|CumQty>0, means: OrdStatus=1 }

reasons:
  LocateReqd: { Text: 'R098: LocateReqd must be N' }
