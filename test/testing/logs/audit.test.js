import { expect } from 'chai';
import { frame } from '../../support/wire.js';
import {
  ack,
  audit,
  change,
  fill,
  HEARTBEATS,
  LOGONS,
  order,
  report,
  resent,
  scriptOf,
  session,
  withHeader,
} from './support.js';

const TRADE = [...LOGONS, order('a'), ack('a'), ...HEARTBEATS, fill('a'), order('b'), ack('b')];
const BAD_FILL = [...TRADE, fill('b', 80)];
const from = (compId) => (line) => line.includes(`|49=${compId}|`);
const isNot = (msgTypes) => (line) => !new RegExp(`\\|35=[${msgTypes}]\\|`).test(line);
const interleave = (first, second) => first.flatMap((line, at) => [line, ...second.slice(at, at + 1)]);
const withIds = (lines, sent, received) => lines.map((line) => withHeader(line, line[0] === '>' ? sent : received));
const desk = (name, lines) => session(withIds(lines, `50=${name}`, `57=${name}`));

/** The message with its CheckSum, and optionally its BodyLength, taken over `delimiter`. */
function framedOver(delimiter, line, countsLength) {
  const body = line.replace(/^.*?\|35=/, '35=').slice(0, -7);
  const printed = body.replaceAll('|', delimiter);
  const front = `8=FIX.4.4${delimiter}9=${(countsLength ? printed : body).length}${delimiter}${printed}`;
  const sum = Buffer.from(front).reduce((total, byte) => total + byte, 0);
  return `${front}10=${String(sum % 256).padStart(3, '0')}${delimiter}`;
}

function judges(cases) {
  for (const [name, lines, expected] of cases) it(`judges ${name}`, () => expect(audit(lines)).to.deep.equal(expected));
}

describe('auditing a log', () => {
  describe('with the same CompID on both sides', () => {
    const alike = (lines) =>
      session(lines).map((line) =>
        frame(
          line
            .replace(/^.*?\|35=/, '35=')
            .slice(0, -8)
            .replace(/BROKER1|VENUE/g, 'DESK'),
        ),
      );
    const recovery = [
      ...[...LOGONS, '< 35=0', '> 35=0', order('a'), ack('a'), '< 35=1|112=x', '> 35=0|112=x', '> 35=0', '> 35=0'],
      ...[withHeader(fill('a'), '34=6'), '> 35=2|7=5|16=0', resent('< 35=4|123=Y|36=6', 5), resent(fill('a'), 6)],
      ...[...HEARTBEATS, ...HEARTBEATS, '< 35=5', '> 35=5'],
    ];
    judges([
      ['session messages alone', alike([...LOGONS, ...HEARTBEATS, '> 35=5', '< 35=5']), []],
      ['a recovery', alike(recovery), []],
      ['a log that starts in mid-session', alike(recovery).slice(4), []],
      ['a trader on the orders only', alike(TRADE.map((line) => line.replace('35=D', '35=D|50=ann'))), []],
      ['a wrong fill', alike(BAD_FILL), ['10 quantity DESK']],
      ['a number that is used again', alike([...TRADE, withHeader(order('c'), '34=2')]), ['10 sequence DESK']],
      ['one direction', alike(TRADE.filter((line) => line[0] === '>')), ['oneDirection']],
      ['messages that are printed twice', alike(TRADE).flatMap((line) => [line, line]), ['copies']],
    ]);

    it('replays the client', () => {
      expect(scriptOf(alike(TRADE))).to.equal(scriptOf(session(TRADE)).replaceAll('BROKER1', 'DESK'));
    });
  });

  describe('with odd but lawful messages', () => {
    const twice = [fill('a'), resent(fill('a'), 3), '> 35=Q|37=Oa|17=Fa|127=Z|55=XYZ|54=1|38=100'];
    judges([
      [
        'a resend from before the log starts',
        session([...TRADE, fill('a', 80).replace('17=F', '17=G'), '> 35=2|7=2|16=2', resent(ack('a'), 2)]).slice(7),
        [],
      ],
      ['a TestReqID that nobody asked for', session([...LOGONS, '> 35=0|112=mine', '< 35=0']), []],
      ['DontKnowTrade for a repeated fill', session([...LOGONS, order('a'), ack('a'), ...twice]), []],
    ]);
  });

  describe('with very many open ResendRequests', () => {
    const ids = Array.from({ length: 150 }, (_, id) => id);
    const asked = [
      ...LOGONS,
      ...ids.flatMap((id) => [order(id), ack(id)]),
      ...ids.map((id) => `> 35=2|7=${id + 2}|16=${id + 2}`),
    ];
    judges([
      ['their answers', session([...asked, ...ids.map((id) => resent(ack(id), id + 2))]), []],
      ['no answer', session([...asked, ...HEARTBEATS, ...HEARTBEATS, ...HEARTBEATS]), ['303 resend VENUE']],
    ]);
  });

  describe('with SubIDs', () => {
    const traders = ['ann', 'bob', 'ann', 'cy'].flatMap((name, id) => [
      ...withIds([order(id), ack(id)], `50=${name}`, `57=${name}`),
      ...HEARTBEATS,
    ]);
    const located = (place) => session(withIds(TRADE, `142=${place}`, `143=${place}`));
    judges([
      ['one session with SubIDs on every message', session(withIds(TRADE, '50=A|57=B', '50=B|57=A')), []],
      ['two sessions that use the same ClOrdIDs', interleave(desk('A', TRADE), desk('B', TRADE)), ['sessions']],
      ['two sessions, one after the other', [...desk('A', TRADE), ...desk('B', TRADE)], ['sessions']],
      ['two sessions, one without a SubID', interleave(session(TRADE), desk('B', TRADE)), ['sessions']],
      ['two sessions that differ in LocationID', interleave(located('NY'), located('LN')), ['sessions']],
      ['two sessions without their Logons', interleave(desk('A', TRADE), desk('B', TRADE)).slice(4), ['sessions']],
      [
        'a fault in one of two sessions',
        interleave(desk('A', BAD_FILL), desk('B', TRADE)),
        ['19 quantity VENUE', 'sessions'],
      ],
      ['one session with several traders', session([...LOGONS, ...traders]), []],
      ['several traders without Heartbeats', session([...LOGONS, ...traders]).filter(isNot('0')), ['filtered']],
      [
        'a ClOrdID that a second trader uses again',
        session([...LOGONS, ...traders, withHeader(order(0), '50=dee')]),
        ['19 clOrdId BROKER1'],
      ],
      [
        'two sessions, each with several traders',
        interleave(...['X', 'Y'].map((name) => session(withIds([...LOGONS, ...traders], `57=${name}`, `50=${name}`)))),
        ['sessions'],
      ],
    ]);
  });

  describe('that lacks messages', () => {
    const probed = [
      ...LOGONS,
      '< 35=1|112=x',
      '> 35=0|112=x',
      ...['a', 'b', 'c'].flatMap((id) => [order(id), ack(id)]),
    ];
    const resend = [...TRADE, '< 35=2|7=2|16=2', resent(order('a'), 2), ...HEARTBEATS, ...HEARTBEATS, ...HEARTBEATS];
    const nextDay = [...LOGONS.map((line) => `${withHeader(line, '34=1')}|141=Y`), order('c'), ack('c')];
    judges([
      ['the client alone', session(resend).filter(from('BROKER1')), ['oneDirection']],
      ['the venue alone', session(resend).filter(from('VENUE')), ['oneDirection']],
      [
        'a wrong CumQty from the venue alone',
        session(BAD_FILL).filter(from('VENUE')),
        ['6 quantity VENUE', 'oneDirection'],
      ],
      [
        'a reused ClOrdID from the client alone',
        session([...TRADE, order('a')]).filter(from('BROKER1')),
        ['5 clOrdId BROKER1', 'oneDirection'],
      ],
      ['one direction without Heartbeats', session(TRADE).filter(from('VENUE')).filter(isNot('0')), ['oneDirection']],
      ['a wrong CumQty without Heartbeats', session(BAD_FILL).filter(isNot('0')), ['8 quantity VENUE', 'filtered']],
      ['a TestRequest whose answer was filtered out', session(probed).filter(isNot('0')), ['filtered']],
      ['a log without admin messages', session([...TRADE, ...nextDay]).filter(isNot('0A')), ['filtered']],
      ['a real gap among Heartbeats', session([...TRADE, '< 35=0|34=9', '< 35=0']), ['10 sequence BROKER1']],
      [
        'a gap that is too quick for Heartbeats',
        session([...LOGONS, order('a'), withHeader(ack('a'), '34=5'), fill('a')]),
        ['4 sequence BROKER1'],
      ],
    ]);
  });

  describe('that prints messages twice', () => {
    const log = session(BAD_FILL);
    const tooLow = '< 35=5|58=MsgSeqNum too low, expecting 3 but received 2';
    judges([
      [
        'each message twice, with another delimiter',
        interleave(
          log,
          log.map((line) => line.replaceAll('|', '\x01')),
        ),
        ['19 quantity VENUE', 'copies'],
      ],
      ['a whole log twice', [...log, ...log], ['10 quantity VENUE', 'copies']],
      [
        'a different message under a used number',
        session([...TRADE, withHeader(order('c'), '34=2')]),
        ['10 sequence BROKER1'],
      ],
      [
        'a repeat that the venue refused',
        session([...LOGONS, order('a'), withHeader(order('a'), '34=2'), tooLow]),
        ['4 sequence BROKER1'],
      ],
    ]);
  });

  describe('with other CheckSums', () => {
    const over = (delimiter, countsLength) =>
      session(BAD_FILL).map((line) => framedOver(delimiter, line, countsLength));
    const graded = ['10 quantity VENUE', 'checksum'];
    judges([
      ['CheckSums over a semicolon', over(';'), graded],
      ['CheckSums over ^A', over('^A'), graded],
      ['CheckSums and BodyLengths over <SOH>', over('<SOH>', true), graded],
      [
        'a CheckSum that is wrong either way',
        session(LOGONS).map((line) => line.replace('108=30', '108=31')),
        ['1 framing BROKER1', '2 framing VENUE'],
      ],
    ]);
  });

  describe('of FIX 4.2', () => {
    const as42 = (line) =>
      line.includes('|20=')
        ? line
        : line.replace('150=F', '150=1').replace('|150=', '|20=0|150=').replace('35=D|', '35=D|21=1|');
    const old = (lines) => session(lines.map(as42), 'FIX.4.2');
    const bust = report('a', 'B', '20=1|19=Fa|150=0|39=0|32=40|31=10|14=0|151=100|6=0');
    const status = report('a', 0, '20=3|150=1|39=1|32=0|31=0|14=40|151=60|6=10');
    judges([
      ['status reports and a bust', old([...TRADE, status, status, bust]), []],
      ['a wrong CumQty', old(BAD_FILL), ['10 quantity VENUE']],
    ]);
  });

  describe('for the duties of a session', () => {
    const at = (time, lines) => lines.map((line) => withHeader(line, `52=20300102-${time}`));
    const ORDERS = [...LOGONS, order('a'), ack('a'), '> 35=0', order('b'), ack('b')];
    const asking = (range, ...answer) =>
      session([...ORDERS, `< 35=2|${range}`, ...answer, '> 35=0', '> 35=0', '> 35=0']);
    const gapFill = (seqNum, next) => resent(`> 35=4|123=Y|36=${next}`, seqNum);
    const [a, b] = [resent(order('a'), 2), resent(order('b'), 4)];
    const later = (lines) => session([...ORDERS, ...at('14:30:20', ['> 35=0', '< 35=2|7=2|16=2']), ...lines]);
    judges([
      ['a whole answer to a ResendRequest', asking('7=2|16=0', a, gapFill(3, 4), b), []],
      ['an answer to a closed range', asking('7=2|16=3', a, gapFill(3, 4)), []],
      ['an answer past EndSeqNo', asking('7=2|16=3', a, gapFill(3, 4), b), ['11 resend BROKER1']],
      ['a GapFill past EndSeqNo', asking('7=3|16=3', gapFill(3, 5)), ['9 resend BROKER1']],
      ['an answer that stops short', asking('7=2|16=4', a, gapFill(3, 4)), ['8 resend BROKER1']],
      ['a GapFill that fills nothing', asking('7=3|16=3', gapFill(3, 3)), ['9 sequence BROKER1']],
      ['a resent Heartbeat', asking('7=3|16=3', resent('> 35=0', 3)), ['9 resend BROKER1']],
      ['a resend with both times right', later(at('14:30:20', [a])), []],
      [
        'a false OrigSendingTime',
        later(at('14:30:20', [a.replace(/122=[^|]+/, '122=20300102-14:30:20')])),
        ['10 resend BROKER1'],
      ],
      ['a resend with its old SendingTime', later([a]), ['10 resend BROKER1']],
      [
        'a TransactTime in local time',
        session([...LOGONS, order('a').replace('14:30', '09:30'), order('b').replace('14:30', '09:30')]),
        ['3 time BROKER1'],
      ],
      ['an order that was staged earlier', session([...LOGONS, order('a').replace('14:30', '09:41')]), []],
      ['a long silence', session([...LOGONS, ...at('14:31:10', ['> 35=0'])]), ['3 heartbeat BROKER1']],
      [
        'an unanswered Logout',
        session([...LOGONS, '> 35=0', '< 35=5', ...at('14:30:30', ['> 35=0'])]),
        ['4 logout BROKER1'],
      ],
      ['a Heartbeat that crosses a Logout', session([...LOGONS, '< 35=5', '> 35=0', '> 35=5']), []],
    ]);
  });

  describe('of a correct venue', () => {
    const status = report('a', 0, '150=I|39=1|14=40|151=60|6=10');
    const duplicate = report('a', 'R', '150=8|39=1|103=6|14=40|151=60|6=10');
    const secondFill = fill('a', 80).replace('17=F', '17=G');
    const replace = (id, was) => `${change('G', id, was)}|40=2|44=11`;
    const replaced = report('b', 'R', '41=b|150=5|39=0|14=0|151=100|6=0').replace('11=b', '11=c');
    const cancelReject = '< 35=9|37=Ob|11=d|41=c|39=0|434=1|102=99';
    judges([
      ['status reports with ExecID 0', session([...TRADE, status, status, secondFill]), []],
      [
        "the reject of a duplicate with the live order's state",
        session([...TRADE, order('a'), duplicate, secondFill]),
        ['10 clOrdId BROKER1'],
      ],
      [
        'that reject without the client',
        session([...TRADE, duplicate, secondFill]).filter(from('VENUE')),
        ['oneDirection'],
      ],
      [
        'a cancel reject that names the last accepted ClOrdID',
        session([...TRADE, replace('c', 'b'), replaced, change('F', 'd', 'b'), cancelReject]),
        ['12 chain BROKER1'],
      ],
    ]);
  });
});
