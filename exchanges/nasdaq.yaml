# yaml-language-server: $schema=exchange.schema.json
# Our reading of a public document. Nasdaq has not endorsed it.
name: Nasdaq
specification: INET FIX Interface Specification 4.2, revision 2.24 of 13 March 2026
version: FIX.4.2
compId: INET
trades: [equities]

session:
  unknownTags: ignore
  unlistedValues: rejectRequest
  resetSeqNumFlag: ignore
  duplicateClOrdId: ignore

defaults:
  selfTradePrevention:
    description: What happens when two orders of one MPID would trade with each other. No tag asks for this.
    value: none
    values: [none, cancelNewest, cancelOldest, cancelBoth, decrement]

reports:
  never: [correction, restated, suspended, stopped, status]

fields:
  SenderSubID: { maxLength: 32 }
  ClOrdID: { maxLength: 64 }
  Account: { maxLength: 32 }
  HandlInst: { values: [1] }
  Side: { values: [1, 2, 5, 6] }
  OrdType: { values: [1, 2, P] }
  ClientID: { means: MPID=$ClientID, example: ABCD }
  TimeInForce:
    values:
      0: Day
      # The venue has one trading session, so an order for extended hours lasts as long as a Day order.
      1 5 A: { name: ExtendedHours, means: TimeInForce=0 }
      2: OnOpen
      3: ImmediateOrCancel
      6: GoodTillTime
      7: OnClose
      E: { name: ExtendedTradingClose, unsupported: the Extended Trading Close }
  ExecInst:
    values:
      M: MidpointPeg
      P: MarketPeg
      R: PrimaryPeg
      N: { name: NoPeg, means: nothing }
      f: IntermarketSweep
      b: { name: NoTradeNow, means: nothing }
      B: { name: TradeNow, unsupported: Trade Now }
      Q: { name: QuotingPeg, unsupported: Market-Maker pegs }
      I: { name: InavPeg, unsupported: pegs to an intraday net asset value }
  ExecBroker:
    values:
      INET: NoRouting
      DOTA DOTD DOTI DOTM DOTZ TFTY QTFY MOPP MOPB STGY SCAN ESCN SKIP SKNY SAVE QSAV LIST:
        { unsupported: routing to other markets }
      SOLV QSLV CART SCAR QCST QDRK RFTY QRTY MIDP: { unsupported: routing to other markets }
      ISAM ISPA ISBX ISCB ISCX ISCN ISNY ISBZ ISBY ISNA ISNX ISPX ISIX ISLT ISMX ISMI IS24:
        { unsupported: orders that are directed to another market }
  DisplayInst:
    tag: 9140
    type: char
    values:
      Y: Anonymous
      A: Attributable
      N: { name: NonDisplay, means: MaxFloor=0 }
      P: { name: PostOnly, means: ExecInst=6 }
      L: { name: PostOnlyAttributable, means: ExecInst=6 }
      M: { name: MidpointPeg, means: OrdType=P|ExecInst=M|NeedsPegPrice=Y }
      W: { name: MidpointPostOnly, means: OrdType=P|ExecInst=M 6|NeedsPegPrice=Y }
      I: { name: ImbalanceOnly, unsupported: imbalance-only orders }
      O: { name: RetailType1, unsupported: the retail programme }
      T: { name: RetailType2, unsupported: the retail programme }
      Q: { name: RetailPriceImprovement, unsupported: the retail programme }
      m: { name: MidpointTradeNow, unsupported: Trade Now }
      n: { name: NonDisplayTradeNow, unsupported: Trade Now }
      B: { name: MidpointExtendedLife, unsupported: midpoint extended life orders }
      d: { name: DirectListing, unsupported: direct listings }
  CrossTradeFlag:
    tag: 9355
    type: char
    values:
      O: OpeningCross
      C: { name: ClosingCross, means: TimeInForce=7 }
      E: { name: ExtendedLife, unsupported: midpoint extended life orders }
      A: { name: ExtendedTradingClose, unsupported: the Extended Trading Close }
  DisplayRange: { tag: 8020, type: qty }
  DisplayExecInst: { tag: 9391, unsupported: a displayed price that is pegged by itself }
  DisplayPrice: { tag: 9392, type: price, unsupported: a displayed price that differs from the limit }
  DisplayPegDifference: { tag: 9396, type: price }
  MarketabilityInst: { tag: 9395, type: char, values: { 0: None } }
  CustomerType: { tag: 20006, type: char, values: { R: Retail, N: NotRetail } }
  GroupId: { tag: 20107, type: int, min: 0, max: 32767 }
  LocateBroker: { tag: 21002 }
  PurgeRequestType:
    tag: 22202
    type: char
    values:
      1: CancelOrders
      2: { name: DisableMpid, means: BlockMPID=Y|MassCancelScope=none }
      3: { name: EnableMpid, means: BlockMPID=N|MassCancelScope=none }
  PurgeRequestResponse: { tag: 22203, type: char }
  RejectReason: { tag: 532, type: string }
  ExtendedReasonCode: { tag: 22204 }
  LiquidityFlag: { tag: 9882 }
  ExecType: { values: [0, 1, 2, 4, 5, 6, 8, A, D] }
  OrdStatus: { values: [0, 1, 2, 4, 5, 6, 8, A] }
  CxlRejReason: { values: [0, 1] }

header:
  requests: { SenderSubID: optional, TargetSubID: optional }
  replies: { TargetSubID: optional }

requests:
  NewOrderSingle:
    fields:
      ClOrdID: required
      HandlInst: required
      Symbol: required
      Side: required
      OrderQty: required
      OrdType: required
      Price: optional
      TimeInForce: optional
      ExpireTime: optional
      ExecInst: optional
      PegDifference: optional
      DisplayInst: optional
      MinQty: optional
      MaxFloor: optional
      DisplayRange: optional
      DisplayExecInst: optional
      DisplayPrice: optional
      DisplayPegDifference: optional
      CrossTradeFlag: optional
      ExecBroker: optional
      Rule80A: optional
      ClientID: optional
      Account: optional
      GroupId: optional
      LocateReqd: optional
      LocateBroker: optional
      CustomerType: optional
      MarketabilityInst: optional
      Text: optional
    rules:
      longText: { when: Text=<longer than 128>, disconnect: Text(58) is longer than 128 bytes. }
      locate:
        when: Side=5 or 6|LocateReqd!=N
        reject: A short sale needs LocateReqd(114)=N.
      firm:
        { when: ClientID=<longer than 4>, reject: ClientID(109) must be an MPID of four characters., field: ClientID }
      locateOnlyForShortSales: { when: Side=1 or 2|LocateReqd=<any>, means: LocateReqd=<absent> }
      roundMinQty:
        when: MinQty=<any>|MinQty!=<multiple of 100>
        reject: MinQty(110) must be a round lot, which is a multiple of 100.
        field: MinQty
      restingMinQty:
        when: MinQty>1|TimeInForce!=3
        unsupported: a minimum quantity on an order that can rest
        field: MinQty
      roundMaxFloor:
        when: MaxFloor=<any>|MaxFloor!=<multiple of 100>
        reject: MaxFloor(111) must be a round lot, which is a multiple of 100.
        field: MaxFloor
      randomReserve: { when: DisplayRange>0, unsupported: a displayed size that varies at random, field: DisplayRange }
      displayOffset:
        when: DisplayPegDifference!=0 or <absent>
        unsupported: a displayed price that is pegged by itself
      onlyGoodTillTime: { when: ExpireTime=<any>|TimeInForce!=6, means: ExpireTime=<absent> }
      laterDay:
        when: TimeInForce=6|ExpireTime>=$endOfToday
        reject: ExpireTime(126) must be within today.
        field: ExpireTime
      peg: { when: ExecInst=M or P or R, means: OrdType=P|NeedsPegPrice=Y }
      hiddenMidpoint: { when: ExecInst=M|DisplayInst=Y or A, set: DisplayInst=N }
      primaryPegWithOffset: { when: ExecInst=R|PegDifference!=0 or <absent>, means: MaxFloor=0 }
      openingCrossOnly: { when: CrossTradeFlag=O|TimeInForce=3, means: TimeInForce=2 }
      twoCrosses:
        when: CrossTradeFlag=C|TimeInForce=2
        reject: An order cannot be for both the opening cross and the closing cross.
        field: CrossTradeFlag
      otherCross:
        when: CrossTradeFlag=O|TimeInForce=7
        reject: An order cannot be for both the opening cross and the closing cross.
        field: CrossTradeFlag
      beforeTheOpen: { when: phase=preOpen, means: WaitsForOpen=Y }
      finalBust: { means: BustIsFinal=Y }
      cancelNewest: { when: session.selfTradePrevention=cancelNewest, means: AIQModifier=CN }
      cancelOldest: { when: session.selfTradePrevention=cancelOldest, means: AIQModifier=CO }
      cancelBoth: { when: session.selfTradePrevention=cancelBoth, means: AIQModifier=CB }
      decrement: { when: session.selfTradePrevention=decrement, means: AIQModifier=DC }

  OrderCancelRequest:
    fields:
      OrigClOrdID: required
      ClOrdID: required
      Symbol: required
      Side: required
      OrderQty: required
      OrderID: optional
      ClientID: optional

  OrderCancelReplaceRequest:
    like: NewOrderSingle
    fields:
      OrigClOrdID: required
      OrderID: optional
      # A replace does not have these, so they are ignored like any unknown tag.
      Account: null
      MinQty: null
      ExpireTime: null
      PegDifference: null
      DisplayRange: null
      DisplayPegDifference: null
      CrossTradeFlag: null
      ExecBroker: null
      GroupId: null
      LocateBroker: null
      CustomerType: null
      MarketabilityInst: null
    keeps:
      [
        TimeInForce,
        ExpireTime,
        Rule80A,
        Account,
        MinQty,
        PegDifference,
        CrossTradeFlag,
        ExecBroker,
        GroupId,
        CustomerType,
        ClientID,
      ]
    inherits: [DisplayInst]
    rules:
      locate: null
      randomReserve: null
      locateOnlyForShortSales: { means: LocateReqd=<absent> }
      sameSide: { when: Side!=$order.Side, reject: Side(54) must be that of the order., field: Side }
      sameType: { when: OrdType!=$order.OrdType, reject: OrdType(40) must be that of the order., field: OrdType }
      sameDisplay:
        when: DisplayInst!=$order.DisplayInst|order.DisplayInst=<any>
        reject: DisplayInst(9140) must be that of the order.
        field: DisplayInst
      stillDisplayed:
        when: order.DisplayInst=<absent>|DisplayInst!=Y or <absent>
        reject: DisplayInst(9140) must be that of the order.
        field: DisplayInst
      sameMidpointPeg: { when: order.ExecInst=M|ExecInst!=M, reject: A replace cannot change the peg., field: ExecInst }
      sameMarketPeg: { when: order.ExecInst=P|ExecInst!=P, reject: A replace cannot change the peg., field: ExecInst }
      samePrimaryPeg: { when: order.ExecInst=R|ExecInst!=R, reject: A replace cannot change the peg., field: ExecInst }

  OrderPurgeRequest:
    type: PQ
    fields:
      ClOrdID: required
      Account: required
      PurgeRequestType: required
      ClientID: required
      Symbol: optional
      Side: optional
      GroupId: optional
    rules:
      purge: { means: MsgType=q|MassCancelRequestType=7 }
      oneSymbol: { when: Symbol=<any>, means: MassCancelRequestType=2 }
      oneSide: { when: Side=<any>, spare: order.Side!=$Side }
      oneGroup: { when: GroupId=<any>, spare: order.GroupId!=$GroupId }
      oneMpid: { spare: order.ClientID!=$ClientID or <absent> }

replies:
  ExecutionReport:
    fields:
      OrderID: { required: true, value: [$orderNumber, $execNumber] }
      ClOrdID: optional
      OrigClOrdID: optional
      ExecID: { required: true, value: $execNumber }
      ExecRefID: [{ when: event=bust, value: $execRefNumber }]
      ExecTransType: required
      ExecType: { required: true, value: [{ when: event=expired, value: 4 }, $ExecType] }
      OrdStatus:
        required: true
        value: [{ when: event=decremented, value: 0 }, { when: OrdStatus=C, value: 4 }, $OrdStatus]
      ExecRestatementReason: [{ when: event=decremented, value: 5 }]
      Symbol: required
      Side: { required: true, value: [echo, $Side] }
      OrderQty: required
      Price: optional
      LastShares: required
      LastPx: required
      LeavesQty: required
      CumQty: required
      AvgPx: required
      TransactTime: optional
      ExecBroker: { required: true, value: [echo, INET] }
      OrdType: [{ when: order.OrdType=2 or P, value: echo }]
      TimeInForce: echo
      ExecInst: echo
      PegDifference: echo
      DisplayInst: echo
      MaxFloor: echo
      Rule80A: [echo, A]
      ClientID: echo
      Account: echo
      GroupId: echo
      CustomerType: [{ when: order.CustomerType=R, value: R }]
      LiquidityFlag:
        - { when: event!=fill, value: <absent> }
        - { when: cross=opening, value: O }
        - { when: cross=closing, value: C }
        - { when: atMidpoint=Y|LastLiquidityInd=1, value: k }
        - { when: atMidpoint=Y, value: m }
        - { when: LastLiquidityInd=2, value: R }
        - { when: MaxFloor=0, value: J }
        - A
      NoContraBrokers:
        value: [{ when: event=fill, value: 1 }]
        group: { ContraBroker: XNAS }
      Text: optional
      ExtendedReasonCode: optional
    rules:
      restatedAfterFill: { when: ExecType=D|OrdStatus=0|CumQty>0, means: OrdStatus=1 }

  OrderCancelReject:
    unless: [isCopy=Y]
    fields:
      OrderID: { required: true, value: [$orderNumber, Unknown] }
      ClOrdID: required
      OrigClOrdID: { required: true, value: [$request.OrigClOrdID, $OrigClOrdID] }
      OrdStatus: { required: true, value: [{ when: OrdStatus=C, value: 4 }, $OrdStatus] }
      ClientID: echo
      CxlRejReason: optional
      CxlRejResponseTo: optional
      Text: optional

  OrderPurgeResponse:
    type: PR
    for: OrderMassCancelReport
    fields:
      ClOrdID: required
      Account: { required: true, value: echo }
      PurgeRequestType: { required: true, value: echo }
      PurgeRequestResponse:
        required: true
        value: [{ when: event=massCancelRejected, value: 0 }, $order.PurgeRequestType]
      RejectReason: [{ when: event=massCancelRejected, value: $Text }]
      ClientID: { required: true, value: echo }
      Symbol: echo
      Side: echo
      GroupId: echo
    rules:
      accepted: { means: MassCancelResponse=7 }
      oneSymbol: { when: Symbol=<any>, means: MassCancelResponse=2 }
      rejected: { when: PurgeRequestResponse=0, means: MassCancelResponse=0|Text=$RejectReason|RejectReason=<absent> }

reasons:
  locate: { Text: Y, ExtendedReasonCode: '0x0027' }
  UNKNOWN_SYMBOL: { Text: S, ExtendedReasonCode: '0x0017' }
  INVALID_INSTRUMENT: { Text: S, ExtendedReasonCode: '0x0017' }
  NO_QUOTE: { Text: B, ExtendedReasonCode: '0x0001' }
  CROSSED_MARKET: { Text: q, ExtendedReasonCode: '0x0012' }
  ClientID: { Text: L, ExtendedReasonCode: '0x000C' }
  NOT_AUTHORIZED: { Text: L, ExtendedReasonCode: '0x000C' }
  restingMinQty: { Text: A, ExtendedReasonCode: '0x000D' }
  CLOSED: { Text: C, ExtendedReasonCode: '0x0002' }
  HALTED: { Text: H, ExtendedReasonCode: '0x0007' }
  anyReject KILL_SWITCH: { Text: L, ExtendedReasonCode: '0x000C' }
  THROTTLED: { Text: u, ExtendedReasonCode: '0x0029' }
  LIMIT OrderQty: { Text: p, ExtendedReasonCode: '0x0031' }
  LIMIT: { Text: n, ExtendedReasonCode: '0x0030' }
  TOO_LATE TimeInForce: { Text: O, ExtendedReasonCode: '0x0014' }
  UNSUPPORTED ExecBroker: { Text: R, ExtendedReasonCode: '0x0016' }
  ExecBroker: { Text: W, ExtendedReasonCode: '0x001C' }
  Symbol: { Text: S, ExtendedReasonCode: '0x0017' }
  Side: { Text: I, ExtendedReasonCode: '0x0009' }
  OrderQty: { Text: Q, ExtendedReasonCode: '0x0013' }
  Price: { Text: X, ExtendedReasonCode: '0x001D' }
  PegDifference: { Text: X, ExtendedReasonCode: '0x001D' }
  OrdType: { Text: V, ExtendedReasonCode: '0x000F' }
  ExecInst: { Text: E, ExtendedReasonCode: '0x0005' }
  MinQty: { Text: K, ExtendedReasonCode: '0x000D' }
  MaxFloor: { Text: D, ExtendedReasonCode: '0x0004' }
  DisplayInst: { Text: A, ExtendedReasonCode: '0x0003' }
  CrossTradeFlag: { Text: A, ExtendedReasonCode: '0x0014' }
  UNSUPPORTED: { Text: A, ExtendedReasonCode: '0x000F' }
  anyReject: { Text: O, ExtendedReasonCode: '0x000F' }
  USER: { Text: U }
  MASS_CANCEL: { Text: U }
  IOC: { Text: I }
  NO_LIQUIDITY: { Text: I }
  EXPIRED: { Text: T }
  ON_DEMAND: { Text: S }
  AIQ: { Text: Q }
  COLLAR: { Text: K }
  CROSS: { Text: C }
  DISCONNECT: { Text: L }
  POST_ONLY: { Text: G }
  TRADE_THROUGH: { Text: D }
  PRICE_BAND: { Text: D }
  SHORT_SALE: { Text: D }
  cancelled: { Text: Z }
