import { expect } from 'chai';
import { call, fill } from '../support/messages.js';
import { call50, vertical } from '../support/spreads.js';
import { TestVenue } from '../support/test-venue.js';
import { bodyOf } from '../support/wire.js';

const entry = (strike, bid, offer) => `299=e${strike}|${call(strike)}|132=${bid}|133=${offer}|134=10|135=10`;
const massQuote = (id, ...entries) =>
  `35=i|117=${id}|296=1|302=set|311=XYZ|304=${entries.length}|295=${entries.length}|${entries.join('|')}`;

describe('mass quotes', () => {
  it('acknowledges once, lists the entries refused, and then trades the rest', async () => {
    const venue = await TestVenue.start('MM B');
    await venue.given('B', call50.sell('s', 1, '3.00'));
    const { MM } = await venue.send(
      'MM',
      massQuote('m', entry(50, '3.00', '3.20'), entry(51, '1', '2'), entry(55, '2', '1')),
      {
        MM: ['35=b', `${fill('m', 1, '3.00')}|526=e50`],
        B: ['150=F'],
      },
    );
    expect(bodyOf(MM[0]).replace(/58=UNKNOWN_SYMBOL [^|]*/, '58')).to.equal(
      '35=b|117=m|297=0|58|296=1|302=set|304=2|295=2|299=e51|368=1|299=e55|368=8',
    );
  });

  it('is rejected when no entry stands', async () => {
    const venue = await TestVenue.start('B');
    await venue.send('B', massQuote('m', entry(50, '3.00', '3.20')), { B: ['35=b|297=5|300=9|58=NOT_AUTHORIZED *'] });
  });

  it('changes all its books at one moment, so that no spread trades against half of it', async () => {
    const venue = await TestVenue.start('MM A');
    await venue.send('MM', massQuote('m1', entry(50, '3.00', '3.20'), entry(55, '1.00', '1.20')), {
      MM: ['35=b|297=0|296='],
    });
    await venue.given('A', vertical.buy('v', 1, '2.10'));
    await venue.send('MM', massQuote('m2', entry(50, '2.50', '2.70'), entry(55, '0.50', '0.70')), {
      MM: ['35=b|297=0'],
    });
  });
});
