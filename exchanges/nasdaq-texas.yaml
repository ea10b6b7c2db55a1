# yaml-language-server: $schema=exchange.schema.json
# Our reading of a public document. Nasdaq has not endorsed it. This market was called Nasdaq BX until 2026.
extends: nasdaq
name: Nasdaq Texas
specification: INET FIX Interface Specification 4.2 for Nasdaq Texas, revision 1.61 of 13 March 2026
compId: NQTX

fields:
  ExecBroker:
    values:
      DOTA DOTD DOTI DOTM DOTZ TFTY QTFY MOPP MOPB STGY SCAN ESCN SKIP SKNY SAVE QSAV LIST: null
      SOLV QSLV CART SCAR QCST QDRK RFTY QRTY MIDP: null
      ISAM ISPA ISBX ISCB ISCX ISCN ISNY ISBZ ISBY ISNA ISNX ISPX ISIX ISLT ISMX ISMI IS24: null
      BMOP BSTG BSCN BTFY BCRT TFYB BCST BDRK BSKN BSKP DOTA DOTD DOTI DOTM SCAR:
        { unsupported: routing to other markets }
      ISAM ISPA ISNQ ISCB ISCX ISCN ISNY ISBZ ISBY ISNA ISNX ISPX ISIX ISLT ISMX ISMI IS24:
        { unsupported: orders that are directed to another market }
  DisplayInst:
    values:
      P: { means: nothing }
      L: { means: nothing }
      R: { name: RetailPriceImprovementUnmarked, unsupported: the retail programme }
  CrossTradeFlag:
    values:
      E: null
      A: null
      R: { name: RetailCross, unsupported: the retail programme }
  DeliverToSubID: { values: { NX: { name: DirectPlus, unsupported: routing to other markets } } }

header:
  requests: { DeliverToSubID: optional }

requests:
  NewOrderSingle:
    rules:
      # This market pays for taking liquidity, so from $1 up a post-only order trades like any other.
      postOnly: { when: DisplayInst=P or L|Price<1, means: ExecInst=6 }
  OrderCancelReplaceRequest:
    rules: { sameMidpointPeg: null, sameMarketPeg: null, samePrimaryPeg: null }

replies:
  ExecutionReport:
    fields:
      CustomerType: null
      # Both sides of a trade get the same ExecID, even when one session sent both.
      ExecID: { value: [{ when: event=fill, value: $tradeNumber }, $execNumber] }
      ExecRefID: [{ when: event=bust, value: $tradeNumber }]
      LiquidityFlag:
        - { when: event!=fill, value: <absent> }
        - { when: atMidpoint=Y|LastLiquidityInd=1, value: k }
        - { when: atMidpoint=Y, value: m }
        - { when: LastLiquidityInd=2, value: R }
        - { when: MaxFloor=0, value: J }
        - A
      NoContraBrokers: { group: { ContraBroker: XBOS } }

reasons:
  MarketabilityInst: { Text: F, ExtendedReasonCode: '0x000F' }
  POST_ONLY: { Text: Z }
  TRADE_THROUGH: { Text: Z }
  PRICE_BAND: { Text: Z }
  SHORT_SALE: { Text: Z }
