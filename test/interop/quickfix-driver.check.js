import { expect } from 'chai';
import { compile, QUICKFIX_FLAGS, ROOT } from '../../scripts/processes.js';
import { fixvenue } from '../support/cli.js';

describe('the QuickFIX C++ driver', () => {
  it('passes every case of the suites that it supports', async () => {
    const driver = compile('examples/quickfix-driver/driver.cpp', ...QUICKFIX_FLAGS);
    const suites = 'session,recovery,orders,aiq,mmtp,collar';
    const { code, stdout } = await fixvenue(ROOT, 'certify', '--driver', driver, '--suite', suites);
    expect([code, stdout.trim().split('\n').at(-1)], stdout).to.deep.equal([0, '56 passed, 0 failed']);
  });
});
