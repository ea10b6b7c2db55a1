import { expect } from 'chai';
import { call, fill, inBook, XYZ } from '../support/messages.js';
import { call50 } from '../support/spreads.js';
import { TestVenue } from '../support/test-venue.js';

const { quote, sell } = inBook(XYZ);

describe('quotes', () => {
  it('acknowledges a quote before it trades', async () => {
    const venue = await TestVenue.start('MM B');
    await venue.given('B', sell('s', 4, '9.98'));
    await venue.send('MM', quote('q', '10.00', '10.10', 10), {
      MM: ['35=AI|117=q|297=0|132=10.00|134=10|133=10.10|135=10', `${fill('q', 4, '9.98')}|54=1|151=6`],
      B: [fill('s', 4, '9.98')],
    });
  });

  it('refuses a bad quote, and leaves the one before', async () => {
    const venue = await TestVenue.start('MM B');
    await venue.given('MM', quote('good', '1.00', '1.10', 10));
    const cases = [
      ['B', quote('x', '1.00', '1.10', 10), 'NOT_AUTHORIZED'],
      ['MM', inBook('55=ABC').quote('x', '1.00', '1.10', 10), 'NOT_AUTHORIZED'],
      ['MM', quote('x', '1.10', '1.10', 10), 'INVALID_PRICE - BidPx(132)'],
      ['MM', quote('x', '1.00', '1.101', 10), 'INVALID_PRICE - OfferPx(133)'],
      ['MM', quote('x', '1.00', '1.10', -1), 'INVALID_QTY - BidSize(134)'],
      ['MM', `35=S|117=x|${XYZ}|132=1.00`, 'MISSING_FIELD - BidSize(134)'],
      ['MM', `35=S|117=x|${XYZ}`, 'MISSING_FIELD - BidPx(132)'],
      ['MM', quote('x', '1.00', '1.10', 10, '|537=0'), 'UNSUPPORTED - QuoteType(537)'],
    ];
    for (const [sender, message, text] of cases)
      await venue.send(sender, message, { [sender]: [`35=AI|117=x|297=5|58=${text}*`] });
    expect(await venue.get('/api/books/XYZ')).to.deep.equal({
      bids: [{ price: '1.00', qty: 10 }],
      asks: [{ price: '1.10', qty: 10 }],
    });
  });

  it('drops a side that a new quote leaves out or sizes at zero', async () => {
    const venue = await TestVenue.start('MM');
    await venue.given('MM', quote('q1', '1.00', '1.10', 10), `35=S|117=q2|${XYZ}|133=1.20|135=5`);
    expect(await venue.get('/api/books/XYZ')).to.deep.equal({ bids: [], asks: [{ price: '1.20', qty: 5 }] });
    await venue.send('MM', quote('q3', '1.00', '1.10', 0), { MM: ['297=6'] });
    expect(await venue.get('/api/books/XYZ')).to.deep.equal({ bids: [], asks: [] });
  });

  it('cancels quotes by instrument, by QuoteID, or all', async () => {
    const venue = await TestVenue.start('MM');
    const sides = async () =>
      (await Promise.all(['XYZ', 'XYZ300118C00050000'].map((symbol) => venue.get(`/api/books/${symbol}`)))).map(
        ({ bids, asks }) => bids.length + asks.length,
      );
    const cases = [
      [`117=z|298=1|295=1|${call(50)}`, [2, 0]],
      ['117=stock|298=1', [0, 2]],
      [`117=z|298=3|295=1|${XYZ}`, [0, 0]],
      ['117=z|298=4', [0, 0]],
    ];
    for (const [fields, left] of cases) {
      await venue.given('MM', quote('stock', '1.00', '1.10', 10), call50.quote('option', '1.00', '1.10', 10));
      await venue.send('MM', `35=Z|${fields}`, { MM: ['35=AI|297=6|58=USER *'] });
      expect(await sides()).to.deep.equal(left);
    }
    await venue.send('MM', `35=Z|117=z|298=1|295=1|${XYZ}`, { MM: ['297=5|58=UNKNOWN_QUOTE *'] });
  });
});
