import { once } from 'node:events';
import net from 'node:net';
import { bytesOf, fieldsOf, frame, split, timestamp } from './wire.js';

const ADMIN = /^[0-5A]$/;
const PROBE_MS = 100;

/** A client that keeps its sequence over any number of connections, and mends gaps both ways. */
export class RecoveringClient {
  /** The application messages, as they were taken in sequence. */
  delivered = [];
  /** Every application message that came at all, by MsgSeqNum, without what a resend changes. */
  seen = new Map();
  /** The numbers under which two different messages came. */
  conflicts = [];
  #sent = [undefined];
  #nextIn = 1;
  #socket;
  #probes = 0;
  #onAnswer;
  #quiet;
  #hasAsked = false;

  constructor(compId) {
    this.compId = compId;
  }

  send(fields) {
    const message = /^35=(D|F|G|AB)\|/.test(fields) ? `${fields}|60=${timestamp()}` : fields;
    this.#write(message, this.#sent.push(message) - 1);
  }

  /** Forgets what it has taken from `seqNum` on, so that the next `sync` asks for it again. */
  rewind(seqNum) {
    [this.#nextIn, this.delivered] = [seqNum, this.delivered.filter((fields) => fields[34] < seqNum)];
  }

  /** Resolves once each side has all of the other's messages. */
  async sync(port) {
    for (let isDone = false; !isDone;) {
      if (this.#socket?.writable !== true) await this.#connect(port);
      const id = `P${++this.#probes}`;
      this.#hasAsked = false;
      this.send(`35=1|112=${id}`);
      isDone = await new Promise((resolve) => {
        const timer = (this.#quiet = setTimeout(resolve, PROBE_MS, false));
        this.#onAnswer = (answer) => answer === id && (clearTimeout(timer), resolve(true));
      });
    }
  }

  close() {
    this.#socket?.destroy();
  }

  async #connect(port) {
    const socket = (this.#socket = net.connect({ port, host: '127.0.0.1', noDelay: true }));
    let rest = '';
    socket.on('error', () => {});
    socket.on('data', (data) => {
      const parts = split(rest + data.toString('latin1').replaceAll('\x01', '|'));
      rest = parts.rest;
      for (const message of parts.messages) this.#receive(message);
      this.#quiet?.refresh();
    });
    await once(socket, 'connect');
    this.send('35=A|98=0|108=0');
  }

  #write(fields, seqNum, isResent) {
    const now = timestamp();
    const header = `34=${seqNum}|49=${this.compId}|52=${now}|56=VENUE${isResent ? `|43=Y|122=${now}` : ''}`;
    if (this.#socket?.writable) this.#socket.write(bytesOf(frame(fields.replace(/^35=[^|]*/, `$&|${header}`))));
  }

  #receive(message) {
    const fields = fieldsOf(message);
    const seqNum = Number(fields[34]);
    if (fields[35] === '2') {
      for (let each = Number(fields[7]); each < this.#sent.length; each++) {
        const isAdmin = ADMIN.test(/^35=(\w+)/.exec(this.#sent[each])[1]);
        this.#write(isAdmin ? `35=4|123=Y|36=${each + 1}` : this.#sent[each], each, true);
      }
    }
    if (!ADMIN.test(fields[35])) {
      const body = message.replace(/\|(9|10|43|52|122)=[^|]*/g, '');
      if ((this.seen.get(seqNum) ?? body) !== body) this.conflicts.push(seqNum);
      this.seen.set(seqNum, body);
    }
    if (seqNum > this.#nextIn && !this.#hasAsked) {
      this.#hasAsked = true;
      this.send(`35=2|7=${this.#nextIn}|16=0`);
    }
    if (fields[35] === '4' && seqNum <= this.#nextIn) this.#nextIn = Math.max(this.#nextIn, Number(fields[36]));
    if (seqNum !== this.#nextIn || fields[35] === '4') return;
    this.#nextIn++;
    if (!ADMIN.test(fields[35])) this.delivered.push(fields);
    else if (fields[35] === '0') this.#onAnswer?.(fields[112]);
  }
}
