// Needs g++ and libquickfix-dev.
import { expect } from 'chai';
import { compile, DICTIONARY, launch, QUICKFIX_FLAGS, scratch } from '../../scripts/processes.js';
import { fixvenue } from '../support/cli.js';
import { freePorts } from '../support/ports.js';

function expectPassed({ code, stdout }, least) {
  expect(code, stdout).to.equal(0);
  expect(Number(/^(\d+) passed, 0 failed(, \d+ skipped)?$/m.exec(stdout)[1])).to.be.at.least(least);
}

describe('the QuickFIX C++ examples', () => {
  it('pass through a driver, under --strict', async () => {
    const driver = compile('examples/quickfix-driver/driver.cpp', ...QUICKFIX_FLAGS);
    expectPassed(await fixvenue(scratch(), 'certify', '--strict', '--driver', driver), 330);
  });

  it('pass as a hub, and again when its sequence numbers no longer start from 1', async () => {
    const [customerPort, venuePort] = await freePorts(2);
    const hub = launch(compile('examples/quickfix-hub/hub.cpp', ...QUICKFIX_FLAGS), [
      DICTIONARY,
      customerPort,
      venuePort,
    ]);
    const flags = ['certify', '--strict', '--via-fix', `127.0.0.1:${customerPort}`, '--fix-port', venuePort];
    try {
      expectPassed(await fixvenue(scratch(), ...flags), 445);
      expectPassed(await fixvenue(scratch(), ...flags, '--suite', 'orders'), 40);
    } finally {
      await hub.stop();
    }
  });
});
