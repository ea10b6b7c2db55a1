import { Readable } from 'node:stream';
import { gzipSync } from 'node:zlib';
import { expect } from 'chai';
import fc from 'fast-check';
import { InputError } from '../../../dist/common/input-error.js';
import { joinPairs } from '../../../dist/fix/codec/pairs.js';
import { builtInDictionary } from '../../../dist/fix/dictionary/built-in.js';
import { CaptureFile } from '../../../dist/testing/logs/capture/capture-file.js';
import { LogReader } from '../../../dist/testing/logs/log-reader.js';
import { forAllAsync } from '../../support/seeded.js';
import { frame } from '../../support/wire.js';
import { ACK, connection, ipv4, ipv6, LINKS, pcap, pcapng, wire } from './captures.js';
import {
  ack,
  auditContent,
  change,
  fill,
  HEARTBEATS,
  LOGONS,
  order,
  pipe,
  report,
  resent,
  session,
  withoutCoverage,
} from './support.js';

const TRADE = [...LOGONS, order('a'), ack('a'), ...HEARTBEATS, fill('a'), order('b'), ack('b'), ...HEARTBEATS];
const LINES = session(TRADE);
const SEGMENTS = connection(LINES);
const WHOLE = LINES.map(wire);
const piecesOf = (size) => (bytes) => bytes.match(new RegExp(`.{1,${size}}`, 'gs'));
const hasPayload = ({ payload }) => payload !== '';

/** The bytes of each message, and then the notes. */
async function read(capture) {
  const reader = new LogReader(builtInDictionary(), 'c', capture);
  const messages = [];
  for await (const batch of reader.batches())
    for (const item of batch) if (item.pairs) messages.push(joinPairs(item.pairs));
  return [...messages, ...reader.notes().map(({ text }) => text)];
}

const refusal = (capture) => read(capture).catch((error) => error.message);

describe('reading a packet capture', () => {
  for (const [name, link] of Object.entries(LINKS))
    it(`reads IPv4 and IPv6 over ${name}, from each kind of file`, async () => {
      for (const ip of [ipv4, ipv6])
        for (const isLittleEndian of [true, false]) {
          const options = { link, ip, isLittleEndian };
          const files = [
            ...[pcap(SEGMENTS, options), pcap(SEGMENTS, { ...options, magic: 0xa1b23c4d })],
            ...[pcapng(SEGMENTS, options), pcapng(SEGMENTS, { ...options, isSimple: true })],
          ];
          for (const file of files) expect(await read(file)).to.deep.equal(WHOLE);
        }
    });

  it('reads files that were joined, and segments whose length was left to the network card', async () => {
    const offloaded = { link: LINKS['raw IP'], ip: (segment) => ipv4(segment, false) };
    const files = [pcap(SEGMENTS.slice(0, 5)), pcapng(SEGMENTS.slice(5, 8)), pcap(SEGMENTS.slice(8), offloaded)];
    expect(await read(Buffer.concat(files))).to.deep.equal(WHOLE);
  });

  it('finds the same packets when a pipe delivers one byte at a time', () => {
    for (const bytes of [pcap(SEGMENTS), pcapng(SEGMENTS)]) {
      const file = new CaptureFile();
      const packets = [...bytes].flatMap((byte) => [...file.push(Buffer.of(byte))]);
      expect(packets.map((packet) => packet.bytes)).to.deep.equal(
        SEGMENTS.map((each) => LINKS.Ethernet[1](ipv4(each))),
      );
    }
  });

  it('puts together segments that are split, repeated, overlapping and in any order', async () => {
    const shuffled = fc.integer({ min: 1, max: 150 }).chain((size) => {
      const segments = connection(LINES, { cut: piecesOf(size) }).filter(hasPayload);
      const again = connection(LINES, { cut: piecesOf(97) }).filter(hasPayload);
      return fc
        .subarray(again)
        .chain((extra) => fc.shuffledSubarray([...segments, ...extra], { minLength: segments.length + extra.length }));
    });
    const from = (compId, messages) => messages.filter((each) => each.includes(`\x0149=${compId}`));
    await forAllAsync(fc.tuple(shuffled, fc.boolean()), 30, async ([segments, hasHandshake]) => {
      const found = await read(pcap([...(hasHandshake ? SEGMENTS.slice(0, 3) : []), ...segments]));
      expect([found.length, from('BROKER1', found), from('VENUE', found)]).to.deep.equal([
        WHOLE.length,
        from('BROKER1', WHOLE),
        from('VENUE', WHOLE),
      ]);
    });
  });

  it('keeps a request before its answer, wherever its packet stands', async () => {
    expect(await read(pcap([...SEGMENTS.toSpliced(5, 1), SEGMENTS[5]]))).to.deep.equal(WHOLE);
  });

  it('reads several messages from one packet, and a data field that holds a whole message', async () => {
    const inner = LINES[0];
    const nested = frame(`35=n|34=3|49=BROKER1|56=VENUE|52=20300102-14:30:00|212=${inner.length}|213=${inner}`);
    const sent = [LINES[0], LINES[2], nested];
    for (const size of [1, 1000])
      expect(await read(pcap(connection([sent.join('')], { cut: piecesOf(size) })))).to.deep.equal(sent.map(wire));
  });

  it('keeps connections apart, also when one uses the ports of the last, and ignores other protocols', async () => {
    const [first, second] = [40000, 40001].map((port) => connection(LINES, { port, cut: piecesOf(50) }));
    const web = connection([`GET /?${LINES[0].replaceAll('|', '^')}`], { port: 40002 });
    const mixed = first.flatMap((segment, at) => [segment, second[at]]);
    expect(await read(pcap([...web, ...mixed, ...SEGMENTS, ...connection(LINES, { firstSeq: 7 })]))).to.deep.equal([
      ...WHOLE.flatMap((message) => [message, message]),
      ...WHOLE,
      ...WHOLE,
    ]);
  });

  it('says how many bytes are missing, even at the end', async () => {
    const lost = WHOLE[2].length + WHOLE[10].length;
    expect(await read(pcap(SEGMENTS.toSpliced(13, 1).toSpliced(5, 1)))).to.deep.equal([
      ...WHOLE.toSpliced(10, 1).toSpliced(2, 1),
      `The capture lacks ${lost} bytes of its FIX connections, in 2 places (packets 6 and 13).`,
    ]);
  });

  it('says that it starts inside a message, or stops inside a packet', async () => {
    const halves = connection(LINES, { cut: (bytes) => [bytes.slice(0, 12), bytes.slice(12)] });
    expect(await read(pcap(halves.slice(4)).subarray(0, -1))).to.deep.equal([
      ...WHOLE.slice(1),
      'The capture file stops inside a packet.',
      'The capture starts inside a message in 1 stream (packet 1). That message is left out.',
    ]);
  });

  it('says that packets were cut short', async () => {
    const lines = session([...LOGONS, order('a'), ...HEARTBEATS]);
    expect(await auditContent(pcap(connection(lines), { snapLength: 66 + 100 }))).to.deep.equal([
      'truncated: The log holds only the start of 1 message (packet 6).',
      `missing: The capture lacks ${lines[2].length - 100} bytes of its FIX connections, in 1 place (packet 6). Packets were cut short, so capture again with "tcpdump -s 0".`,
    ]);
  });

  const TLS = [{ from: 'client', port: 40009, seq: 1, ack: 1, flags: ACK, payload: '\x16\x03\x01\0\x01\x01' }];
  const encrypted = (ends) =>
    `The traffic between ${ends} is encrypted with TLS, and cannot be read. Use the FIX engine's own log, or capture where the traffic is not encrypted.`;

  it('names a TLS connection beside a plain one', async () => {
    expect(await read(pcap([...TLS, ...SEGMENTS], { ip: ipv6 }))).to.deep.equal([
      ...WHOLE,
      encrypted('[::1]:40009 and [::2]:9878'),
    ]);
  });

  it('names the cause when it can read no message', async () => {
    const captures = [
      pcap(TLS),
      pcap([]),
      pcap(connection(['GET / HTTP/1.1'])),
      pcap(SEGMENTS, { snapLength: 68 }),
      pcap(SEGMENTS.slice(0, 1), { link: [105, (ip) => ip] }),
      pcap(SEGMENTS).fill(0xff, 24 + 86, 24 + 86 + 16),
    ];
    expect(await Promise.all(captures.map(refusal))).to.deep.equal([
      `c: holds no FIX message. ${encrypted('10.0.0.1:40009 and 10.0.0.2:9878')}`,
      'c: holds no FIX message. It is a capture of 0 packets, with no TCP data.',
      'c: holds no FIX message. It is a capture of 7 packets, and none of its TCP streams is FIX.',
      'c: holds no FIX message. Its packets were cut short, so capture again with "tcpdump -s 0".',
      'c: holds no FIX message. Could not read 1 packet (packet 1). The capture has packets that have the unsupported link type 105.',
      'c: cannot be read: the capture is damaged after packet 1.',
    ]);
  });

  it('gives the messages that come before the damage', async () => {
    const reader = new LogReader(builtInDictionary(), 'c', Buffer.concat([pcap(SEGMENTS), Buffer.alloc(16, 0xff)]));
    const failure = await Readable.from(reader.batches())
      .toArray()
      .catch(({ message }) => message);
    expect([reader.messageCount, failure]).to.deep.equal([
      11,
      'c: cannot be read: the capture is damaged after packet 17.',
    ]);
  });

  it('reads or refuses a damaged capture, and never fails in another way', async () => {
    const files = [pcap(SEGMENTS), pcapng(SEGMENTS, { ip: ipv6 })];
    const damage = fc.array(fc.tuple(fc.noBias(fc.nat(files[0].length - 1)), fc.nat(255)), { minLength: 1 });
    await forAllAsync(fc.tuple(fc.constantFrom(...files), damage), 100, async ([file, changes]) => {
      const damaged = Buffer.from(file);
      for (const [at, byte] of changes) damaged[at] = byte;
      await read(damaged).catch((error) => {
        expect(error).to.be.instanceOf(InputError);
        expect(error.message).to.match(/^c: (holds no FIX message|cannot be read: the capture is damaged)/);
      });
    });
  });
});

describe('auditing a packet capture', () => {
  it('blames no party for the packets that it lacks', async () => {
    const replaced = report('c', 'R', '41=a|150=5|39=1|14=40|151=60|6=10');
    const more = report('c', 'G', '150=F|39=1|32=40|31=10|14=80|151=20|6=10');
    const lines = session([
      ...TRADE,
      ...['> 35=1|112=x', '< 35=0|112=x', `${change('G', 'c', 'a')}|40=2|44=10`, replaced, more],
      ...['> 35=2|7=2|16=2', resent(ack('a'), 2), ...HEARTBEATS, ...HEARTBEATS, ...HEARTBEATS, '> 35=5', '< 35=5'],
    ]);
    const segments = connection(lines, { cut: piecesOf(100) });
    expect(await auditContent(pcap(segments))).to.deep.equal([]);
    await forAllAsync(fc.subarray(segments, { minLength: 1, maxLength: 12 }), 60, async (lost) => {
      const said = await auditContent(pcap(segments.filter((segment) => !lost.includes(segment))));
      expect(said.filter((line) => !/^(missing|truncated|unreadable):/.test(line))).to.deep.equal([]);
      if (lost.some(hasPayload) && !lost.some(({ payload }) => payload === '')) expect(said).not.to.deep.equal([]);
    });
  });

  it('finds a garbled message in its own packet', async () => {
    const lines = LINES.with(10, LINES[10].replace('9=5', '9=9'));
    expect(await auditContent(pcap(connection(lines)))).to.deep.equal(['log:packet 14 (message 11) framing VENUE']);
  });

  it('works through the commands, from gzip on standard input', async () => {
    const lines = session([...TRADE, fill('b', 80)]);
    const capture = gzipSync(pcapng(connection(lines, { cut: piecesOf(100) })));
    const [audited, decoded, fromText] = await Promise.all([
      pipe(capture, ['audit', '-']),
      pipe(capture, ['decode']),
      pipe(lines.join('\n'), ['decode']),
    ]);
    expect(withoutCoverage(audited)).to.deep.equal({
      code: 1,
      stdout:
        "-:packet 21 (message 12): quantity: VENUE: CumQty(14) is 80, but the order's fills add up to 40.\nMessages: 12. Findings: 1.\n",
      stderr: '',
    });
    expect(decoded).to.deep.equal(fromText);
  });
});
