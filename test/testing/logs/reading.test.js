import { gzipSync } from 'node:zlib';
import { expect } from 'chai';
import fc from 'fast-check';
import { builtInDictionary } from '../../../dist/fix/dictionary/built-in.js';
import { Scanner } from '../../../dist/testing/logs/scanner.js';
import { forAll } from '../../support/seeded.js';
import { frame, pairsOf } from '../../support/wire.js';
import { ack, auditContent, fill, LOGONS, order, pipe, session, withoutCoverage } from './support.js';

const DELIMITERS = [
  ...['\x01', '|', ' | ', '^A', '^', ';', ',', ', ', ' ', '\t', '~', '!', '.', '_', '?', '\n', '\r\n'],
  ...['<SOH>', '[SOH]', '{soh}', 'SOH', '<0x01>', '0x01', '#001', '%01', '&#1;', '&#x01;'],
  ...['\\u0001', '\\\\u0001', '\\x01', '\\001', '\\1', '\xe2\x90\x81', '\xc2\xa6', '\xef\xbf\xbd'],
];
const MESSAGE = frame('35=3|34=2|49=A|56=V|52=20300102-14:30:00.000|45=1|58=Bad price; see "limits", 44=0.5');
const LOG = `${session([...LOGONS, order('a'), ack('a'), fill('a')]).join('\n')}\n`;

/** The fields of each message, or the line of each `8=FIX` that could not be read. */
function scan(...chunks) {
  const found = [];
  const scanner = new Scanner(builtInDictionary(), (line) => found.push(line));
  for (const [at, chunk] of chunks.entries())
    for (const { pairs } of scanner.push(chunk, at === chunks.length - 1)) found.push(pairs);
  return found;
}

describe('finding messages in a log', () => {
  const pairs = pairsOf(MESSAGE).map(([tag, value]) => [Number(tag), value]);
  const text = DELIMITERS.map((delimiter) => `14:30:00 IN ${MESSAGE.replaceAll('|', delimiter)}\n`).join('');

  it('works out the delimiter of each message', () => {
    expect(scan(text)).to.deep.equal(DELIMITERS.map(() => pairs));
  });

  it('finds the same messages wherever a pipe cuts the text', () => {
    forAll(fc.uniqueArray(fc.nat(text.length), { size: 'medium' }), 100, (cuts) => {
      const ends = [...cuts.sort((a, b) => a - b), text.length];
      const chunks = ends.map((end, index) => text.slice(ends[index - 1] ?? 0, end));
      expect(scan(...chunks)).to.deep.equal(DELIMITERS.map(() => pairs));
    });
  });

  const wire = MESSAGE.replaceAll('|', '\x01');
  for (const [format, printed] of Object.entries({
    JSON: JSON.stringify({ message: wire }),
    'JSON with pipes': JSON.stringify({ message: MESSAGE }),
    'JSON with an escaped equals sign': JSON.stringify(wire).replaceAll('=', '\\u003d'),
    'JSON inside JSON': JSON.stringify({ log: JSON.stringify({ message: wire }) }),
    CSV: `1,"${MESSAGE.replaceAll('"', '""')}"`,
    XML: `<in>${wire.replaceAll('"', '&quot;').replaceAll('\x01', '&#1;')}</in>`,
    'a URL': `?m=${encodeURIComponent(wire)}`,
  })) {
    it(`undoes the escapes of ${format}`, () => expect(scan(printed)).to.deep.equal([pairs]));
  }

  it('reports each 8=FIX that starts no message, but not the end of another tag', () => {
    const lines = [MESSAGE.replaceAll('|', ''), 'Text 58=FIX error', '8=FIX.4.4|9=7', MESSAGE, 'saw 8=FIX and 8=FIX'];
    expect(scan(lines.join('\n'))).to.deep.equal([1, 3, pairs, 5, 5]);
  });
});

describe('reading a log', () => {
  const audit = async (input) => withoutCoverage(await pipe(input, ['audit', '-']));
  const passes = (stdout) => ({ code: 0, stdout, stderr: '' });
  const refused = (text) => ({ code: 2, stdout: '', stderr: `standard input: ${text}\n` });

  it('reads gzip from standard input, also when several files were joined', async () => {
    const joined = Buffer.concat([LOG.slice(0, 150), LOG.slice(150)].map((half) => gzipSync(half)));
    expect(await audit(joined)).to.deep.equal(passes('Messages: 5. Findings: 0.\n'));
  });

  it('takes no digit for the delimiter of a log that has lost its delimiters', async () => {
    const stripped = await audit(LOG.replaceAll('\x01', '').replaceAll('|', ''));
    expect([stripped.code, stripped.stdout]).to.deep.equal([2, '']);
  });

  it('reads gzip data up to where it is truncated', async () => {
    expect(await audit(gzipSync(LOG).subarray(0, -8))).to.deep.equal(
      passes('-: note: The gzip data is truncated, so the end of the log is missing.\nMessages: 5. Findings: 0.\n'),
    );
  });

  it('names the cause when it can read nothing', async () => {
    const damaged = gzipSync(LOG).fill(0xff, 10, 20);
    expect(await Promise.all([damaged, 'BZh91AY&SY', 'hello', LOG.replaceAll('|', '')].map(audit))).to.deep.equal(
      [
        'cannot be read: its gzip data is damaged (invalid block type).',
        'cannot be read: it is compressed with bzip2. Unpack it first, for example with "bzip2 -dc".',
        'holds no FIX message. A message starts with 8=FIX or 35=, and has a delimiter, such as SOH or |, between its fields.',
        'holds no FIX message. Could not read "8=FIX" in 5 places (lines 1, 2, 3, 4 and 5). A message needs a delimiter, such as SOH or |, between its fields.',
      ].map(refused),
    );
  });

  it('counts an unreadable message, and blames no party for the gap or for the fill that it held', async () => {
    const lines = session([
      ...LOGONS,
      order('a'),
      ack('a'),
      fill('a'),
      fill('a', 80).replace('17=F', '17=G'),
      '< 35=0',
    ]);
    const log = lines.with(4, lines[4].replaceAll('|', '')).join('\n');
    const note = 'note: Could not read "8=FIX" in 1 place (line 5).\n';
    expect(await audit(log)).to.deep.equal(passes(`-: ${note}Messages: 6. Findings: 0.\n`));
    const { stdout } = await pipe(lines.toSpliced(4, 1).join('\n'), ['decode']);
    expect(await pipe(log, ['decode'])).to.deep.equal({ code: 0, stdout, stderr: `standard input: ${note}` });
  });

  it('gives the number of a message that shares its line', async () => {
    const lines = session([...LOGONS, order('a'), ack('a'), fill('a', 80), order('a'), order('b')]);
    const cut = lines.with(6, lines[6].slice(0, -30));
    expect(await auditContent(cut.join(''))).to.deep.equal([
      'log:1 (message 5) quantity VENUE',
      'log:1 (message 6) clOrdId BROKER1',
      'truncated: The log holds only the start of 1 message (message number 7).',
    ]);
    expect(await auditContent(`${lines.slice(0, 4).join('')}\n${lines[4]}\n${lines[5]}${lines[6]}`)).to.deep.equal([
      'log:2 quantity VENUE',
      'log:3 (message 6) clOrdId BROKER1',
    ]);
  });

  it('names a file that is no log', async () => {
    const files = {
      'a QuickFIX settings file (.cfg)': '\ufeff[DEFAULT]\r\nBeginString=FIX.4.4\r\n',
      'a FIX Orchestra file':
        '<?xml version="1.0"?>\n<fixr:repository name="FIX.4.4">Starts with 8=FIX</fixr:repository>',
      'a QuickFIX XML dictionary': '<fix major="4" minor="4"></fix>',
    };
    for (const [kind, text] of Object.entries(files))
      expect(await auditContent(text).catch(({ message }) => message)).to.equal(
        `log: holds no FIX message. It is ${kind}, not a log of messages.`,
      );
  });

  it('notes a truncated message', async () => {
    expect(await audit(LOG.slice(0, -30))).to.deep.equal(
      passes('-: note: The log holds only the start of 1 message (line 5).\nMessages: 5. Findings: 0.\n'),
    );
  });

  it('says once that part of a log is in a version that the venue does not speak', async () => {
    const others = ['FIX.4.1', 'FIX.4.2', 'FIX.4.3'].flatMap((version) => session(LOGONS, version));
    expect(await audit(LOG + others.join('\n'))).to.deep.equal(
      passes(
        "-: note: Part of the log is FIX.4.1 and FIX.4.3. Only FIX 4.2, FIX 4.4 and FIXT.1.1 are supported, so those messages get FIX 4.4's names and no dictionary check.\nMessages: 11. Findings: 0.\n",
      ),
    );
  });
});
