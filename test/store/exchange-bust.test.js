import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect } from 'chai';
import { scratch } from '../../scripts/processes.js';
import { StoredVenue } from '../support/stored-venue.js';

describe('a bust on an exchange', () => {
  it('is final after a restart, and the history still says what it did after another', () => {
    const [folder, exchange] = [scratch(), path.join(scratch(), 'exchange.yaml')];
    writeFileSync(exchange, 'extends: nasdaq\ncompId: VENUE\n');
    const first = new StoredVenue(folder, { exchange });
    first.logOn({ beginString: 'FIX.4.2' });
    for (const id of ['a', 'b']) first.send(`35=D|11=${id}|21=1|55=XYZ|54=1|38=300|40=2|44=10`);
    first.call('POST', 'orders/a/fill', { qty: 100 });
    first.call('POST', 'orders/b/fill', {});
    first.kill();
    const second = new StoredVenue(folder, { exchange });
    for (const { tradeId } of second.call('GET', 'trades')) second.call('POST', `trades/${tradeId}/bust`, {});
    second.kill();
    const third = new StoredVenue(folder, { exchange });
    const shown = ['a', 'b'].map((id) => third.call('GET', `orders/${id}`));
    third.kill();
    expect(
      shown.map(({ status, orderQty, leavesQty, history }) => [status, orderQty, leavesQty, history.at(-1).text]),
    ).to.eql([
      ['new', 200, 200, 'The trade of 100 at 10.00 was busted. That reduced the order by 100.'],
      ['cancelled', 300, 0, 'The trade of 300 at 10.00 was busted. That cancelled the order.'],
    ]);
  });
});
