export const SubscriptionRequestType = { Snapshot: '0', Subscribe: '1', Unsubscribe: '2' } as const;

/** The most book subscriptions that one session may have. The same limit applies separately to status subscriptions. */
export const MAX_SUBSCRIPTIONS = 10_000;
