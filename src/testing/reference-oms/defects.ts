/** The bugs that `--defect` can switch on in the reference OMS, one at a time. Real systems have had each of them. */
export const DEFECTS = {
  'books-resent-fill-twice': 'books a fill again when it is resent',
  'books-poss-resend-twice': 'books a fill again when it comes under a new number, with PossResend',
  'ignores-low-sequence': 'continues after a MsgSeqNum that is too low',
  'never-asks-for-resend': 'ignores a sequence gap instead of sending a ResendRequest',
  'acts-past-a-gap': 'acts on messages past a gap before the missing ones come',
  'drops-every-poss-dup': 'drops every resent message, even one that it never had',
  'ignores-gap-fill': 'does not move its sequence on a GapFill',
  'ignores-checksum': 'acts on a garbled message',
  'resets-on-reconnect': 'resets the sequence at every logon, and so loses the reports that wait for it',
  'ignores-resend-request': 'does not answer a ResendRequest',
  'resends-as-new': 'resends its messages without PossDupFlag',
  'ignores-test-request': 'does not answer a TestRequest',
  'sends-no-heartbeats': 'sends no Heartbeat of its own',
  'waits-on-a-dead-line': 'never notices that the venue has gone silent',
  'reuses-clordid': "sends a cancel under the order's own ClOrdID",
  'stale-orig-clordid': "names the order's first ClOrdID in every cancel and replace",
  'assumes-cancel-succeeds': 'marks an order cancelled as soon as it asks',
  'assumes-replace-succeeds': 'takes the new quantity as soon as it asks',
  'loses-fill-during-pending-cancel': 'drops a fill that comes while its cancel is in flight',
  'replaces-with-leaves': 'sends the open quantity in a replace, not the new total',
  'last-price-as-average': "reports the last fill's price as the average",
  'ignores-order-reject': 'leaves a rejected order pending',
  'ignores-business-reject': 'leaves an order pending after a BusinessMessageReject',
  'ignores-unsolicited-cancel': 'keeps an order open after the venue cancels it',
  'ignores-expiry': 'keeps an order open after it expires',
  'books-short-sale-as-buy': 'adds a short sale to its position',
  'ignores-restatement': 'keeps the old quantity after a restatement',
  'drops-aiq': 'leaves the AIQ modifier off its orders',
  'counts-legs-and-package': "adds a multileg order's leg fills to its quantity",
  'flips-credit-sign': 'sends a credit as a positive price',
  'responds-without-auction-id': 'answers an RFR without its QuoteReqID',
  'ignores-bust': 'keeps a busted fill',
  'books-correction-as-fill': 'adds a correction to the fill that it replaces',
  'needless-logout': 'logs out whenever an order is cancelled',
  'ignores-logout': "does not answer the venue's Logout",
  'ignores-bad-header': 'acts on a message with a wrong BeginString, CompID or SendingTime',
  'ignores-end-seq-no': 'resends everything, whatever range is asked for',
  'gap-fill-off-by-one': 'gives a GapFill the last number that it covers as its NewSeqNo',
  'false-orig-sending-time': 'gives a resent message the current time as its OrigSendingTime',
  'resends-heartbeats': 'resends its Heartbeats instead of sending a GapFill',
  'forgets-sequence-on-restart': 'starts again from sequence number 1 after a restart',
  'local-transact-time': 'writes TransactTime in New York time',
  'ignores-session-reject': 'leaves an order pending after a session Reject',
  'ignores-done-for-day': 'keeps a Day order open after it is done for the day',
  'ignores-unsolicited-replace': 'keeps the old quantity after the venue replaces an order unasked',
  'loses-fill-before-ack': 'drops a fill that comes before the acknowledgement',
  'loses-late-fill': 'drops a fill that comes after the cancel',
  'merges-identical-fills': 'takes two fills of the same size and price for one',
  'replace-loses-gtc': 'turns a GTC order into a Day order when it replaces it',
  'sends-puts-as-calls': 'sends every option as a call',
  'overflows-notional': 'adds up cents in 32 bits',
  'exponent-quantity': 'writes ten million as 1.0E7',
  'wrong-checksum-on-cancel': 'sends its cancels with a wrong CheckSum',
  'gap-fill-overlaps-an-order': 'lets a GapFill cover the message that it resends next',
  'gap-fill-skips-an-order': 'lets a GapFill cover the next message, and does not resend that',
  'deaf-after-its-logout': 'counts, but does not process, what comes between its Logout and the answer',
  'drops-messages-while-down': 'drops what it has to send while it is not logged on',
  'keeps-1000-sent-messages': 'can resend only its last 1,000 messages',
  'remembers-5000-exec-ids': 'remembers only the last 5,000 ExecIDs',
  'wraps-clordid': 'has only four digits for the number in a ClOrdID',
  'resends-after-20-seconds': 'sends an order again under a new ClOrdID if it has had no answer for 20 seconds',
  'forgets-finished-orders': 'ignores a report on an order that finished over a minute ago',
} as const;

/** The bugs that only a hub can have. */
export const HUB_DEFECTS = {
  'confirms-cancel-under-order-id': "confirms a cancel under the order's ClOrdID, not the request's",
  'swallows-cancel-reject': 'does not tell its customer that a cancel or a replace was refused',
  'keeps-first-clordid': "reports fills under the order's first ClOrdID after a replace",
  'reports-the-last-account': 'gives every report the account of the latest order',
  'routes-duplicate-order': 'routes an order whose ClOrdID the customer has used before',
  'mixes-up-customers': 'finds an order by its ClOrdID, whichever customer sent it',
} as const;

/** With this before its name, a bug of the session layer is planted on a hub's sessions with its customers. */
export const ON_CUSTOMER_SIDE = 'customer:';

export type Defect = keyof typeof DEFECTS | keyof typeof HUB_DEFECTS;

/** Whether the given defect is switched on. */
export type HasDefect = (defect: Defect) => boolean;

export const NO_DEFECTS: HasDefect = () => false;
