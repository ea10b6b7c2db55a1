/** A FIX message that passed between a client and the venue. */
export interface FixMessage {
  /** The client's CompID. */
  readonly session: string;
  readonly from: 'client' | 'venue';
  /** The whole message, with `|` between its fields and passwords masked. */
  readonly text: string;
  /** The first value of a field, by tag or by name. */
  get(field: number | string): string | undefined;
}

/** A running venue that a test controls. `startVenue` returns one. */
export interface TestVenue {
  readonly host: string;
  readonly fixPort: number;
  readonly httpPort: number;
  /** The venue's CompID, which a client sends as TargetCompID. With an exchange, it is the exchange's. */
  readonly compId: string;

  /**
   * Enters a limit order for the house, the venue's own liquidity provider. `symbol` is an equity or an OSI symbol, and
   * `price` is a decimal string.
   */
  addLiquidity(order: { symbol: string; side: 'buy' | 'sell'; qty: number; price: string }): Promise<void>;

  /** Advances the manual clock. Resolves once the messages that became due have been sent. */
  advance(ms: number): Promise<void>;

  /**
   * Resolves to the earliest message that matches `fields` and has not been returned before. The message may have
   * arrived before the call. Write `fields` as in a script's `<` line, such as `35=8|150=F`.
   */
  waitForMessage(
    fields: string,
    options?: { session?: string; from?: 'client' | 'venue'; timeoutMs?: number },
  ): Promise<FixMessage>;

  /** Runs script lines against this venue. Sessions and saved values carry over from one call to the next. */
  play(script: string): Promise<void>;

  /** Calls the control API. If the call fails, the promise rejects with the API's error message. */
  api(method: 'GET' | 'POST' | 'PUT' | 'DELETE', path: string, body?: object): Promise<unknown>;

  /** Logs the clients out and stops the venue. No socket or timer is left open. */
  stop(): Promise<void>;
}
