import { expect } from 'chai';
import { Draft } from '../../../dist/fix/dialect/draft.js';
import { Rig } from '../../support/acceptor-rig.js';

const MAX = 999_999_999_999_999;
const TOO_HIGH = `35=5|58=MsgSeqNum(34) is over the limit of ${MAX}.*`;
const fault = (kind, more) => ({ kind, match: [], after: 0, count: Infinity, probability: 1, ...more });

describe('a huge sequence number', () => {
  for (const huge of [MAX + 1, 2 ** 53 - 1, '9'.repeat(30)]) {
    it(`is refused wherever a client gives ${huge}`, () => {
      const line = new Rig().logOn();
      line.send(`35=4|34=2|36=${huge}`, ['35=3|371=36|373=5']);
      line.send(`35=4|34=2|123=Y|36=${huge}`, ['35=3|371=36|373=5']);
      line.send(`35=2|34=3|7=${huge}|16=0`, ['35=3|371=7|373=5']);
      line.send(`35=2|34=4|7=1|16=${huge}`, ['35=4|34=1|36=2', '35=3|34=2', '35=3|34=3', '35=3|34=4']);
      line.send(`35=0|34=${huge}`, [TOO_HIGH, 'closed']);
      new Rig().connect().send(`35=A|34=${huge}|98=0|108=30`, [TOO_HIGH, 'closed']);
      new Rig().connect().send(`35=A|34=1|98=0|108=30|789=${huge}`, ['35=5|58=NextExpectedMsgSeqNum*', 'closed']);
    });
  }

  it('ends the session when the client counts past the limit, until a reset', () => {
    const rig = new Rig();
    const line = rig.logOn();
    line.send(`35=4|34=2|36=${MAX}`, []);
    line.send(`35=1|34=${MAX}|112=x`, ['35=0|112=x']);
    line.send(`35=0|34=${MAX + 1}`, [TOO_HIGH, 'closed']);
    rig.connect().send('35=A|34=1|98=0|108=30|141=Y', ['35=A|34=1']);
  });

  it('is not reached by a fault', () => {
    const rig = new Rig({ faults: [fault('logonTooLow', { numbers: 100 })] });
    rig.connect().send(`35=A|34=${2 ** 53 - 1}|98=0|108=30`, [TOO_HIGH, 'closed']);
    rig.session.nextOutbound = 1_999_999_999;
    rig.party.applyFault(fault('skip', { numbers: 100 }));
    expect([rig.session.nextInbound, rig.session.nextOutbound]).to.deep.equal([MAX, 2_000_000_000]);
  });
});

describe('the session layer', () => {
  const [longest, tooLong] = ['x'.repeat(512), 'x'.repeat(513)];

  it('sends back a value of 512 bytes, and rejects a longer one without repeating it', () => {
    const line = new Rig().logOn();
    line.send(`35=1|34=2|50=${longest}|112=${longest}`, [`35=0|57=${longest}|112=${longest}`]);
    const rejects = [
      line.send(`35=1|34=3|112=${tooLong}`, [
        '35=3|371=112|373=5|58=TestReqID(112) is 513 bytes long. The limit is 512.',
      ]),
      line.send(`35=0|34=4|115=${tooLong}`, ['35=3|371=115|373=5']),
      line.send(`35=${tooLong}|34=5`, ['35=3|45=5']),
      new Rig()
        .connect()
        .send(`35=A|34=1|50=${tooLong}|98=0|108=30`, ['35=5|58=SenderSubID(50) is 513 bytes long*', 'closed']),
    ];
    expect(rejects.filter(([text]) => text.length > 400)).to.deep.equal([]);
  });

  it('advises a Logon that resets to send NextExpectedMsgSeqNum 1', () => {
    const text =
      "58=NextExpectedMsgSeqNum(789) is 2, but the venue's next message is 1. " +
      'This Logon resets the sequence numbers, so send 1 or leave the field out.';
    new Rig().connect().send('35=A|34=1|98=0|108=30|141=Y|789=2', [text, 'closed']);
    new Rig({ resetOnLogon: true }).connect().send('35=A|34=1|98=0|108=30|789=2', [text, 'closed']);
  });

  it('cuts a connection on which a delay holds back over 64 MiB', () => {
    const rig = new Rig({ faults: [fault('delay', { ms: 1e9 })] });
    const line = rig.logOn();
    const body = new Draft('B').add(58, 'x'.repeat(1_048_576));
    for (let count = 0; count < 63; count++) rig.party.sendOnce(body);
    line.expect([]);
    rig.party.sendOnce(body);
    line.expect(['closed']);
  });

  it('leaves an idle connection alone until its heartbeat is nearly due', () => {
    const rig = new Rig();
    const line = rig.logOn(30);
    line.wait(50, []);
    let ticks = 0;
    const tick = line.connection.tick.bind(line.connection);
    line.connection.tick = () => (ticks++, tick());
    for (let elapsed = 100; elapsed < 30_000; elapsed += 50) line.wait(50, []);
    line.wait(50, ['35=0']);
    expect(ticks).to.equal(1);
  });
});
