import { readFileSync } from 'node:fs';
import path from 'node:path';
import { expect } from 'chai';
import { DEFECTS } from '../../../dist/testing/reference-oms/defects.js';
import { MAIN } from '../../../scripts/processes.js';
import { fixvenue, folderWith } from '../../support/cli.js';
import { MATRIX } from './defect-matrix.js';

async function certify(brokerFlags, ...flags) {
  const folder = folderWith({});
  const driver = `"${process.execPath}" "${MAIN}" broker ${brokerFlags}`;
  const { code, stdout } = await fixvenue(
    folder,
    'certify',
    '--driver',
    driver,
    '--strict',
    '--json',
    'out.json',
    ...flags,
  );
  return { code, stdout, results: JSON.parse(readFileSync(path.join(folder, 'out.json'), 'utf8')).results };
}

describe('certification', () => {
  it('passes the reference OMS on every case', async () => {
    const { code, stdout, results } = await certify('');
    expect(code, stdout).to.equal(0);
    expect([results.length > 300, results.filter(({ status }) => status !== 'passed')]).to.deep.equal([true, []]);
  });

  it('has a row for each defect', () => {
    expect(MATRIX.map(([defect]) => defect)).to.have.members(Object.keys(DEFECTS));
  });

  // These wait for a minute, so they run beside the others.
  const slow = new Map();
  before(() => {
    for (const [defect, name] of MATRIX.filter(([, each]) => each.startsWith('age/')))
      slow.set(name, certify(`--defect ${defect}`, '--filter', name, '--timeout', '1000'));
  });

  for (const [defect, name, seen, advice] of MATRIX) {
    it(`catches ${defect} in ${name}`, async () => {
      const timeout = name.match(/session\/0[34]|endurance/) ? '3000' : '1000';
      const { code, results } = await (slow.get(name) ??
        certify(`--defect ${defect}`, '--filter', name, '--timeout', timeout));
      expect([code, results.map(({ status }) => status)]).to.deep.equal([1, ['failed']]);
      const { message, details } = results[0].failure;
      const text = [message, ...details].join('\n');
      expect(text, text).to.include(seen).and.to.include(advice);
    });
  }
});
