import { expect } from 'chai';
import { simulate } from '../../support/simulation.js';

describe('a simulated market', () => {
  it('keeps every invariant after every command, through every kind of event', () => {
    const reached = {
      fill: [
        'time',
        'hidden',
        'customer',
        'proRata',
        'legging',
        'complexBook',
        'floor',
        'leftover',
        'openingCross',
        'closingCross',
        'auction 1',
        'auction 2',
        'auction 3',
        'auction 4',
      ],
      enteredAuction: ['initiator', 'reCoa', 'joined', 'waiting'],
      auctionEnded: ['timer', 'betterOrder', 'derivedMarket', 'abandoned'],
      cancelled: [
        'AIQ',
        'MMTP',
        'FOK',
        'IOC',
        'BUST',
        'CROSS',
        'TRADE_THROUGH',
        'PRICE_BAND',
        'SHORT_SALE',
        'KILL_SWITCH',
      ],
    };
    const kinds = Object.entries(reached).flatMap(([kind, details]) => details.map((detail) => `${kind} ${detail}`));
    const paths = ['time', 'hidden', 'legging', 'complexBook', 'auction', 'floor', 'onDemand'];
    expect(simulate(2, 20_000).seen).to.include.members([
      ...kinds,
      ...paths.map((path) => `${path} under the bands`),
      ...[...paths, 'openingCross', 'closingCross'].map((path) => `${path} under the price test`),
      'a displayed short sale at the bid',
      'a trade through a crossed market',
      'changeTooLate',
      'triggered',
      'repriced',
      'adjusted',
      'halted',
      'closed',
      'expired EXPIRED',
    ]);
  }).timeout(60_000);

  it('gives the same events for one seed, and others for another', () => {
    const [first, again, other] = [2, 2, 3].map((seed) => simulate(seed, 1000).digest);
    expect(again).to.equal(first).and.not.equal(other);
  });
});
