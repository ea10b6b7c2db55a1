// The types of the API's answers. Times are ISO 8601, and prices are decimal text.

export type Side = 'buy' | 'sell';

export interface DayShape {
  readonly date: string;
  readonly now: string;
  readonly open: boolean;
  readonly halted: readonly string[];
}

export interface VenueShape extends DayShape {
  readonly version: string;
  readonly compId: string;
  /** Present if the venue has an exchange. `compId` is then the exchange's, if it has one. */
  readonly exchangeName?: string;
  readonly host: string;
  readonly fixPort: number;
  readonly clock: 'real' | 'manual';
  readonly alerts: number;
}

export interface RefusalShape {
  readonly at: string;
  readonly compId: string | null;
  readonly peer: string;
  readonly text: string;
}

export interface SessionShape {
  readonly compId: string;
  readonly role: string;
  readonly member: string;
  readonly mpid: string;
  readonly version: string;
  /** These four are present for a session that speaks an exchange's FIX. This one is a built-in name or a path. */
  readonly exchange?: string;
  readonly exchangeName?: string;
  /** The CompID that the client must send to. */
  readonly targetCompId?: string;
  /** The values that the exchange sets for the whole session, as its last Logon left them. */
  readonly defaults?: Readonly<Record<string, string | null>>;
  readonly loggedOn: boolean;
  readonly nextInbound: number;
  readonly nextOutbound: number;
  readonly lastRefusal?: RefusalShape;
  /** Present while the session's kill switch is on. */
  readonly killSwitch?: true;
}

export interface PriceControlsShape {
  readonly lower: string | null;
  readonly upper: string | null;
  readonly shortSaleTest: boolean;
}

export interface StyleOptionShape {
  readonly key: string;
  readonly values: readonly (string | boolean)[];
  readonly text: string;
}

export interface MessageShape {
  readonly id: number;
  readonly at: string;
  readonly session: string;
  readonly from: 'client' | 'venue';
  readonly msgType: string;
  readonly name: string;
  readonly seqNum?: string;
  readonly clOrdId?: string;
  readonly summary: string;
  readonly isReject: boolean;
  /** On an exchange's session, why this request was rejected or ignored, or why this answer rejects one. */
  readonly why?: string;
}

export interface MessagesShape {
  /** Identifies this run of the venue. Message IDs start again in each run. */
  readonly run: string;
  /** The range of IDs of all the kept messages, ignoring the filter. */
  readonly firstId: number;
  readonly lastId: number;
  readonly messages: readonly MessageShape[];
}

export interface FieldShape {
  readonly label: string;
  readonly value: string;
  readonly depth: number;
  readonly startsEntry: boolean;
}

export interface DecodedShape {
  readonly name: string;
  readonly summary: string;
  readonly fields: readonly FieldShape[];
}

export interface MessageDetailShape extends MessageShape, DecodedShape {
  readonly text: string;
}

export interface InstrumentShape {
  readonly symbol: string;
  readonly name: string;
  readonly legs?: readonly { readonly symbol: string; readonly side: Side; readonly ratio: number }[];
}

export interface LevelShape {
  readonly price: string;
  readonly qty: number;
}

export interface BookShape {
  readonly bids: readonly LevelShape[];
  readonly asks: readonly LevelShape[];
}

export interface ListingShape extends InstrumentShape {
  readonly underlying: string;
  readonly bid: LevelShape | null;
  readonly ask: LevelShape | null;
  readonly last: string | null;
}

export interface PrintShape extends LevelShape {
  readonly tradeId: string;
  readonly at: string;
  readonly takerSide: Side;
}

export interface StrategyShape extends InstrumentShape, BookShape {
  readonly derived: { readonly bid: string | null; readonly ask: string | null };
  readonly auction: { readonly id: string; readonly endsAt: string } | null;
  readonly reCoa?: {
    readonly state: 'ready' | 'interval' | 'sleep';
    readonly count: number;
    readonly until: string | null;
  };
}

export interface OrderRef {
  readonly orderId: string;
  readonly clOrdId?: string;
  readonly session?: string;
}

export interface OrderShape extends OrderRef {
  /** When the order was accepted. Null if `retention` has deleted that day. */
  readonly at: string | null;
  readonly account: string | null;
  readonly type: string;
  readonly timeInForce: string;
  readonly instrument: InstrumentShape;
  readonly side: Side;
  readonly price: string | null;
  readonly status: 'new' | 'partiallyFilled' | 'filled' | 'cancelled' | 'expired' | 'suspended' | 'stopped';
  readonly orderQty: number;
  readonly cumQty: number;
  readonly leavesQty: number;
  readonly avgPx: string;
}

export interface StepShape {
  readonly at: string;
  readonly event: string;
  readonly text: string;
  readonly rule?: string;
  readonly cumQty?: number;
  readonly leavesQty?: number;
  readonly code?: string;
  readonly collarPrice?: string;
  readonly contra?: readonly OrderRef[];
  readonly execId?: string;
  readonly tradeId?: string;
  readonly tradeStatus?: 'corrected' | 'busted';
  readonly qty?: number;
  readonly price?: string;
  readonly liquidity?: 'added' | 'removed';
  readonly auctionId?: string;
  readonly tier?: number;
  readonly proRata?: object;
  readonly legs?: readonly (LevelShape & { readonly symbol: string; readonly side: Side })[];
}

export interface RejectedShape {
  readonly clOrdId: string;
  readonly session?: string;
  readonly status: 'rejected';
}

export type HistoryShape = (OrderShape | RejectedShape) & { readonly history: readonly StepShape[] };

export interface AuctionShape {
  readonly id: string;
  readonly strategy: InstrumentShape;
  readonly qty: number;
  readonly startedAt: string;
  readonly endsAt: string;
  readonly endedAt: string | null;
  readonly ending: 'timer' | 'betterOrder' | 'derivedMarket' | 'abandoned' | null;
}

/** An order in an auction. Its side and price follow the auction's strategy, not the order's own legs. */
export interface InterestShape extends OrderRef {
  readonly side: Side;
  readonly price: string | null;
  readonly qty: number;
  readonly filledQty: number;
  readonly origin: string;
}

export interface AuctionDetailShape extends AuctionShape {
  readonly orders: readonly (InterestShape & { readonly role: string })[];
  readonly responses: readonly (InterestShape & { readonly at: string; readonly replaced: boolean })[];
  readonly allocations: readonly (OrderRef &
    LevelShape & { readonly tier: number | null; readonly text: string; readonly contra: readonly OrderRef[] })[];
}

export interface FaultsShape {
  readonly faults: readonly {
    readonly kind: string;
    readonly match?: string;
    readonly count?: number;
    readonly always?: boolean;
  }[];
  readonly heldRequests: number;
}

export interface AlertShape {
  readonly kind: string;
  readonly member: string;
  readonly at: string;
  readonly text: string;
}

export interface HouseShape {
  readonly mode: 'off' | 'still' | 'moving';
  readonly underlyings: readonly { readonly symbol: string; readonly price: string }[];
}

export interface ReplayShape {
  readonly file: string;
  readonly symbol: string;
  readonly state: 'playing' | 'paused' | 'finished' | 'failed';
  readonly speed: number;
  readonly percent: number;
  readonly timeOfDay: string;
  readonly played: number;
  readonly skipped: number;
  readonly error?: string;
}

export interface TradeShape {
  readonly tradeId: string;
  /** The trade's ID as exchanges give it. Present if a side is on an exchange's session. */
  readonly tradeNumber?: string;
  readonly at: string;
  readonly status: 'done' | 'corrected' | 'busted';
  readonly fills: readonly (OrderRef &
    LevelShape & {
      readonly execId: string;
      readonly instrument: InstrumentShape;
      readonly side: Side;
      readonly liquidity: 'added' | 'removed';
    })[];
}

export interface StatementShape {
  readonly member: string;
  readonly month: string;
  readonly days: readonly {
    readonly date: string;
    readonly partial: boolean;
    readonly addedShares: number;
    readonly chargedShares: number;
  }[];
  readonly averageDailyShares: string;
  readonly chargedShares: number;
  readonly addRate: string;
  /** The sum of the fees on the fills. */
  readonly reported: string;
  readonly due: string;
}
