# fixvenue's custom fields. The build lays them over standard FIX 4.4 and writes FIX44-fixvenue.xml.

- tag: 204 # Standard until FIX 4.3, and still what options venues use.
  name: CustomerOrFirm
  type: INT
  values: { '0': CUSTOMER, '1': FIRM, '2': BROKER_DEALER, '3': MARKET_MAKER }
  messages: &ordersAndQuotes [D, G, AB, AC, S, i, '8']
  groupsOf: [SideCrossOrdModGrp] # Each side of a NewOrderCross.

- tag: 7928 # No list of values: the PreventMatch spelling ends in a character of the sender's choice.
  name: AIQModifier
  type: STRING
  messages: *ordersAndQuotes

- tag: 7929
  name: AIQLevel
  type: STRING
  values: { MPID: MPID, MEMBER: MEMBER, GROUP: GROUP }
  messages: *ordersAndQuotes

- tag: 7930
  name: AIQGroupID
  type: STRING
  messages: *ordersAndQuotes

- tag: 7931
  name: MMTP
  type: BOOLEAN
  messages: [D, G, AB, AC, '8']

- tag: 7932
  name: MMAcronym
  type: STRING
  messages: *ordersAndQuotes

- tag: 7933
  name: COARequest
  type: BOOLEAN
  messages: [AB, AC, '8']

- tag: 9370
  name: AuctionID
  type: STRING
  messages: [AB, AC, '8']
