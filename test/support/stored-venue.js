import { expect } from 'chai';
import { callRoute } from '../../dist/venue/control/routes.js';
import { problemLog } from '../../dist/venue/log.js';
import { checkSettings } from '../../dist/venue/settings/load.js';
import { Venue } from '../../dist/venue/venue.js';
import { START } from './test-venue.js';
import { bytesOf, fieldsOf, frame, split, timestamp } from './wire.js';

/** A venue on a store and a manual clock, with no sockets. One session at a time is connected in this process. */
export class StoredVenue {
  problems = [];
  #inbox = '';

  constructor(folder, settings = {}, { acceptsLoss, halt = expect.fail } = {}) {
    const usual = { clock: 'manual', startTime: START, sessions: ['A'], equities: ['XYZ'] };
    const log = problemLog((text) => this.problems.push(text));
    const store = folder && { folder, acceptsLoss };
    this.venue = new Venue(checkSettings({ ...usual, ...settings }), log, { store, halt });
    this.venue.turn(() => undefined);
  }

  call(method, route, body) {
    return callRoute(this.venue, method, `/api/${route}`, body).body;
  }

  /** Logs on with the sequence number that the venue expects. Returns the replies. */
  logOn({ compId = 'A', beginString = 'FIX.4.4', header = '', more = '' } = {}) {
    Object.assign(this, { compId, beginString });
    const write = (bytes) => ((this.#inbox += bytes.toString('latin1').replaceAll('\x01', '|')), true);
    this.connection = this.venue.connectLocally({ peer: 'test', write, close: () => {} });
    this.nextSeqNum = more.includes('141=Y') ? 1 : this.venue.clients.get(compId).session.nextInbound;
    return this.send(`35=A${header}|98=0|108=0${more}`);
  }

  /** Returns the fields of each reply. */
  send(fields) {
    return this.exchange(fields).map(fieldsOf);
  }

  /** Returns each reply as text. */
  exchange(fields) {
    const header = `34=${this.nextSeqNum++}|49=${this.compId}|52=${timestamp()}|56=VENUE`;
    const time = /^35=[DFG]\|/.test(fields) ? `|60=${timestamp()}` : '';
    this.connection.send(bytesOf(frame(fields.replace(/^35=[^|]*/, `$&|${header}`) + time, this.beginString)));
    const { messages } = split(this.#inbox, this.beginString);
    this.#inbox = '';
    return messages;
  }

  /** Does the background work of one tick, and waits for a snapshot that it has written. */
  async tidy() {
    this.venue.tick();
    while (this.venue.storage.snapshot) await new Promise(setImmediate);
  }

  /** Lets go of the store as a crash would, without a Logout. */
  kill() {
    this.venue.release();
  }
}
