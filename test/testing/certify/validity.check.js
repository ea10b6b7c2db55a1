// Needs g++ and libquickfix-dev.
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { expect } from 'chai';
import { ROOT } from '../../../scripts/processes.js';
import { fixvenue, folderWith } from '../../support/cli.js';
import { quickFixComplaints } from '../../support/quickfix-validator.js';
import { BROKER, SKIP_LONG } from './support.js';

/** Each version, its dictionary, and the dictionary of its session layer. */
const VERSIONS = [
  ['FIX.4.2', 'FIX42', 'FIX42'],
  ['FIX.4.4', 'FIX44', 'FIX44'],
  ['FIX.5.0SP2', 'FIX50SP2', 'FIXT11'],
];

/** Every message that a case breaks on purpose, and what QuickFIX must say of it. */
const BROKEN_ON_PURPOSE = [
  'session/06-garbled-message: Invalid message: Expected CheckSum=N, Received CheckSum=N',
  'session/15-bad-header [what=BeginString, edit=8=FIX.4.1]: Unsupported Version',
  'session/16-invalid-message [what=an unknown tag, edit=add: "9999=x"]: Invalid tag number (9999)',
  'session/16-invalid-message [what=a required tag missing, edit=remove: "54"]: Required tag missing (54)',
  'session/16-invalid-message [what=a repeated tag, edit=add: "55=XYZ"]: Repeated tag not part of repeating group (55)',
  'session/16-invalid-message [what=a value out of range, edit=set: "54=z"]: Value is incorrect (out of range) for this tag (54)',
  'session/17-unknown-message-type: Invalid Message Type',
  'session/18-wrong-body-length: Invalid message: Expected BodyLength=N, Received BodyLength=N',
];

const dictionary = (name) => path.join(ROOT, `fix-dictionaries/${name}-fixvenue.xml`);

async function certifyIn(version) {
  const folder = folderWith({ 'p.yaml': `version: ${version}\n${SKIP_LONG}` });
  const flags = ['--strict', '--driver', BROKER, '--profile', 'p.yaml', '--json', 'r.json'];
  const { code, stdout } = await fixvenue(folder, 'certify', ...flags);
  expect(code, stdout).to.equal(0);
  return JSON.parse(readFileSync(path.join(folder, 'r.json'), 'utf8')).results.filter(
    ({ remark }) => !remark?.endsWith('slow'),
  );
}

/** The report has decoded the bytes as UTF-8. */
const messagesToOms = ({ transcript }) =>
  transcript
    .filter(({ kind, session }) => kind === 'received' && session === 'BROKER1')
    .map(({ message }) => Buffer.from(message).toString('latin1'));

describe('all that the certification cases send', () => {
  const runs = new Map();
  // The runs spend much of their time waiting, so they go side by side.
  before(() => Promise.all(VERSIONS.map(async ([version]) => runs.set(version, await certifyIn(version)))));

  for (const [version, application, transport] of VERSIONS) {
    it(`is valid ${version} to QuickFIX, except for what a case breaks on purpose`, () => {
      const results = runs.get(version);
      const isWhole = ({ status, transcript }) =>
        status === 'passed' && transcript.length > 0 && !transcript.some(({ text }) => text?.includes('left out here'));
      expect([results.length > 300, results.filter((result) => !isWhole(result))]).to.deep.equal([true, []]);

      const sent = results.flatMap((result) => messagesToOms(result).map((message) => [message, result.name]));
      const caseOf = new Map(sent.map(([message, name]) => [message.replaceAll('\x01', '|'), name]));
      const messages = sent.map(([message]) => message);
      const found = quickFixComplaints(dictionary(application), messages, dictionary(transport)).map(
        ({ message, complaint }) => `${caseOf.get(message)}: ${complaint.replace(/=\d+/g, '=N')}`,
      );
      expect(found).to.have.members(BROKEN_ON_PURPOSE);
    });
  }

  it('includes the PossDupFlag and OrigSendingTime of a repeated GapFill', () => {
    for (const results of runs.values()) {
      const messages = messagesToOms(results.find(({ name }) => name === 'recovery/22-old-gap-fill'));
      expect(messages.find((message) => message.includes('\x0135=4\x01')).replaceAll('\x01', '|')).to.match(
        /\|35=4\|34=1\|.*\|43=Y\|122=20200102-14:30:00\|123=Y\|36=2\|/,
      );
    }
  });
});
