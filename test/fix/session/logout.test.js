import { expect } from 'chai';
import { Draft } from '../../../dist/fix/dialect/draft.js';
import { Rig } from '../../support/acceptor-rig.js';

const order = (seqNum, id) => `35=D|34=${seqNum}|11=${id}|54=1|40=1|60=20300102-14:30:00`;

/** A connection on which the venue has just sent its Logout, as message 2. */
function loggingOut(logOut = ({ party }) => party.protocol.logout('Bye.')) {
  const rig = new Rig();
  const line = rig.logOn();
  logOut(rig);
  line.expect(['35=5|34=2|58=Bye.']);
  return { rig, line };
}

describe('after its own Logout, the venue', () => {
  const ways = {
    'a tester': undefined,
    'a shutdown': ({ acceptor }) => acceptor.logoutAll('Bye.', true),
    'the end of the hours': ({ party }) => party.protocol.endHours('Bye.'),
  };
  for (const [cause, logOut] of Object.entries(ways)) {
    it(`sends nothing new, and keeps its answers for a resend, after ${cause}`, () => {
      const { rig, line } = loggingOut(logOut);
      line.send(order(2, 'a'), []);
      line.send('35=1|34=3|112=x', []);
      line.send('35=D|34=4', []);
      line.send('35=5|34=5', ['closed']);
      rig
        .connect()
        .send('35=A|34=6|98=0|108=30|789=3', ['35=A|34=5', '35=8|34=3|43=Y|11=a', '35=3|34=4|43=Y|45=4', '35=4|34=5']);
    });
  }

  it('does not ask for a resend, or send a second Logout', () => {
    const { line } = loggingOut();
    line.send(order(3, 'b'), []);
    line.send('35=0|34=1', ['closed']);
  });

  it('does not take a Logon that would reset the sequence', () => {
    const { rig, line } = loggingOut();
    line.send('35=A|34=1|98=0|108=30|141=Y', ['closed']);
    expect(rig.session.nextOutbound).to.equal(3);
  });

  it('answers a ResendRequest, and waits a second from the answer, but ten seconds at most', () => {
    const { line } = loggingOut();
    for (let seqNum = 2; seqNum <= 12; seqNum++) {
      line.wait(900, []);
      line.send(`35=2|34=${seqNum}|7=1|16=0`, ['35=4|34=1|36=3']);
    }
    line.wait(100, ['closed']);
  });

  it('finishes a long resend', () => {
    const { rig, line } = loggingOut();
    rig.session.nextOutbound = 2_000_005;
    rig.party.send(new Draft('8').add(11, 'a'));
    line.send('35=2|34=2|7=1|16=0', ['35=4|34=1|36=2000001']);
    line.wait(50, ['35=4|34=2000001|36=2000005', '35=8|34=2000005']);
    line.wait(1000, ['closed']);
  });

  it('waits for the reply after a reset, and counts nothing on the old connection', () => {
    const { rig, line } = loggingOut(({ party, session }) =>
      party.protocol.endHours('Bye.', () => session.resetSequences()),
    );
    const next = rig.logOn();
    line.send(order(2, 'late'), []);
    line.send('35=5|34=3', ['closed']);
    next.send(order(2, 'a'), ['34=2|11=a']);
    expect(rig.logged).to.include('Ignored MsgType(35) "D" from C, which came after its session was reset');
  });

  it('waits a second after a reset of the venue', () => {
    const { line } = loggingOut(({ acceptor }) => acceptor.logoutAll('Bye.', false));
    line.wait(999, []);
    line.wait(1, ['closed']);
  });
});
