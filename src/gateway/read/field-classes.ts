import { DAY_SESSION } from '../../fix/dialect/fix50sp2.js';
import { TRADING_SESSION_ID } from '../codes.js';

// Every field of every request that the venue serves, in every FIX version, is in one of the three classes below. A
// test holds this table against the dictionaries.

/** The fields that the venue acts on or echoes. Their readers reject any value that the venue cannot carry out. */
export const CARRIED_OUT = {
  ids: [11, 41, 37, 17, 117, 131, 299, 302, 548, 584, 790, 526, 583, 654],
  instrument: [55, 167, 461, 200, 205, 541, 201, 202, 311],
  legs: [555, 600, 608, 609, 610, 611, 612, 623, 624, 1358, 564, 563],
  terms: [54, 38, 40, 44, 99, 59, 126, 432, 110, 111, 1138, 18, 211, 1094, 77],
  ownership: [1, 660, 581, 47, 204, 528, 529, 453, 448, 447, 452, 2376, 802, 523, 803],
  custom: [7928, 7929, 7930, 7931, 7932, 7933, 9370],
  crosses: [549, 552],
  quotes: [132, 133, 134, 135, 293, 294, 295, 296, 298],
  massRequests: [530, 585],
  dontKnowTrade: [127],
  marketData: [146, 262, 263, 264, 265, 266, 267, 269, 320, 321, 324, 335, 559],
};

/** The fields that ask nothing of a venue. The count of a repeating group stands for the whole group. */
export const DESCRIPTIVE = {
  text: [58, 354, 355, 2404, 2351, 2352],
  times: [60, 75, 229, 483, 586, 443, 768],
  references: [23, 66, 70, 198, 376, 390, 659, 693, 1166, 1366, 1751, 1867, 2422],
  lastFill: [31, 32],
  brokersHandling: [21, 100, 1300, 1301, 207, 1028, 1029, 1030, 1031, 1032, 1724, 1725, 1726, 2882, 2883, 2884],
  parties: [76, 109, 439, 440, 522, 582, 1815, 2525, 539, 948, 1116],
  // A broker books and charges after the trade.
  booking: [81, 427, 544, 589, 590, 591, 635, 1816, 1817, 203, 565, 12, 13, 479, 497, 1233, 1238, 2639],
  regulatory: [377, 797, 1688, 1689, 1690, 2102, 1934, 2524, 2593, 2668, 2706, 1937, 2371, 2372, 2374],
  funds: [480, 481, 494, 513],
  currencyCodes: [2897, 2899, 2900, 2922, 2950, 2951],
  referencePrices: [140, 631, 2346, 645, 646, 1190, 1381, 1445, 156, 656, 657, 2795],
  // Each of these only qualifies a field that is unsupported.
  qualifiers: [468, 469, 220, 221, 222, 662, 663, 699, 761, 676, 677, 678, 679, 680, 235, 696, 697, 698, 701],
  // The venue does the same for any value. For example, its books are always anonymous, and it answers every quote.
  noChoice: [301, 304, 893, 550, 1091, 1377, 2115, 2403, 2837, 286, 547, 338, 339, 827, 2447],
  listsAndStreams: [1465, 1470, 1471, 1500, 314, 319],
};

/** The components that describe an instrument. Their fields are descriptive, unless another class has them. */
export const DESCRIPTIVE_COMPONENTS = [
  'Instrument',
  'InstrumentLeg',
  'InstrumentExtension',
  'UndInstrmtGrp',
  'RelatedInstrumentGrp',
  'FinancingDetails',
  'LegFinancingDetails',
  'MarketSegmentScopeGrp',
];

/** Instructions that the venue does not carry out. The count of a repeating group stands for the whole group. */
export interface Unsupported {
  readonly tags: readonly number[];
  /** The values that are accepted, because they ask only for what the venue does anyway. */
  readonly harmless?: readonly string[];
  /** True if zero in this field is a code with a meaning, and not a placeholder. */
  readonly zeroIsCode?: true;
}

const codes = (tags: readonly number[], ...harmless: string[]): Unsupported => ({ tags, harmless, zeroIsCode: true });

export const UNSUPPORTED: Record<string, Unsupported> = {
  quantityInMoney: { tags: [152, 516] },
  pegging: { tags: [835, 836, 837, 838, 840, 1096, 1097, 1098, 1099] },
  discretion: { tags: [388, 389, 841, 842, 843, 844, 846] },
  algorithms: { tags: [847, 848, 849, 957] },
  timing: { tags: [168, 62, 367, 625, 962, 1629, 1916] },
  display: { tags: [210, 1082, 1083, 1084, 1085, 1086, 1087, 1088, 1608, 2828, 1749, 1750, 1812] },
  triggers: { tags: [1100, 1101, 1102, 1103, 1104, 1105, 1106, 1107, 1108, 1109, 1110, 1111, 1112, 1113, 1114, 1628] },
  matching: { tags: [1089, 1090, 1624, 1868, 2676, 2838, 1092] },
  selfMatchPrevention: { tags: [2362, 2964] },
  otherOrders: { tags: [1080, 1081, 1806] },
  counterparties: { tags: [1461, 215, 1133] },
  otherAuctions: { tags: [1803, 1804, 1810, 1811] },
  futureSettlement: { tags: [64, 193, 192, 640, 588] },
  forwardsAndSwaps: { tags: [188, 189, 190, 191, 642, 643, 690, 1065, 1066, 1067, 1068, 1069] },
  yieldsAndSpreads: { tags: [236, 218, 632, 633, 634, 2529, 2533, 2534] },
  otherPrices: { tags: [1740, 1741, 1742, 1819, 1820, 1821, 2709] },
  legTerms: { tags: [685, 687, 566, 686, 681, 684, 1017, 1379, 1383, 1384, 1829, 2680] },
  quoteConditions: { tags: [647, 648, 735] },
  allocationsAndStipulations: { tags: [78, 670, 232, 683] },
  marketDataFilters: { tags: [271, 812, 815] },
  noTradingSessions: { tags: [386], harmless: ['1'] },
  // That of an option, or of a share.
  contractMultiplier: { tags: [231, 614], harmless: ['100', '1'] },
  minQtyOnce: { tags: [1822], harmless: ['1'] },
  localMarket: { tags: [546], harmless: ['1'] },
  symbolSuffix: codes([65, 601]),
  tradingSession: codes([336], TRADING_SESSION_ID, DAY_SESSION),
  currency: codes([15, 120, 556, 675, 942, 947], 'USD'),
  regularSettlement: codes([63, 587], '0'),
  regularBookingAndTrade: codes([775, 828], '0'),
  locateAndForex: codes([114, 121], 'N'),
  flexOption: codes([1244, 2202], 'N'),
  privateQuote: codes([1171], 'N'),
  duplicateClOrdId: codes([2829], 'N'),
  pricePerUnit: codes([423], '2'),
  unitsOrContracts: codes([854], '0', '1'),
  netPrice: codes([1378], '0'),
  tradeableQuotes: codes([537, 1070], '1'),
  publishTrade: codes([1390], '1'),
  auctionPermitted: codes([1805], '0'),
  rejectWhenThrottled: codes([1685], '0'),
  sameOwner: codes([2679], '0'),
  mayTradeOnVenue: codes([2704], '0', '1', '3'),
};

/** These are carried out on an order, but a side of a quote is always a plain limit order for the day. */
export const UNSUPPORTED_ON_QUOTES: Record<string, Unsupported> = {
  minQty: { tags: [110], harmless: ['1'] },
  expiry: { tags: [126, 432] },
  limit: codes([40], '2'),
  day: codes([59], '0'),
};
