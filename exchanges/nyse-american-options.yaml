# yaml-language-server: $schema=exchange.schema.json
# Our reading of a public document. NYSE has not endorsed it.
extends: _pillar
name: NYSE American Options
specification: NYSE Pillar Gateway FIX Protocol Specification for options, 3.24 of 9 March 2026
compId: AMXO
trades: [options]

session:
  cancelOnDisconnect:
    - session.cancelOnDisconnect=2|order.TimeInForce!=1 or 3
    - session.cancelOnDisconnect=1|order.TimeInForce=0

defaults:
  selfTradePrevention: { values: [T, N, O, C] }
  priorityUpdates: { values: [0, 1, 2] }
  bold:
    description: The fourth character of RawData(96) in the answer to a Logon. The venue never exposes an order.
    value: 8
    values: [0, 8]
  clearingAccount:
    description: ClearingAccount(440) for an order that gives none.
    value: 999

style: { restateGtc: true, multilegFills: legs }

reports:
  never: [suspended, stopped, status]
  forEachLeg:
    [new, pendingCancel, pendingReplace, cancelled, replaced, expired, doneForDay, renewed, restated, decremented]

fields:
  Side:
    values:
      1 2: {}
      5 6 8 9 A: &otherMarket { reject: This market does not take this value }
  OrdType:
    values:
      1 2 3 4: {}
      7 9 P: *otherMarket
  TimeInForce:
    values:
      0 3: {}
      1: { name: GoodTillCancel, means: TimeInForce=1|EndsWithSeries=Y }
      2: { name: AtTheOpening, unsupported: an opening auction in options }
      5: { name: AuctionResponse, means: TimeInForce=0|AuctionResponse=Y }
      4 6 7: *otherMarket
  ExecInst:
    type: char
    values:
      f: IntermarketSweep
      d B E F G R P M N y L: *otherMarket
  MinQty: { reject: This market does not take this field }
  SecurityType: { values: [OPT, MLEG] }
  MaturityMonthYear: { maxLength: 6 }
  OpenClose: { example: O }
  CustomerOrFirm:
    example: 0
    values:
      0 1 2 3: {}
      4: { name: AwayMarketMaker, means: CustomerOrFirm=2 }
      # A Professional Customer has no Customer priority.
      8: { name: ProfessionalCustomer, means: CustomerOrFirm=2 }
  TradingSessionID:
    type: char
    means: nothing
    values:
      2: Core
      1 3 4 5 6: *otherMarket
  ClearingFirm: { type: int, maxLength: 5, min: 1 }
  ClearingAccount: { type: int, maxLength: 5, min: 1 }
  OptionalData: { tag: 526, maxLength: 16, forbids: ',;|@<>&''"' }
  SelfTradeType:
    values:
      D: { means: nothing, <<: *otherMarket }
  RoutingInst:
    tag: 9303
    type: char
    values:
      N: NonRoutable
      R: Routable
      C: { name: ComplexOnly, means: ComplexOnly=Y }
      D S 1 2 3 8: *otherMarket
  ExtendedExecInst:
    tag: 9416
    type: char
    values:
      C: { name: ComplexOrderAuction, means: COARequest=Y }
      8: { name: ImbalanceOffset, unsupported: imbalance offset orders }
      A 0 2 3 4 5 7 9 D I N: *otherMarket
  BillTo: { tag: 9449, maxLength: 4 }
  AttributedQuote:
    tag: 20001
    type: char
    values:
      0: SessionDefault
      8: DoNotExpose
      4 5 6 7: { unsupported: exposing an order before it trades (BOLD) }
      1 2 3: *otherMarket
  ProactiveIfLocked:
    tag: 20002
    type: char
    values:
      0: No
      1: { name: RouteIfLocked, unsupported: routing to other markets }
      2: *otherMarket
  CancelInsteadOfReprice:
    tag: 20003
    type: char
    values:
      0: Default
      3: Cancel
      4: { name: RepriceOnce, unsupported: repricing an order }
      1 2 5 6: *otherMarket
  AuctionID: { tag: 20041, maxLength: 20, means: AuctionID=$AuctionID }
  NoLegs: { min: 2, max: 12 }
  LegCFICode: { values: { OC: Call, OP: Put } }
  LegPositionEffect: { values: { O: Open, C: Close }, example: O }
  LegSide: { values: { 1: Buy, 2: Sell } }
  LegRatioQty: { min: 1, max: 65535 }
  LegRefID: { type: int, min: 1, max: 4294967295, unique: true }
  CoveredOrUncovered: { type: char, values: { E: Exposed, C: Covered } }
  SpecialOrdType: { tag: 9202, type: char }
  GiveUpMarketMaker: { tag: 20014, maxLength: 4 }
  AllocationPct: { tag: 20015 }
  TargetCancelSenderCompID: { tag: 20025, maxLength: 32 }
  TargetCancelMPID: { tag: 20026, maxLength: 4 }
  BulkAction: { tag: 20027, type: char, values: { 1: SingleLeg, 2: Complex, 3: Both } }
  ContraCustomerOrFirm: { tag: 20016, type: char }
  ContraClearingAccount: { tag: 20017 }
  ContraOpenClose: { tag: 20018, type: char }
  ContraMarketMaker: { tag: 20019 }
  ExecRestatementReason: { values: [1, 3] }
  ExecType: { values: { D: {} } }

header:
  requests: { DeliverToCompID: optional }
  replies: { OnBehalfOfCompID: [{ when: order.DeliverToCompID!=0, value: $order.DeliverToCompID }] }

requests:
  Logon:
    rules:
      rawData:
        when: RawData=<any>|RawData!=<match ^[012][012][TNOC][045678]$>
        reject: RawData(96) must have four characters, as in 10N0.

  NewOrderSingle:
    fields:
      SecurityType: required
      MaturityMonthYear: required
      MaturityDay: required
      PutOrCall: required
      StrikePrice: required
      OpenClose: required
      CustomerOrFirm: required
      StopPx: optional
      ClearingFirm: optional
      ClearingAccount: { default: $session.clearingAccount }
      OptionalData: optional
      IntroducingBadgeID: optional
      BillTo: optional
      AuctionID: optional
    rules:
      decrement: null
      # Reports give the value that applied in place of 0.
      sessionPrevention: { when: SelfTradeType=0, set: SelfTradeType=$session.selfTradePrevention }
      clearingFirm:
        { when: ClearingFirm=<match ^0>, reject: ClearingFirm(439) cannot start with 0., field: ClearingFirm }
      clearingAccount:
        when: ClearingAccount=<match ^0>
        reject: ClearingAccount(440) cannot start with 0.
        field: ClearingAccount
      marketMakerId:
        when: CustomerOrFirm=3 or 4|SenderSubID=<absent>
        reject: A Market-Maker's order needs its Market-Maker ID in SenderSubID(50).
        field: SenderSubID
      onlyForMarketMakers:
        when: SenderSubID=<any>|CustomerOrFirm!=3 or 4
        reject: SenderSubID(50) belongs only on a Market-Maker's order.
        field: SenderSubID
      directed: { when: DeliverToCompID!=<absent> or 0, unsupported: directed orders, field: DeliverToCompID }
      mostContracts: { when: OrderQty>999999, reject: 'OrderQty(38) may be 999,999 at most.', field: OrderQty }
      auctionId:
        when: AuctionID=<any>|TimeInForce!=5
        reject: AuctionID(20041) belongs only on an auction response, which has TimeInForce(59)=5.
        field: AuctionID
      securityType: { when: SecurityType!=OPT, reject: SecurityType(167) must be OPT., field: SecurityType }
      highestPrice: { when: Price>9999.99, reject: 'Price(44) may be 9,999.99 at most.', field: Price }
      emptyReserve: { when: MaxFloor<1, reject: MaxFloor(111) must be at least 1., field: MaxFloor }
      routing: { when: RoutingInst=C, reject: RoutingInst(9303)=C is for a complex order., field: RoutingInst }
      auction:
        when: ExtendedExecInst=C
        reject: ExtendedExecInst(9416)=C is for a complex order.
        field: ExtendedExecInst

  OrderCancelReplaceRequest:
    fields: { OpenClose: optional, AuctionID: null }
    inherits: [OpenClose]

  # A complex order has no Side and no Symbol. It trades its legs as they are written.
  NewOrderMultileg:
    like: NewOrderSingle
    fields:
      Symbol: null
      Side: null
      MaturityMonthYear: null
      MaturityDay: null
      PutOrCall: null
      StrikePrice: null
      OpenClose: null
      StopPx: null
      ExecInst: null
      MinQty: null
      MaxFloor: null
      AttributedQuote: null
      ProactiveIfLocked: null
      Price: required
      NoLegs:
        required: true
        group: &legs
          LegSymbol: required
          LegPositionEffect: required
          LegCFICode: required
          LegMaturityDate: required
          LegStrikePrice: required
          LegRatioQty: required
          LegSide: required
          LegRefID: required
    rules:
      asWritten: { means: Side=1 }
      securityType: { when: SecurityType!=MLEG, reject: SecurityType(167) must be MLEG., field: SecurityType }
      mostContracts:
        when: largestLegQty>999999
        reject: OrderQty(38) times a leg's ratio may be 999,999 at most.
        field: OrderQty
      repricing:
        when: CancelInsteadOfReprice!=0 or <absent>
        reject: CancelInsteadOfReprice(20003) can only be 0 on a complex order.
      limit: { when: OrdType!=2, reject: A complex order must be a limit order., field: OrdType }
      highestPrice: { when: Price>214748.36, reject: 'Price(44) may be 214,748.36 at most.', field: Price }
      lowestPrice: { when: Price<-214748.36, reject: 'Price(44) must be at least -214,748.36.', field: Price }
      emptyReserve: null
      routing: { when: RoutingInst=N or R, reject: RoutingInst(9303) can only be C., field: RoutingInst }
      auction: { when: ExtendedExecInst!=C, means: COARequest=N }

  MultilegOrderCancelReplace:
    like: NewOrderMultileg
    fields: { OrigClOrdID: required, AuctionID: null }
    rules:
      sameMpid:
        when: OnBehalfOfCompID!=$order.OnBehalfOfCompID
        reject: OnBehalfOfCompID(115) must be that of the order.
        field: OnBehalfOfCompID
      sameMarketMaker:
        when: SenderSubID!=$order.SenderSubID
        reject: SenderSubID(50) must be that of the order.
        field: SenderSubID

  OrderCancelRequest:
    fields: { BulkAction: optional, TargetCancelSenderCompID: optional, TargetCancelMPID: optional }
    rules:
      side:
        when: order.SecurityType=OPT|Side=<absent>
        reject: Side(54) is required to cancel an order in one series.
        field: Side
      symbol:
        when: order.SecurityType=OPT|Symbol=<absent>
        reject: Symbol(55) is required to cancel an order in one series.
        field: Symbol
      complex: { when: order.SecurityType=MLEG, means: Side=<absent> }
      bulkCode:
        when: OrigClOrdID=<absent>|OrderID!=0
        reject: A cancel needs OrigClOrdID(41), or OrderID(37)=0 for a bulk cancel.
      bulkAction:
        when: OrigClOrdID=<absent>|BulkAction=<absent>
        reject: A bulk cancel needs BulkAction(20027).
        field: BulkAction
      bulkTarget:
        when: OrigClOrdID=<absent>|TargetCancelSenderCompID=<absent>|TargetCancelMPID=<absent>
        reject: A bulk cancel needs TargetCancelSenderCompID(20025) or TargetCancelMPID(20026).
      ownSession:
        when: TargetCancelSenderCompID!=<absent> or $compId
        reject: TargetCancelSenderCompID(20025) must be this session's own CompID.
        field: TargetCancelSenderCompID
      ownMpid:
        when: TargetCancelMPID=<any>|session.mpids=<any>|session.mpids!=$TargetCancelMPID
        reject: TargetCancelMPID(20026) is not one of the session's MPIDs.
        field: TargetCancelMPID
      bulkMarketMaker:
        when: OrigClOrdID=<absent>|SenderSubID=<any>
        reject: SenderSubID(50) does not belong on a bulk cancel.
        field: SenderSubID
      everySession: { when: TargetCancelSenderCompID=<absent>, means: MassCancelScope=mpid|MPID=$TargetCancelMPID }
      oneMpid: { when: TargetCancelMPID=<any>, spare: orderMpid!=$TargetCancelMPID }
      oneDesk: { when: OnBehalfOfSubID=<any>, spare: order.OnBehalfOfSubID!=$OnBehalfOfSubID }
      singleLeg: { when: BulkAction=1, spare: order.SecurityType=MLEG }
      onlyComplex: { when: BulkAction=2, spare: order.SecurityType=OPT }
      lasting: { spare: order.TimeInForce=1 or 3 }
      marketMakers: { spare: order.CustomerOrFirm=3 }

  NewOrderCross:
    fields:
      CrossID: required
      Symbol: required
      SecurityType: required
      MaturityMonthYear: required
      MaturityDay: required
      PutOrCall: required
      StrikePrice: required
      OrderQty: required
      TimeInForce: required
      NoTradingSessions: { required: true, group: { TradingSessionID: required } }
      SpecialOrdType: required
      IntroducingBadgeID: optional
      TransactTime: optional
      NoSides:
        required: true
        group:
          Side: required
          <<: &side
            ClOrdID: required
            Account: optional
            OrdType: required
            Price: optional
            CoveredOrUncovered: required
            CustomerOrFirm: required
            ClearingFirm: optional
            ClearingAccount: optional
            OptionalData: optional
            BillTo: optional
            GiveUpMarketMaker: optional
            AllocationPct: optional
          OpenClose: required
    rules:
      paired: { unsupported: 'paired orders (CUBE, QCC and Customer crosses)' }

  NewComplexCross:
    type: As
    like: NewOrderCross
    fields:
      Symbol: null
      MaturityMonthYear: null
      MaturityDay: null
      PutOrCall: null
      StrikePrice: null
      NoSides:
        required: true
        group:
          <<: *side
          NoLegs: { required: true, group: *legs }
    rules:
      cross: { means: MsgType=s|SecurityType=MLEG }

replies:
  Logon:
    fields:
      RawDataLength: 4
      RawData: $session.cancelOnDisconnect$session.priorityUpdates$session.selfTradePrevention$session.bold
  Reject:
    fields: { Text: '$Text[1..40]' }

  ExecutionReport:
    unless:
      - isCopy=Y|session.dropCopy=fills|event!=fill
      - event=refilled|owner.priorityUpdates=0
    fields:
      ExecType:
        required: true
        value:
          - { when: event=refilled, value: 0 }
          - { when: event=expired, value: 4 }
          - { when: event=replaced|OrdStatus=4, value: 4 }
          - { when: event=pendingReplace|keptPriority=Y, value: M }
          - $ExecType
      OrdStatus:
        required: true
        value:
          - { when: event=refilled, value: 0 }
          - { when: event=pendingReplace|keptPriority=Y, value: M }
          - { when: event!=new|OrdStatus=C, value: 4 }
          - $OrdStatus
      ExecRestatementReason: [{ when: event=renewed or restated, value: $ExecRestatementReason }]
      SecurityType: { required: true, value: [{ when: MultiLegReportingType=2 or 3, value: MLEG }, echo, OPT] }
      MultiLegReportingType:
        - { when: event=rejected|reason=UNKNOWN_SYMBOL or INVALID_INSTRUMENT, value: <absent> }
        - $MultiLegReportingType
        - { when: SecurityType=MLEG, value: 3 }
        - 1
      Symbol: [{ when: SecurityType!=MLEG, value: $Symbol }]
      Side: [{ when: SecurityType!=MLEG, value: $Side }]
      MaturityMonthYear: optional
      MaturityDay: optional
      PutOrCall: optional
      StrikePrice: optional
      OpenClose: [{ when: MultiLegReportingType=2, value: $LegPositionEffect }, echo]
      LegRefID: [{ when: MultiLegReportingType=2, value: $LegRefID }]
      CustomerOrFirm: { required: true, value: [echo, 0] }
      StopPx: echo
      ClearingFirm: echo
      ClearingAccount: echo
      OptionalData: echo
      IntroducingBadgeID: echo
      BillTo: echo
      AuctionID: echo
      CrossID: echo
      SpecialOrdType: echo
      CoveredOrUncovered: echo
      LastMkt: [{ when: event=fill or bust or correction, value: AMXO }]
      NoContraBrokers:
        value: [{ when: event=fill or bust or correction, value: 1 }]
        group:
          ContraBroker: [$contra.ClearingFirm, $contra.ClearingAccount, 999]
          ContraTrader: [{ when: contraMpid=<longer than 4>, value: XXXX }, $contraMpid]
      ContraCustomerOrFirm:
        [{ when: event!=fill or bust or correction, value: <absent> }, $contra.CustomerOrFirm, $contraCustomerOrFirm]
      ContraClearingAccount: [{ when: event=fill or bust or correction, value: $contra.ClearingAccount }]
      ContraOpenClose: [{ when: event=fill or bust or correction, value: $contra.OpenClose }]
      ContraMarketMaker: [{ when: event=fill or bust or correction, value: $contra.SenderSubID }]

  BulkCancelAck:
    type: 8
    for: OrderMassCancelReport
    fields:
      OrderID: 0
      ClOrdID: required
      ExecID: { required: true, value: $orderNumber }
      ExecTransType: { required: true, value: 0 }
      ExecType: { required: true, value: 0 }
      OrdStatus: { required: true, value: 0 }
      LastShares: 0
      LastPx: 0
      Symbol: echo
      Side: echo
      BulkAction: echo
      TargetCancelSenderCompID: echo
      TargetCancelMPID: echo
      TransactTime: optional
      NanosecondTransactTime: { required: true, value: $TransactTime }
      NanosecondSendingTime: { required: true, value: $sendingTime }
      FlowIndicator: { required: true, value: 0 }
    rules:
      bulk:
        when: BulkAction=<any>
        means: MsgType=r|MassCancelResponse=7|ExecTransType=<absent>|ExecType=<absent>|OrdStatus=<absent>

reasons:
  UNKNOWN_AUCTION: { Text: 'R308: Auction Not Running' }
  SERIES_EXPIRED: { Text: 'R246: Series Expired' }
  LegRefID: { Text: 'R097: Bad LegRefID' }
  INVALID_RATIO: { Text: 'R095: Bad leg ratios' }
  INVALID_LEGS: { Text: 'R088: Bad legs' }
  EXCHANGE_RULE SecurityType: { Text: 'R033: Bad SecurityType' }
  ClearingFirm: { Text: 'R047: Bad ClearingFirm' }
  ClearingAccount: { Text: 'R048: Bad ClearingAccount' }
  StopPx: { Text: 'R027: Bad StopPx' }
  BulkAction: { Text: 'R251: Bad BulkAction' }
  TargetCancelMPID: { Text: 'R254: Bad TargetCancelMPID' }
  TargetCancelSenderCompID: { Text: 'R255: Bad TargetCancelSenderCompID' }
