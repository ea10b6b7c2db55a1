# yaml-language-server: $schema=exchange.schema.json
# Our reading of a public document. IEX has not endorsed it.
name: IEX
specification: Investors Exchange FIX Specification 2.91 of 18 November 2022
version: FIX.4.2
compId: IEXG
trades: [equities]

session:
  unlistedValues: rejectRequest

defaults:
  capacity:
    value: none
    values: [none, A, P, R]
    description: The OrderCapacity(47) of an order that has none. With none, such an order is rejected.
  selfTradePrevention:
    value: none
    values: [none, mpid, member, affiliate]
    description: Whose orders are kept from trading with each other. With none, tag 7928 has no effect.
  affiliate:
    value: none
    description: A name that the sessions of affiliated members share, for selfTradePrevention by affiliate.
  reportAiqFields:
    value: N
    values: [Y, N]
    description: Whether a report of self-trade prevention gives details of the trade that it stopped.
  busts:
    value: Y
    values: [Y, N]
    description: Whether the session is told of busts, with 35=UCC.
  routedPegs:
    value: reject
    values: [reject, midpoint]
    description: Whether a pegged order that asks for routing is rejected, or becomes a midpoint peg.

style: { pendingChanges: true }

reports:
  never: [correction, suspended, stopped, status]
  also: [prevented]

fields:
  Account: { maxLength: 16 }
  ClOrdID: { maxLength: 20, forbids: '@,"|' }
  OrigClOrdID: { maxLength: 20, forbids: '@,"|' }
  ExecInst:
    type: string
    example: i
    values:
      i: { name: IexOnly, means: nothing }
      f: { name: IntermarketSweep, means: ExecInst=f }
      M: { name: MidpointPeg, means: ExecInst=M }
      R: { name: PrimaryPeg, means: ExecInst=R|MaxFloor=0 }
      o: { name: OffsetPeg, means: ExecInst=R|MaxFloor=0 }
      P: { name: MarketPeg, means: ExecInst=P|MaxFloor=0 }
      u: { name: Router, means: nothing } # The rule "routing" rejects it.
      r s t: { means: nothing }
      d: { name: DiscretionaryPeg, unsupported: discretionary pegs }
      z: { name: CorporateDiscretionaryPeg, unsupported: corporate discretionary pegs }
      j: { name: DiscretionaryLimit, unsupported: discretionary limit orders }
      Q: { name: MarketMakerPeg, unsupported: Market-Maker pegs }
      y: { name: TradeAtSweep, unsupported: trade-at sweeps }
  HandlInst: { type: string, means: nothing }
  OrdType: { values: [1, 2, P] }
  OrderCapacity:
    tag: 47
    example: A
    values:
      A: { name: Agency, means: OrderCapacity=A }
      P: { name: Principal, means: OrderCapacity=P }
      R: { name: RisklessPrincipal, means: OrderCapacity=R }
  Side: { values: [1, 2, 5, 6] }
  SymbolSfx: { means: nothing } # The rule "suffix" joins it to the symbol.
  TimeInForce:
    example: 0
    values:
      0 2 3 4: {}
      5: { name: ExtendedDay, means: TimeInForce=0 }
      6: GoodTillTime
      7: AtTheClose
      M: { name: SystemHours, means: TimeInForce=0 }
  PegDifference: { tag: 211 }
  AIQID: { tag: 7928, means: nothing, examples: [AAN, AAO, AAB, AAS, AAD] }
  DisplayRange: { tag: 8020, type: qty, unsupported: random reserves }
  InvestorID: { tag: 8484, maxLength: 20 }
  ExtendedExecInst:
    tag: 9416
    type: char
    values:
      R: Retail
      T: RetailLiquidityProvider
  MinQtyInstruction:
    tag: 9500
    type: char
    values:
      C: Composite
      M: { name: EachFillThenCancel, unsupported: a minimum size for each fill }
      A: { name: EachFillThenAllOrNone, unsupported: a minimum size for each fill }
  OnBehalfOfCompID: { means: MPID=$OnBehalfOfCompID }
  ExecTransType: { values: [0, 1] }
  ExecType: { values: [0, 1, 2, 4, 5, 6, 8, A, D, E] }
  OrdStatus: { values: [0, 1, 2, 4, 5, 6, 8, A, E] }
  OrdRejReason: { values: [0, 1, 2, 3, 4, 5] }
  CxlRejReason: { values: [0, 1, 2, 3] }
  ExecRestatementReason: { values: { 3: Repriced, 4: StateChange } }
  LastLiquidityInd:
    tag: 851
    type: int
    values: { 1: Added, 2: Removed, 3: Routed, 4: Auction, 9: RemovedOnRecheck }
  TradeLiquidityIndicator: { tag: 9730 }

header:
  requests:
    OnBehalfOfCompID: optional
  replies:
    DeliverToCompID: $order.OnBehalfOfCompID

requests:
  NewOrderSingle:
    fields:
      ClOrdID: required
      ExecInst: required
      HandlInst: optional
      OrderQty: required
      OrdType: required
      Price: optional
      OrderCapacity: optional # The session may have a default.
      Side: required
      Symbol: required
      SymbolSfx: optional
      TimeInForce: required
      TransactTime: required
      Account: optional
      Text: optional
      MinQty: optional
      MaxFloor: optional
      LocateReqd: optional
      ExpireTime: optional
      PegDifference: optional
      AIQID: optional
      DisplayRange: optional
      InvestorID: optional
      ExtendedExecInst: optional
      MinQtyInstruction: optional
    rules:
      defaultCapacity: { when: OrderCapacity=<absent>|session.capacity!=none, set: OrderCapacity=$session.capacity }
      capacity: { when: OrderCapacity=<absent>, reject: OrderCapacity(47) is missing., field: OrderCapacity }
      tooLarge: { when: OrderQty>10000000, reject: OrderQty(38) may be 10000000 at most., field: OrderQty }
      locate: { when: Side=5 or 6|LocateReqd!=N, reject: A short sale needs 114=N., field: LocateReqd }

      # The venue's symbols have no spaces, so a full stop joins a CMS suffix to its root.
      suffix: &suffix { when: SymbolSfx=<any>, means: Symbol=$Symbol.$SymbolSfx }
      root1: &root1 { when: 'Symbol=<match ^\S{1}\s\S+$>', means: 'Symbol=$Symbol[1..1].$Symbol[3..32]' }
      root2: &root2 { when: 'Symbol=<match ^\S{2}\s\S+$>', means: 'Symbol=$Symbol[1..2].$Symbol[4..32]' }
      root3: &root3 { when: 'Symbol=<match ^\S{3}\s\S+$>', means: 'Symbol=$Symbol[1..3].$Symbol[5..32]' }
      root4: &root4 { when: 'Symbol=<match ^\S{4}\s\S+$>', means: 'Symbol=$Symbol[1..4].$Symbol[6..32]' }
      root5: &root5 { when: 'Symbol=<match ^\S{5}\s\S+$>', means: 'Symbol=$Symbol[1..5].$Symbol[7..32]' }

      # Routing
      routerAlias: { when: ExecInst=r or s or t, set: ExecInst=u }
      routedPeg: { when: ExecInst=u|OrdType=P|session.routedPegs=midpoint, set: ExecInst=M }
      pegType:
        {
          when: OrdType=P|ExecInst!=M or R or o or P,
          reject: 40=P needs a kind of peg in ExecInst(18).,
          field: ExecInst,
        }
      routing: { when: ExecInst=u, unsupported: routing, field: ExecInst }

      # What each kind of order may have
      pegOrdType: { when: ExecInst=M or R or o or P|OrdType!=P, reject: A peg needs 40=P., field: OrdType }
      sweepOrdType: { when: ExecInst=f|OrdType!=2, reject: A sweep needs 40=2., field: OrdType }
      sweepTime: { when: ExecInst=f|TimeInForce!=3, reject: A sweep needs 59=3., field: TimeInForce }
      marketTime:
        {
          when: OrdType=1|TimeInForce=5 or 6 or M,
          reject: A market order cannot have this TimeInForce(59).,
          field: TimeInForce,
        }
      marketPrice: { when: OrdType=1|Price=<any>, reject: A market order cannot have a Price(44)., field: Price }
      marketFloor:
        { when: OrdType=1|MaxFloor=<any>, reject: A market order cannot have MaxFloor(111)., field: MaxFloor }
      pegAuction: { when: OrdType=P|TimeInForce=2 or 7, reject: A peg cannot be for an auction., field: TimeInForce }
      pegEarly:
        { when: OrdType=P|TimeInForce!=0|phase=preOpen, reject: A peg needs 59=0 before the open., field: TimeInForce }
      pegFloor: { when: OrdType=P|MaxFloor>0, reject: A peg cannot be displayed., field: MaxFloor }
      offsetPegTime:
        { when: ExecInst=o|TimeInForce=3 or 4, reject: An offset peg cannot be IOC or FOK., field: TimeInForce }
      immediateReserve:
        {
          when: TimeInForce=3 or 4|MaxFloor>0|MaxFloor<$OrderQty,
          reject: A reserve order cannot be IOC or FOK.,
          field: MaxFloor,
        }
      auctionFloor: { when: TimeInForce=2 or 7, means: MaxFloor=<absent> }
      expireTime: { when: TimeInForce=6|ExpireTime=<absent>, reject: 59=6 needs ExpireTime(126)., field: ExpireTime }
      expiresToday:
        { when: TimeInForce=6|ExpireTime>=$endOfToday, reject: ExpireTime(126) must be today., field: ExpireTime }

      # The retail programme. An order that does not qualify for it is an ordinary order.
      retail:
        {
          when: ExtendedExecInst=R|ExecInst=M|OrderCapacity=A or R|TimeInForce=3 or 4,
          unsupported: retail orders,
          field: ExtendedExecInst,
        }
      providerKind: { when: ExtendedExecInst=T|ExecInst!=M, reject: 9416=T needs 18=M., field: ExtendedExecInst }
      provider:
        {
          when: ExtendedExecInst=T|TimeInForce!=3 or 4,
          unsupported: retail liquidity provider orders,
          field: ExtendedExecInst,
        }

      # Peg offsets
      offsetAbove:
        { when: PegDifference>0|ExecInst!=o or P, reject: Only 18=o and 18=P take an offset., field: PegDifference }
      offsetBelow:
        { when: PegDifference<0|ExecInst!=o or P, reject: Only 18=o and 18=P take an offset., field: PegDifference }
      offsetTooHigh: { when: PegDifference>100, reject: PegDifference(211) may be 100 at most., field: PegDifference }
      offsetTooLow: { when: PegDifference<-100, reject: PegDifference(211) must be -100 or more., field: PegDifference }
      marketPegBuy: { when: ExecInst=P|Side=1|PegDifference>0, means: PegOffsetValue=<absent> }
      marketPegSell: { when: ExecInst=P|Side!=1|PegDifference<0, means: PegOffsetValue=<absent> }

      # Minimum quantity
      minQtyTime:
        {
          when: MinQty>0|TimeInForce=2 or 4 or 7,
          reject: MinQty(110) cannot go with this TimeInForce(59).,
          field: MinQty,
        }
      minQtyKind: { when: MinQty>0|ExecInst=f, reject: A sweep cannot have MinQty(110)., field: MinQty }
      minQtyDisplayed:
        { when: MinQty>0|OrdType=2|TimeInForce!=3|MaxFloor!=0, reject: MinQty(110) needs 111=0., field: MinQty }
      minQtyEarly:
        {
          when: MinQty>0|OrdType=1|phase=preOpen,
          reject: A market order cannot have MinQty(110) before the open.,
          field: MinQty,
        }
      minQtyResting:
        { when: MinQty>1|OrdType!=1|TimeInForce!=3, unsupported: MinQty on an order that can rest, field: MinQty }
      minQtyInstruction:
        { when: MinQtyInstruction=<any>|MinQty=<absent>, reject: Tag 9500 needs MinQty(110)., field: MinQtyInstruction }

      # Time
      # A market order never rests, but the venue takes MinQty only on an IOC order.
      marketDay: { when: OrdType=1|TimeInForce=0|MinQty>0|phase=open, means: TimeInForce=3 }
      waits: { when: phase!=closed, means: WaitsForOpen=Y }
      finalBust: { means: BustIsFinal=Y }

      # Self-trade prevention. The field has two characters for a group, and may have a third for the action.
      aiqWellFormed:
        {
          when: 'session.selfTradePrevention!=none|AIQID=<match ^(?!([0-9A-Za-z]{2}[NOBSD]?|---?)$)>',
          reject: Tag 7928 is not valid.,
          field: AIQID,
        }
      aiqDefault: { when: session.selfTradePrevention!=none, means: AIQModifier=CO|AIQSubID=@ }
      aiqGroup: { when: session.selfTradePrevention!=none|AIQID=<any>, means: 'AIQSubID=$AIQID[1..2]' }
      aiqCancel: { when: 'session.selfTradePrevention!=none|AIQID[3]=N or B or S', means: 'AIQModifier=C$AIQID[3]' }
      aiqDecrement: { when: 'session.selfTradePrevention!=none|AIQID[3]=D', means: AIQModifier=DC }
      aiqMember: { when: session.selfTradePrevention=member or affiliate, means: AIQLevel=MEMBER }
      aiqAffiliate:
        {
          when: session.selfTradePrevention=affiliate|session.affiliate!=none,
          means: AIQLevel=<absent>|AIQIdentifier=$session.affiliate,
        }
      aiqOff:
        {
          when: AIQID=-- or ---,
          means: AIQModifier=<absent>|AIQSubID=<absent>|AIQLevel=<absent>|AIQIdentifier=<absent>,
        }

  OrderCancelReplaceRequest:
    like: NewOrderSingle
    fields:
      OrigClOrdID: required
      OrderID: optional
    keeps: [LocateReqd, AIQID, InvestorID, OnBehalfOfCompID]
    inherits: [Price, MinQty, MaxFloor, ExpireTime, PegDifference, SymbolSfx, MinQtyInstruction]
    rules:
      pegEarly: null
      notMarket: { when: order.OrdType=1, reject: A market order cannot be replaced., field: OrdType }
      sameExecInst: { when: ExecInst!=$order.ExecInst, reject: ExecInst(18) cannot change., field: ExecInst }
      sameOrdType: { when: OrdType!=$order.OrdType, reject: OrdType(40) cannot change., field: OrdType }
      sameCapacity:
        { when: OrderCapacity!=$order.OrderCapacity, reject: OrderCapacity(47) cannot change., field: OrderCapacity }
      sameSide: { when: Side!=$order.Side, reject: Side(54) cannot change., field: Side }
      sameTime: { when: TimeInForce!=$order.TimeInForce, reject: TimeInForce(59) cannot change., field: TimeInForce }
      sameFloor: { when: MaxFloor!=$order.MaxFloor, reject: MaxFloor(111) cannot change., field: MaxFloor }
      sameExpiry: { when: ExpireTime!=$order.ExpireTime, reject: ExpireTime(126) cannot change., field: ExpireTime }
      belowFilled: { when: OrderQty<$order.CumQty, reject: OrderQty(38) is less than has been filled., field: OrderQty }

  OrderCancelRequest:
    fields:
      ClOrdID: required
      OrigClOrdID: required
      OrderID: optional
      OrderQty: required
      Side: required
      Symbol: required
      SymbolSfx: optional
      TransactTime: required
    rules:
      suffix: *suffix
      root1: *root1
      root2: *root2
      root3: *root3
      root4: *root4
      root5: *root5
      sameSide: { when: Side!=$order.Side, reject: Side(54) is not the order's., field: Side }
      # A higher quantity is let through, because a bust lowers the order's quantity without a report.
      sameQty: { when: OrderQty<$order.OrderQty, reject: OrderQty(38) is not the order's., field: OrderQty }

replies:
  ExecutionReport:
    # With reportAiqFields, the event "prevented" stands in for the cancel or the decrement, because only it has the trade.
    unless:
      - event=bust
      - event=prevented|session.reportAiqFields=N
      - event=cancelled or decremented|reason=AIQ|session.reportAiqFields=Y
    fields:
      OrderID: required
      ClOrdID: required
      OrigClOrdID:
        [
          $OrigClOrdID,
          { when: event=cancelled or expired or doneForDay or replaced, value: $ClOrdID },
          { when: event=prevented|OrdStatus=4, value: $ClOrdID },
        ]
      ExecID: required
      ExecTransType: required
      ExecType:
        {
          required: true,
          value:
            [
              { when: event=expired or doneForDay, value: 4 },
              { when: event=prevented|OrdStatus=4, value: 4 },
              $ExecType,
            ],
        }
      OrdStatus:
        {
          required: true,
          value: [{ when: event=expired or doneForDay, value: 4 }, { when: event=replaced, value: 5 }, $OrdStatus],
        }
      Account: echo
      Symbol: { required: true, value: [$order.Symbol, $Symbol] }
      SymbolSfx: echo
      Side: required
      OrderQty: required
      OrdType: { required: true, value: [$order.OrdType, $OrdType] }
      ExecInst: echo
      OrderCapacity: echo
      TimeInForce: { required: true, value: [$order.TimeInForce, $TimeInForce] }
      Price: optional
      MinQty: echo
      MaxFloor: echo
      ExpireTime: echo
      ExtendedExecInst: [{ when: order.ExtendedExecInst=T, value: T }]
      LastShares: [{ when: event=new or pendingNew, value: <absent> }, $LastQty, 0]
      LastPx:
        [{ when: event=new or pendingNew, value: <absent> }, { when: event=fill or prevented, value: $LastPx }, '0.00']
      LastMkt: [{ when: event=fill, value: IEXG }]
      NoContraBrokers: { value: [{ when: event=fill, value: 1 }], group: { ContraBroker: IEXG } }
      LeavesQty: required
      CumQty: required
      AvgPx: required
      TransactTime: required
      LastLiquidityInd: [{ when: cross=<any>, value: 4 }, $LastLiquidityInd]
      TradeLiquidityIndicator:
        - { when: cross=opening|TimeInForce!=2 or 7|OrdType=2|order.MaxFloor!=0|contraMpid=$mpid, value: OSD }
        - { when: cross=opening|TimeInForce!=2 or 7|OrdType=2|order.MaxFloor!=0, value: OD }
        - { when: cross=opening|contraMpid=$mpid, value: OS }
        - { when: cross=opening, value: O }
        - { when: cross=closing|TimeInForce!=2 or 7|OrdType=2|order.MaxFloor!=0|contraMpid=$mpid, value: CSD }
        - { when: cross=closing|TimeInForce!=2 or 7|OrdType=2|order.MaxFloor!=0, value: CD }
        - { when: cross=closing|contraMpid=$mpid, value: CS }
        - { when: cross=closing, value: C }
        - { when: LastLiquidityInd=1|order.MaxFloor=0|contraMpid=$mpid, value: MIS }
        - { when: LastLiquidityInd=1|order.MaxFloor=0, value: MI }
        - { when: LastLiquidityInd=1|order.OrdType=P|contraMpid=$mpid, value: MIS }
        - { when: LastLiquidityInd=1|order.OrdType=P, value: MI }
        - { when: LastLiquidityInd=1|contraMpid=$mpid, value: MLS }
        - { when: LastLiquidityInd=1, value: ML }
        - { when: LastLiquidityInd=2|contra.MaxFloor=0|contraMpid=$mpid, value: TIS }
        - { when: LastLiquidityInd=2|contra.MaxFloor=0, value: TI }
        - { when: LastLiquidityInd=2|contra.OrdType=P|contraMpid=$mpid, value: TIS }
        - { when: LastLiquidityInd=2|contra.OrdType=P, value: TI }
        - { when: LastLiquidityInd=2|atMidpoint=Y|contraMpid=$mpid, value: TIS }
        - { when: LastLiquidityInd=2|atMidpoint=Y, value: TI }
        - { when: LastLiquidityInd=2|contraMpid=$mpid, value: TLS }
        - { when: LastLiquidityInd=2, value: TL }
      ExecRestatementReason:
        [
          { when: event=prevented|OrdStatus=4, value: <absent> },
          { when: ExecRestatementReason=3, value: 3 },
          { when: ExecType=D, value: 4 },
        ]
      AIQID: [{ when: reason=AIQ, value: $order.AIQID }]
      ClientID: [{ when: isCopy=N, value: <absent> }, $order.OnBehalfOfCompID, $compId]
      OrdRejReason: optional
      Text: [{ when: event=rejected, value: $Text }]

  TradeBust:
    type: UCC
    for: ExecutionReport
    when: event=bust
    unless: [session.busts=N, isCopy=Y]
    fields:
      ClOrdID: required
      ExecID: required
      ExecRefID: required
      ExecTransType: required
      LastPx: required
      LastShares: required
      OrderID: required
      OrigTime: { required: true, value: $TransactTime }
      Side: required
      Symbol: { required: true, value: [$order.Symbol, $Symbol] }
      SymbolSfx: echo
      TransactTime: required
      NoContraBrokers: { value: 1, group: { ContraBroker: IEXG } }
      Account: echo

  OrderCancelReject:
    fields:
      ClOrdID: required
      OrderID: required
      OrdStatus: { required: true, value: [{ when: OrdStatus=C or 3, value: 4 }, $OrdStatus] }
      OrigClOrdID: { required: true, value: [$request.OrigClOrdID, $OrigClOrdID] }
      CxlRejReason: required
      CxlRejResponseTo: required
      Account: echo
      SymbolSfx: echo
      Text: optional

reasons:
  rejected UNKNOWN_SYMBOL: { OrdRejReason: 1 }
  rejected CLOSED: { OrdRejReason: 2 }
  rejected LIMIT: { OrdRejReason: 3 }
  rejected tooLarge: { OrdRejReason: 3 }
  rejected TOO_LATE: { OrdRejReason: 4 }
  rejected: { OrdRejReason: 0 }
  TOO_LATE: { CxlRejReason: 0 }
  UNKNOWN_ORDER: { CxlRejReason: 1 }
  PENDING: { CxlRejReason: 3 }
  anyReject: { CxlRejReason: 2 }
