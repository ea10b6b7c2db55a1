# yaml-language-server: $schema=exchange.schema.json
# Our reading of a public document. NYSE has not endorsed it.
extends: nyse-american-options
name: NYSE Arca Options
compId: ARCO

defaults:
  bold: { value: 0, values: [0] }

fields:
  ExtendedExecInst:
    values:
      N: { name: AddLiquidityOnly, means: ExecInst=6 }
  AttributedQuote: { reject: This market does not take this field }
  AuctionID: { reject: This market does not take this field }

requests:
  Logon:
    rules:
      rawData: { when: 'RawData=<any>|RawData!=<match ^[012][012][TNOC]0$>' }

  NewOrderSingle:
    rules:
      response: { when: TimeInForce=5, reject: Only a complex order can be an auction response., field: TimeInForce }

  NewOrderMultileg:
    rules:
      response: null

replies:
  ExecutionReport:
    fields:
      LastMkt: [{ when: event=fill or bust or correction, value: ARCO }]
