import { expect } from 'chai';
import { startVenue } from 'fixvenue';

describe('an order in a test venue', () => {
  let venue;
  beforeEach(async () => (venue = await startVenue()));
  afterEach(() => venue.stop());

  it('fills against the liquidity added, and then expires', async () => {
    await venue.addLiquidity({ symbol: 'XYZ', side: 'sell', qty: 40, price: '10.00' });

    // Your OMS connects to venue.host and venue.fixPort. Here a script stands in for it.
    await venue.play(`
      logon BROKER1
      BROKER1 > 35=D|11=a|55=XYZ|54=1|38=100|40=2|44=10.05|59=6|126=<market+1m>
    `);
    const fill = await venue.waitForMessage('ClOrdID=a|ExecType=Trade');
    expect([fill.get('LastQty'), fill.get('LastPx')]).to.deep.equal(['40', '10.00']);

    await venue.advance(60_000);
    const expiry = await venue.waitForMessage('ExecType=Expired', { session: 'BROKER1' });
    expect(expiry.get('CumQty')).to.equal('40');
  });
});
