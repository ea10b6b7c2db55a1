import { once } from 'node:events';
import net from 'node:net';
import { assertStockValid } from './stock-dictionary.js';
import { bytesOf, fieldsOf, frame, pairsOf, split, timestamp } from './wire.js';

const NEEDS_TRANSACT_TIME = /^35=(D|F|G|q|s|AB|AC)\|/;

/** A bare FIX client on a real socket. Whatever it receives must be valid stock FIX 4.4. */
export class Client {
  inbox = [];
  closed = false;
  beginString = 'FIX.4.4';
  /** Turned off for a session with a firm's dictionary. */
  expectsStockFix = true;
  /** The custom tags that it has sent, which may come back. */
  usedTags = new Set();
  #rest = '';
  #wake;

  static async connect(port, compId, nextSeqNum = 1) {
    const socket = net.connect({ port, host: '127.0.0.1', noDelay: true });
    await once(socket, 'connect');
    return new Client(socket, compId, nextSeqNum);
  }

  constructor(socket, compId, nextSeqNum) {
    Object.assign(this, { socket, compId, nextSeqNum });
    socket.on('data', (data) => {
      const { messages, rest } = split(this.#rest + data.toString('latin1').replaceAll('\x01', '|'), this.beginString);
      this.#rest = rest;
      this.inbox.push(...messages);
      this.#wake?.();
    });
    socket.on('error', () => {}).on('close', () => ((this.closed = true), this.#wake?.()));
  }

  /** `fields` starts with 35. The rest of the header, the trailer and TransactTime are filled in. */
  send(fields) {
    for (const [tag] of pairsOf(fields)) this.usedTags.add(tag);
    const header = `34=${this.nextSeqNum++}|49=${this.compId}|52=${timestamp()}|56=VENUE`;
    const time = NEEDS_TRANSACT_TIME.test(fields) ? `|60=${timestamp()}` : '';
    this.socket.write(bytesOf(frame(fields.replace(/^35=[^|]*/, `$&|${header}`) + time)));
  }

  /** The next message, or undefined once the connection has closed. */
  async next() {
    while (this.inbox.length === 0 && !this.closed) await new Promise((resolve) => (this.#wake = resolve));
    const message = this.inbox.shift();
    if (message && this.expectsStockFix) assertStockValid(message, this.usedTags);
    return message;
  }

  async logOn(more = '') {
    this.send(`35=A|98=0|108=0${more}`);
    return this.next();
  }

  /** All that the venue has sent so far. A TestRequest marks the end, so there is no waiting for silence. */
  async drain() {
    if (!this.closed) this.send('35=1|112=drain');
    const messages = [];
    for (let message; (message = await this.next()) && fieldsOf(message)[112] !== 'drain';) messages.push(message);
    return messages;
  }

  /** Resolves once the venue has closed its end too. */
  async close() {
    if (!this.closed) await once(this.socket.end(), 'close');
  }
}
