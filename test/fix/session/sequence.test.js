import { expect } from 'chai';
import { Draft } from '../../../dist/fix/dialect/draft.js';
import { Rig } from '../../support/acceptor-rig.js';

const order = (seqNum, id, header = '') => `35=D|34=${seqNum}${header}|11=${id}|54=1|40=1|60=20300102-14:30:00`;
const DUP = '|43=Y|122=20300102-14:29:00';

describe('sequence numbers', () => {
  it('holds messages past a gap, asks once, and carries each out once, in order', () => {
    const line = new Rig().logOn();
    line.send(order(3, 'b'), ['35=2|7=2|16=0']);
    line.send(order(4, 'c'), []);
    line.send(order(2, 'a', DUP), ['11=a', '11=b', '11=c']);
    line.send(order(3, 'b', DUP), []);
    line.send(order(5, 'd'), ['11=d']);
  });

  it('asks again for a second gap, and when the answer stalls', () => {
    const line = new Rig().logOn(0);
    line.send(order(3, 'b'), ['35=2|7=2']);
    line.send(order(5, 'd'), []);
    line.send(order(2, 'a', DUP), ['11=a', '11=b', '35=2|7=4']);
    line.wait(9999, []);
    line.wait(1, ['35=2|7=4']);
  });

  it('drops the waiting messages that a GapFill passes over', () => {
    const line = new Rig().logOn();
    line.send(order(3, 'skipped'), ['35=2']);
    line.send(order(4, 'kept'), []);
    line.send('35=4|34=2|43=Y|123=Y|36=4', ['11=kept']);
  });

  it('serves a ResendRequest at once when both sides have a gap', () => {
    const line = new Rig().logOn();
    line.send(order(2, 'a'), ['34=2']);
    line.send('35=2|34=4|7=2|16=0', ['35=8|34=2|43=Y', '35=2|34=3|7=3']);
    line.send(order(3, 'b', DUP), ['11=b']);
    line.send(order(5, 'c'), ['11=c']);
  });

  it('resends with the first SendingTime, and never gap-fills past the range', () => {
    const line = new Rig().logOn();
    line.send(order(2, 'a'), ['34=2']);
    for (const seqNum of [3, 4, 5]) line.send(`35=1|34=${seqNum}|112=x`, ['35=0']);
    line.wait(1000, []);
    line.send('35=2|34=6|7=1|16=4', [
      '35=4|34=1|36=2',
      '35=8|34=2|52=20300102-14:30:01.000|122=20300102-14:30:00.000|11=a',
      '35=4|34=3|36=5',
    ]);
    line.send('35=2|34=7|7=5|16=999', ['35=4|34=5|36=6']);
    line.send('35=2|34=8|7=50|16=0', ['35=3|371=7|373=5']);
    line.send('35=2|34=9|7=3|16=2', ['35=3|371=16|373=5']);
  });

  it('resends messages of any size, across slabs', () => {
    const rig = new Rig();
    const line = rig.logOn();
    const ids = [10, 20_000, 3, 900_000, 900_000, 7].map((length) => 'x'.repeat(length));
    for (const id of ids) rig.party.send(new Draft('8').add(11, id));
    line.expect(ids.map(() => '35=8'));
    line.send(
      '35=2|34=2|7=2|16=0',
      ids.map((id) => `11=${id}`),
    );
  });

  it('never lowers the sequence', () => {
    const line = new Rig().logOn();
    line.send('35=4|34=2|123=Y|36=2', ['35=3|371=36|373=5']);
    line.send('35=4|34=99|36=2', ['35=3|371=36|373=5']);
    line.send('35=4|34=99|36=10', []);
    line.send(order(9, 'a'), ['35=5|58=MsgSeqNum too low, expecting 10 but received 9*', 'closed']);
  });

  it('needs a sound OrigSendingTime on a PossDup', () => {
    const line = new Rig().logOn();
    line.send(order(2, 'a', '|43=Y'), ['35=3|371=122|373=1']);
    line.send(order(3, 'a', '|43=Y|122=20300102-14:30:01'), ['35=3|371=122|373=10', '35=5', 'closed']);
  });

  it('ends the session over a wrong CompID, clock or version, or no MsgSeqNum', () => {
    new Rig().logOn().send('35=0|34=2|49=X', ['35=3|45=2|371=49|372=0|373=9', '35=5', 'closed']);
    new Rig().logOn().send('35=0|34=2|52=20300102-14:32:01', ['35=3|371=52|373=10', '35=5', 'closed']);
    new Rig().logOn().send('35=0', ['35=5|58=MsgSeqNum(34) is missing*', 'closed']);
    const rig = new Rig();
    rig.logOn().write(rig.message('35=0|34=2', 'FIX.4.2'), ['35=5|58=Incorrect BeginString*', 'closed']);
  });

  it('ignores a garbled message, which takes no number, and logs why', () => {
    const rig = new Rig();
    const line = rig.logOn();
    line.write(rig.message(order(2, 'a')).replace('11=a', '11=b'), []);
    line.send(order(2, 'c'), ['11=c']);
    expect(rig.logged.at(-1)).to.match(/^Ignored a garbled message from C: CheckSum\(10\) should be \d{3}$/);
  });

  it('recovers at the next logon a gap that a Logout left', () => {
    const rig = new Rig();
    rig.logOn().send('35=5|34=4', ['35=5', 'closed']);
    rig.connect().send('35=A|34=5|98=0|108=30', ['35=A|34=3', '35=2|7=2|16=0']);
  });
});

describe('heartbeats', () => {
  it('beats when it has been quiet, tests a quiet client, and drops a dead one', () => {
    const line = new Rig().logOn(10);
    line.wait(9999, []);
    line.wait(1, ['35=0']);
    line.wait(2000, ['35=1|112=TEST-3']);
    line.send('35=0|34=2|112=TEST-3', []);
    line.wait(10_000, ['35=0']);
    line.wait(2000, ['35=1']);
    line.wait(11_999, []);
    line.wait(1, ['35=5|58=The TestRequest got no answer*', 'closed']);
  });

  it('does none of that with HeartBtInt 0', () => {
    new Rig().logOn(0).wait(86_400_000, []);
  });

  it("waits a second for the answer to the venue's own Logout", () => {
    for (const answer of [(line) => line.send('35=5|34=2', ['closed']), (line) => line.wait(1000, ['closed'])]) {
      const rig = new Rig();
      const line = rig.logOn();
      rig.acceptor.logoutAll('Bye.', true);
      line.expect(['35=5|58=Bye.']);
      answer(line);
    }
  });
});
