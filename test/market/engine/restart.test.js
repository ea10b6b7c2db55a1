import { expect } from 'chai';
import { callRoute } from '../../../dist/venue/control/routes.js';
import { SILENT } from '../../../dist/venue/log.js';
import { checkSettings } from '../../../dist/venue/settings/load.js';
import { Venue } from '../../../dist/venue/venue.js';
import { scratch } from '../../../scripts/processes.js';
import { START, XYZ_OPTIONS } from '../../support/test-venue.js';

const CALL = 'XYZ300118C00050000';
const VIEWS = ['instruments', 'books/XYZ/prints?limit=500', `books/${CALL}/prints`, 'books/ABC/prints'];

describe('the market after a restart', () => {
  for (const snapshotKiB of [1, 65_536]) {
    it(`has each book's last price and trades, with a snapshot every ${snapshotKiB} KiB`, async () => {
      const settings = checkSettings({
        clock: 'manual',
        startTime: START,
        sessions: ['A'],
        equities: ['XYZ', 'ABC'],
        optionClasses: [XYZ_OPTIONS],
        store: { fsync: false, snapshotKiB },
      });
      const options = { store: { folder: scratch() }, halt: expect.fail };
      let venue = new Venue(settings, SILENT, options);
      const call = (method, path, body) => {
        const answer = callRoute(venue, method, `/api/${path}`, body);
        expect(answer.status, JSON.stringify(answer.body)).to.equal(200);
        return answer.body;
      };
      const trade = (symbol, price) => {
        for (const side of ['buy', 'sell']) call('POST', 'orders', { symbol, side, qty: 1, price });
      };
      const restart = async () => {
        const before = VIEWS.map((view) => call('GET', view));
        await venue.stop();
        venue = new Venue(settings, SILENT, options);
        expect(VIEWS.map((view) => call('GET', view))).to.deep.equal(before);
      };

      trade(CALL, '2.50');
      for (let cents = 10; cents < 40; cents++) trade('XYZ', `10.${cents}`);
      await restart();
      trade('XYZ', '11.00');
      trade('XYZ', '12.00');
      call('POST', `trades/${call('GET', 'books/XYZ/prints').at(-1).tradeId}/bust`, {});
      call('POST', 'day/close', {});
      await restart();
      const lastPrices = call('GET', 'instruments').flatMap(({ last }) => last ?? []);
      expect([lastPrices, call('GET', 'books/XYZ/prints').length]).to.deep.equal([['11.00', '2.50'], 31]);
      await venue.stop();
    });
  }
});
