// Flat descriptions of orders, for the naive references, and their translation for the engine.

export const series = (strike) => ({
  kind: 'series',
  symbol: 'XYZ',
  expiration: '20300118',
  strike: strike * 10_000,
  right: 'call',
});
export const EQUITY = { kind: 'equity', symbol: 'XYZ' };

export function rulebook({ aiqDecrementException = false, orderProtection, limits, ...options } = {}) {
  const strikes = [45, 50, 55, 60].map((strike) => strike * 10_000);
  return {
    open: false,
    aiqDecrementException,
    limits,
    equities: [{ symbol: 'XYZ', orderProtection, collar: { amount: 2500, percent: '5' } }],
    optionClasses: [
      {
        underlying: 'XYZ',
        expirations: ['20300118'],
        strikes,
        tick: 'penny',
        allocation: 'customerProRata',
        ...options,
      },
    ],
  };
}

export const SENDERS = [
  { login: 'A', member: 'ALPHA', mpid: 'ALPA' },
  { login: 'A2', member: 'ALPHA', mpid: 'ALPB' },
  { login: 'B', member: 'BETA', mpid: 'BETA' },
  { login: 'MM', member: 'MM', mpid: 'MM', acronym: 'MMA' },
  { login: 'MMB', member: 'MM', mpid: 'MM', acronym: 'MMA' },
  { login: 'MMC', member: 'MMC', mpid: 'MMC', acronym: 'MMC' },
];

export const participantOf = ({ login, member, mpid, acronym }) => ({
  login,
  member,
  mpid,
  marketMaker: Boolean(acronym),
  appointments: ['XYZ'],
});

export function termsOf(order, instrument) {
  const {
    id,
    side,
    qty,
    price,
    stop,
    tif = 'day',
    origin = 'firm',
    minQty,
    floor,
    postOnly,
    aiq,
    mmtp,
    acronym,
    account,
    quote,
  } = order;
  const { expireAt, wantsAuction, auctionId, peg, isSweep, isShortSale } = order;
  return {
    participant: participantOf(order),
    clOrdId: id,
    instrument,
    side,
    type: peg
      ? 'pegged'
      : stop === undefined
        ? price === undefined
          ? 'market'
          : 'limit'
        : price === undefined
          ? 'stop'
          : 'stopLimit',
    qty,
    price,
    timeInForce: tif,
    origin,
    capacity: origin === 'customer' ? 'agency' : 'principal',
    instructions: {
      stopPrice: stop,
      minQty,
      maxFloor: floor,
      postOnly,
      aiq,
      mmtp,
      acronym,
      account,
      quote,
      expireAt,
      wantsAuction,
      auctionId,
      peg,
      isSweep,
      isShortSale,
      waitsForOpen: order.waitsForOpen,
      respondsFreely: order.respondsFreely,
      complexOnly: order.complexOnly,
      remarkKeepsPriority: order.remarkKeepsPriority,
      needsPegPrice: order.needsPegPrice,
      endsWithSeries: order.endsWithSeries,
    },
    // The engine passes over this, and the tests find it again in each event.
    flat: order,
  };
}
