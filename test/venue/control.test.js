import { expect } from 'chai';
import { ack, inBook, XYZ } from '../support/messages.js';
import { COA, vertical } from '../support/spreads.js';
import { START, TestVenue } from '../support/test-venue.js';
import { fieldsOf, timestamp } from '../support/wire.js';

const { buy } = inBook(XYZ);

describe('control API', () => {
  it('moves market time, and leaves SendingTime on the wall clock', async () => {
    const venue = await TestVenue.start('A');
    expect(await venue.call('POST', '/api/clock/advance', { ms: 1500 })).to.deep.equal({
      status: 200,
      body: { clock: 'manual', now: '2030-01-02T14:30:01.500Z' },
    });
    const before = timestamp();
    const { A } = await venue.send('A', buy('a', 1, '1.00'), { A: ['60=20300102-14:30:01.500'] });
    expect(fieldsOf(A[0])[52]).to.satisfy((sent) => sent >= before && sent <= timestamp());
  });

  it('ends an auction by itself on a real clock, which cannot be moved', async () => {
    const venue = await TestVenue.start('A', { clock: 'real', options: { coa: { responseMs: 1 } } });
    expect((await venue.call('POST', '/api/clock/advance', { ms: 1 })).status).to.equal(409);
    const client = venue.clients.get('A');
    client.send(vertical.buy('v', 1, '1.00', `${COA}|59=3`));
    expect([await client.next(), await client.next()].map((report) => fieldsOf(report)[150])).to.deep.equal(['0', '4']);
  });

  it('sets, keeps and clears the sides of an away quote', async () => {
    const venue = await TestVenue.start('');
    const put = async (body) => (await venue.call('PUT', '/api/away/XYZ', body)).body;
    expect(await put({ bid: '6.00', ask: 6.05 })).to.deep.equal({ bid: '6.00', ask: '6.05' });
    expect(await put({ bid: null })).to.deep.equal({ bid: null, ask: '6.05' });
  });

  it('goes back to the starting state, but gives out no ID twice', async () => {
    const venue = await TestVenue.start('A');
    await venue.given('A', buy('a', 1, '1.00'));
    await venue.advance(5000);
    await venue.act('POST', '/api/reset', undefined, { A: ['35=5|58=The venue was reset*'] });
    expect([await venue.get('/api/books/XYZ'), (await venue.get('/api/clock')).now]).to.deep.equal([
      { bids: [], asks: [] },
      START,
    ]);
    await venue.logOn('A');
    await venue.send('A', buy('a', 1, '1.00'), { A: [`${ack('a')}|34=2|37=O2|17=E2`] });
  });

  it('answers bad requests with the cause', async () => {
    const venue = await TestVenue.start('');
    const cases = [
      ['POST', '/api/clock/advance', { ms: -1 }, 400, 'ms is -1. It must be at least 0.'],
      ['POST', '/api/clock/advance', undefined, 400, 'ms is required.'],
      ['POST', '/api/clock/advance', { ms: 9e15 }, 400, 'ms is 9000000000000000. It must be at most 315619200000.'],
      ['PUT', '/api/away/XYZ', { bidd: '1' }, 400, 'bidd is not a known key. Did you mean "bid"?'],
      ['PUT', '/api/away/XYZ', '{', 400, 'The body is not JSON'],
      ['GET', '/api/books/NOPE', undefined, 404, 'The instrument names NOPE, which is not a listed equity.'],
      ['GET', '/api/nope', undefined, 404, 'There is no GET /api/nope.'],
    ];
    for (const [method, path, body, status, error] of cases) {
      const response = await venue.call(method, path, body);
      expect([response.status, response.body.error.slice(0, error.length)]).to.deep.equal([status, error]);
    }
    expect((await venue.call('POST', '/api/reset', '', { origin: 'http://site.example' })).status).to.equal(403);
  });

  it('describes its routes from the schemas that validate them', async () => {
    const { paths } = await (await TestVenue.start('')).get('/api/openapi.json');
    expect(paths).to.include.keys('/api/health', '/api/books/{symbol}', '/api/away/{symbol}', '/api/reset');
    expect(paths['/api/clock/advance'].post.requestBody.content['application/json'].schema.properties.ms).to.include({
      type: 'integer',
      minimum: 0,
    });
  });
});
