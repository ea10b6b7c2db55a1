import { expect } from 'chai';
import { abridge } from '../../../dist/testing/report/abridge.js';
import { htmlCertificate } from '../../../dist/testing/report/certificate.js';

const message = (value) => ({ kind: 'sent', session: 'A', pairs: [[58, String(value).padStart(70)]] });
const shown = ({ transcript }) =>
  transcript.map(({ pairs, text }) => pairs?.[0][1].trim() ?? text.replace(/ left.*/, ''));

describe('an abridged result', () => {
  const transcript = Array.from({ length: 100 }, (_, index) => message(index));
  const failure = { message: 'x'.repeat(3000), details: ['short'], markedAt: 50 };

  it('keeps the start, the end and the message that went wrong, and counts the rest', () => {
    const result = abridge({ transcript, failure }, 500);
    expect(shown(result)).to.deep.equal(['0', '48 messages are', '49', '50', '51', '47 messages are', '99']);
    expect([result.failure.markedAt, result.failure.details, result.failure.message]).to.deep.equal([
      3,
      ['short'],
      `${'x'.repeat(2500)}… (500 more characters are left out)`,
    ]);
  });

  it('is drawn in a certificate of bounded size, in which only the longest diagrams are cut', () => {
    const result = (name, length) => ({
      name,
      status: 'passed',
      transcript: Array.from({ length }, () => message('x'.repeat(9970))),
    });
    const page = htmlCertificate({ title: '', properties: {}, results: [result('a', 800), result('b', 100)] });
    expect([page.match(/class="message sent"/g).length, page.match(/\d+ messages are left out/g)]).to.deep.equal([
      600,
      ['300 messages are left out'],
    ]);
  });

  it('leaves out a message that is too long by itself, and nothing that fits', () => {
    const result = abridge(
      { transcript: [message(1), message('x'.repeat(999))], failure: { ...failure, markedAt: 1 } },
      500,
    );
    expect([shown(result), result.failure.markedAt]).to.deep.equal([['1', '1 message is'], undefined]);
    expect(abridge({ transcript }, 10_000).transcript).to.deep.equal(transcript);
  });
});
