import { expect } from 'chai';
import { banner } from '../../dist/cli/banner.js';
import { SILENT } from '../../dist/venue/log.js';
import { builtInExchanges } from '../../dist/venue/settings/exchange-files.js';
import { checkSettings } from '../../dist/venue/settings/load.js';
import { Venue } from '../../dist/venue/venue.js';
import { serve } from '../../scripts/processes.js';
import { runText } from '../support/scripts.js';

/** Follows a banner's first steps, and resolves to the failures and to how many fills came. */
async function follow(text, exchange, port) {
  const [logon, ...orders] = text.match(/(?<=^ +)35=.*/gm);
  const lines = orders.map((order) => `A > ${order}`);
  const answers = orders.flatMap(() => ['A < ExecType=New', 'A < ExecType=Trade']);
  const script = [`settings\nexchange: ${exchange}\nend`, 'connect A', `A > ${logon}`, 'A < 35=A', ...lines];
  const remote = { host: '127.0.0.1', port };
  const compId = /49=(\w+)/.exec(logon)[1];
  const whole = [...script, 'any order', ...answers, 'end'].join('\n').replace('connect A', `connect A as ${compId}`);
  const { error, failures } = await runText(whole, { remote });
  return { error, failures, fills: orders.length };
}

describe('fixvenue serve with an exchange', () => {
  it('is ready to trade with nothing but --exchange, and its banner is true', async () => {
    const venue = await serve(undefined, '--exchange', 'nyse-arca-options');
    await venue.until(() => venue.output.stdout.includes('demo'));
    const { stdout } = venue.output;
    expect(await follow(stdout, 'nyse-arca-options', venue.fixPort)).to.eql({
      error: undefined,
      failures: [],
      fills: 1,
    });
    await venue.stop();
    expect(stdout).to.match(/Exchange +NYSE Arca Options, in FIX 4\.2\n +TargetCompID +ARCO\n/);
    expect(stdout).to.match(/Dictionary +\S+nyse-arca-options\.xml\n/);
    expect(stdout).not.to.match(/141=Y|Equities/);
  });

  for (const exchange of builtInExchanges()) {
    it(`gives a buy and a sell that fill on ${exchange}, with nothing listed and the house off`, async () => {
      const venue = new Venue(checkSettings({ exchange, open: true, listen: { fixPort: 0 } }), SILENT);
      const fixPort = await venue.listen();
      const outcome = await follow(await banner(venue, { fixPort, httpPort: 1 }), exchange, fixPort);
      await venue.stop();
      expect(outcome).to.eql({ error: undefined, failures: [], fills: 2 });
    });
  }

  it("gives each session's exchange and TargetCompID, and no password", async () => {
    const sessions = [{ compId: 'A', exchange: 'nyse', password: 'sesame' }, { compId: 'B' }];
    const venue = new Venue(checkSettings({ sessions, equities: ['XYZ'] }), SILENT);
    const text = await banner(venue, { fixPort: 1, httpPort: 2 });
    await venue.stop();
    expect(text).to.include('TargetCompID  XNYS (NYSE), VENUE (no exchange)\n  SenderCompID  A (NYSE), B\n');
    expect(text).to.include('35=A|49=A|56=XNYS|98=0|108=30|554=<password>|553=A\n');
    expect(text).not.to.include('sesame');
  });
});
