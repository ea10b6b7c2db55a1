import { expect } from 'chai';
import { callRoute } from '../../dist/venue/control/routes.js';
import { problemLog } from '../../dist/venue/log.js';
import { checkSettings } from '../../dist/venue/settings/load.js';
import { Venue } from '../../dist/venue/venue.js';
import { SPEECH } from './exchange-flow.js';
import { START, XYZ_OPTIONS } from './test-venue.js';
import { bodyOf, bytesOf, frame, project, split, timestamp } from './wire.js';

const AT = `|60=${timestamp(Date.parse(START))}`;
const iex = {
  logon: () => '',
  header: '',
  order: (side, qty, cents) => `18=i|47=A|55=XYZ|54=${side}|38=${qty * 100}|40=2|44=10.0${cents}${AT}`,
  extras: ['|59=0', '|59=0', '|59=3', '|59=0|111=100', '|59=0|111=0', '|59=M'],
  cancel: (side) => `55=XYZ|54=${side}|38=9900${AT}`,
};
const plain = {
  logon: () => '',
  header: '',
  order: (side, qty, cents) => `55=XYZ|54=${side}|38=${qty * 100}|40=2|44=10.0${cents}${AT}`,
  cancel: (side) => `55=XYZ|54=${side}${AT}`,
};

/** What a client of each built-in exchange sends. `none` is the venue's own FIX. */
export const VOICES = { ...SPEECH, iex, none: plain };
export const EXCHANGES = Object.keys(VOICES).filter((name) => name !== 'none');

/** A venue on a manual clock and a wall clock that stands still, with no sockets. Any of its sessions may be connected. */
export class ExchangeRig {
  wallTime = Date.parse(START);
  problems = [];
  #links = new Map();

  /** With `folder`, the venue has a store. */
  constructor(settings, folder) {
    const usual = { clock: 'manual', startTime: START, equities: ['XYZ', 'ABC'], optionClasses: [XYZ_OPTIONS] };
    const log = problemLog((text) => this.problems.push(text));
    const options = { store: folder && { folder }, halt: expect.fail, wallClock: () => this.wallTime };
    this.venue = new Venue(checkSettings({ ...usual, ...settings }), log, options);
    this.venue.turn(() => undefined);
  }

  call(method, route, body) {
    return callRoute(this.venue, method, `/api/${route}`, body).body;
  }

  /** Logs on with the sequence number that the venue expects. Returns the replies. */
  logOn(compId, more = '') {
    const { session, exchange, profile } = this.venue.clients.get(compId);
    const version = profile.version ?? 'FIX.4.4';
    const link = { session, inbox: '', beginString: version === 'FIX.5.0SP2' ? 'FIXT.1.1' : version };
    const write = (bytes) => ((link.inbox += bytes.toString('latin1').replaceAll('\x01', '|')), true);
    link.connection = this.venue.connectLocally({ peer: 'test', write, close: () => {} });
    this.#links.set(compId, link);
    return this.send(compId, `35=A|98=0|108=30${VOICES[exchange?.id]?.logon(compId) ?? ''}${more}`);
  }

  /** Returns what the session has received since it was last asked. */
  send(compId, fields) {
    const { session, connection, beginString } = this.#links.get(compId);
    const header = `34=${session.nextInbound}|49=${compId}|52=${timestamp(this.wallTime)}|56=${session.venueCompId}`;
    const message = fields.replace(/^35=[^|]*/, (type) => `${type}|${header}`);
    connection.send(bytesOf(frame(message, beginString)));
    return this.received(compId);
  }

  received(compId) {
    const link = this.#links.get(compId);
    const { messages, rest } = split(link.inbox, link.beginString);
    expect(rest).to.equal('');
    link.inbox = '';
    return messages;
  }

  disconnect(compId) {
    this.#links.get(compId).connection.close();
  }

  /** Lets go of the store as a crash would, without a Logout. */
  kill() {
    this.venue.release();
  }
}

/** A Day limit order in an exchange's FIX. `qty` counts round lots or contracts, and `cents` moves the price. */
export function orderOn(name, id, side, qty = 2, cents = 1) {
  const { header, order, extras = [''] } = VOICES[name];
  return `35=D${header}|11=${id}|${order(side, qty, cents)}${extras[0]}`;
}

export const replaceOn = (name, id, earlier, ...terms) =>
  orderOn(name, `${id}|41=${earlier}`, ...terms).replace('35=D', '35=G');

export const cancelOn = (name, id, earlier, side) =>
  `35=F${VOICES[name].header}|11=${id}|41=${earlier}|${VOICES[name].cancel(side)}`;

/** Checks all the messages, each against the fields that its expectation mentions. */
export function expectMessages(messages, ...expected) {
  expect(messages.map((message, index) => project(message, expected[index]))).to.deep.equal(expected);
}

/** A message's fields in sorted order, without the envelope. The order of an exchange's fields may vary. */
export const sortedFields = (message) => bodyOf(message).split('|').sort().join('|');
