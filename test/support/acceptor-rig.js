import { expect } from 'chai';
import { Draft } from '../../dist/fix/dialect/draft.js';
import { Acceptor } from '../../dist/fix/session/acceptor.js';
import { Counterparty } from '../../dist/fix/session/counterparty.js';
import { Refusals } from '../../dist/fix/session/refusals.js';
import { Session } from '../../dist/fix/session/session.js';
import { ArchivedMessages } from '../../dist/store/archive/session-archive.js';
import { TemporaryStorage } from '../../dist/store/storage.js';
import { bytesOf, frame, project, split, timestamp } from './wire.js';

/** The session layer alone, on a manual wall clock. Its application answers each order with a report of its ClOrdID. */
export class Rig {
  now = Date.UTC(2030, 0, 2, 14, 30);
  logged = [];

  constructor(profile = {}) {
    const wallClock = () => this.now;
    const record = (text) => this.logged.push(text);
    const sent = new ArchivedMessages(new TemporaryStorage().archive, 'C');
    this.session = new Session('C', 'V', sent, () => {});
    const whole = { compId: 'C', resetOnLogon: false, unknownTags: 'reject', ...profile };
    this.party = new Counterparty(whole, this.session, { seed: 0, wallClock });
    this.acceptor = new Acceptor({
      compId: 'V',
      wallClock,
      whyClosed: () => undefined,
      tapFor: () => () => {},
      refusals: new Refusals(),
      log: { info: record, warn: record },
      findCounterparty: (compId) => (compId === 'C' ? this.party : undefined),
      application: {
        onMessage: (party, message) => party.send(new Draft('8').add(11, message.text(11))),
        onInvalidMessage() {},
        onLogon() {},
        onDisconnect() {},
      },
    });
  }

  connect() {
    return new Line(this);
  }

  /** A connection that has logged on with sequence number 1. */
  logOn(heartBtInt = 30) {
    const line = this.connect();
    line.send(`35=A|34=1|98=0|108=${heartBtInt}`, ['35=A|34=1']);
    return line;
  }

  /** The header is filled in, unless `fields` has its own. */
  message(fields, ...framing) {
    const header = [
      ['49', 'C'],
      ['52', timestamp(this.now)],
      ['56', 'V'],
    ].filter(([tag]) => !fields.includes(`|${tag}=`));
    return frame(fields.replace(/^35=[^|]*/, ['$&', ...header.map((pair) => pair.join('='))].join('|')), ...framing);
  }
}

/** Each step lists all that the venue does in answer. The word 'closed' stands for hanging up. */
class Line {
  #output = [];

  constructor(rig) {
    this.rig = rig;
    this.connection = rig.acceptor.open({
      peer: 'test',
      write: (bytes) => this.#output.push(...split(bytes.toString('latin1').replaceAll('\x01', '|')).messages),
      close: () => this.#output.push('closed'),
    });
  }

  send(fields, expected) {
    return this.write(this.rig.message(fields), expected);
  }

  write(text, expected) {
    this.connection.receive(bytesOf(text));
    return this.expect(expected);
  }

  wait(ms, expected) {
    this.rig.now += ms;
    this.rig.acceptor.tick();
    return this.expect(expected);
  }

  drop() {
    this.rig.acceptor.closed(this.connection, 'disconnected');
    this.expect(['closed']);
  }

  expect(expected) {
    this.rig.acceptor.flush();
    const output = this.#output.splice(0);
    expect(output.map((each, index) => (each === 'closed' ? each : project(each, expected[index])))).to.deep.equal(
      expected,
    );
    return output;
  }
}
