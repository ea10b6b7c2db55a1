/** What FIX says each of the venue's messages means, by an episode's kind or else by its type. */
export const RULES: Partial<Record<string, string>> = {
  0: 'An acknowledgement (ExecType=0) makes an order new, unless it has already traded or ended.',
  3: 'Done for day (ExecType=3) ends a Day order. An order that carries over trades again the next day.',
  4: 'A cancel (ExecType=4) ends an order and keeps its fills.',
  '4 unsolicited':
    "An unsolicited cancel (ExecType=4) has the order's own ClOrdID and no OrigClOrdID. It ends the order.",
  5: 'A replace (ExecType=5) sets OrderQty and keeps the fills. It may give the order a new OrderID.',
  '5 unsolicited': 'A replace (ExecType=5) sets OrderQty and keeps the fills. It may come unasked.',
  6: 'Pending Cancel (ExecType=6) changes nothing yet. The order can still trade, and the cancel can be rejected.',
  7: 'A stop (ExecType=7) guarantees a fill. Its LastQty has not traded yet.',
  8: 'A reject (ExecType=8) ends a new order. The reject of a duplicate leaves the first order as it was.',
  9: 'A suspended order (ExecType=9) is still open.',
  A: 'Pending New (ExecType=A) is not an acknowledgement. The order can still be accepted or rejected.',
  C: 'An expiry (ExecType=C) ends an order and keeps its fills.',
  D: 'A restatement (ExecType=D) sets OrderQty and LeavesQty. It is not a fill.',
  E: 'Pending Replace (ExecType=E) changes nothing yet. The old terms stand until ExecType=5.',
  F: 'Book each fill once, by its ExecID, in whatever state the order is.',
  'F leg':
    'The report for the whole order (442=3) fills the order, and the leg reports (442=2) move the positions. Do not count both.',
  G: 'A correction (ExecType=G) takes the place of the fill that ExecRefID(19) names. It is not another fill.',
  H: 'A bust (ExecType=H) takes back the fill that ExecRefID(19) names: its quantity, its price and its position.',
  I: 'A status report (ExecType=I) is not an event. It changes nothing.',
  '35=3': 'A session Reject refuses the request that RefSeqNum(45) names, and no other.',
  '35=j': 'A BusinessMessageReject (35=j) refuses the request that it names.',
  '35=9':
    'An OrderCancelReject ends the request. The order stays as the latest report left it, because only the venue can change it.',
  '35=AI': 'A QuoteStatusReport gives the state of a response. QuoteStatus=7 ends it.',
  'repeat possDup': 'Book a resent report once. Ignore a PossDup whose MsgSeqNum or ExecID you have had.',
  'repeat possResend': 'A report with PossResend(97)=Y is a repeat if you have had its ExecID. Ignore it then.',
  'repeat unmarked':
    'A MsgSeqNum that is too low, without PossDupFlag=Y, ends the connection. Do not act on the message.',
};
