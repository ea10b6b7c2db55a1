// What the benchmarks share: the load clients, and starting an acceptor.
import { execFile, execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import net from 'node:net';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import { bytesOf, frame, timestamp } from '../../test/support/wire.js';
import { compile, launch, MAIN, scratch } from '../processes.js';

const loadClient = compile('scripts/bench/load.cpp', '-O2', '-std=c++17');
const IN_FLIGHT = 500;

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];
export const rounded = (value) => Number(value.toPrecision(3));
export const residentBytes = ({ pid }) => 1024 * execFileSync('ps', ['-o', 'rss=', '-p', pid], { encoding: 'utf8' });

/** Alternate buys and sells from the C++ client. */
export async function load({ port }, orders, inFlight = IN_FLIGHT, compId = 'LOAD') {
  const { stdout } = await promisify(execFile)(loadClient, [port, compId, 'VENUE', 'XYZ', orders, inFlight]);
  return JSON.parse(stdout);
}

/** `command` gives the program and its arguments for a port. Resolves once that takes a connection. */
export async function start(command) {
  const probe = net.createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const { port } = probe.address();
  await once(probe.close(), 'close');
  const [program, ...args] = command(port);
  const startedAt = performance.now();
  const acceptor = launch(program, args);
  const isReady = () => !args.includes(MAIN) || acceptor.output.stdout !== '';
  let hasEnded = false;
  acceptor.exited.then(() => (hasEnded = true));
  while (!hasEnded) {
    const socket = net.connect({ port, host: '127.0.0.1', noDelay: true });
    if (await once(socket, 'connect').catch(() => false)) return { ...acceptor, port, startedAt, socket, isReady };
    await sleep(5);
  }
  throw new Error(`${program} ended early: ${acceptor.output.stderr}`);
}

/** For `start`. Only the sessions and the instruments are set. */
export function fixvenue({ sessions = ['LOAD'], store } = {}) {
  const config = path.join(scratch(), 'venue.json');
  const settings = {
    sessions: sessions.map((compId) =>
      compId === 'MM' ? { compId, role: 'marketMaker', appointments: ['XYZ'] } : { compId },
    ),
    equities: [{ symbol: 'XYZ' }],
    optionClasses: [{ underlying: 'XYZ', expirations: ['2030-01-18'], strikes: [50, 55], coa: {} }],
  };
  writeFileSync(config, JSON.stringify(settings));
  return (port) => [
    process.execPath,
    MAIN,
    'serve',
    '--config',
    config,
    '--fix-port',
    port,
    '--http-port',
    0,
    ...(store ? ['--store', store] : []),
  ];
}

/** A client for any message. It encodes them before the clock starts, and stops at any reject. */
export class Sender {
  #seqNum = 0;
  #tail = '';

  constructor(socket, compId) {
    Object.assign(this, { socket, compId });
  }

  static async logOn(port, compId) {
    const sender = new Sender(net.connect({ port, host: '127.0.0.1', noDelay: true }), compId);
    await sender.logOn();
    return sender;
  }

  async logOn() {
    this.socket.on('error', () => {});
    await this.#exchange(this.#encode(['35=A|98=0|108=30|141=Y']), '\x0135=A\x01');
  }

  /** Sends them 500 at a time. Resolves to the microseconds that each took. `seen` gets the answers as text. */
  async send(messages, seen) {
    const bursts = [];
    for (let at = 0; at < messages.length; at += IN_FLIGHT)
      bursts.push(this.#encode([...messages.slice(at, at + IN_FLIGHT), '35=1|112=end']));
    const startedAt = performance.now();
    for (const burst of bursts) await this.#exchange(burst, '\x01112=end\x01', seen);
    return ((performance.now() - startedAt) * 1000) / messages.length;
  }

  #encode(messages) {
    const now = timestamp();
    const whole = (fields) =>
      frame(
        fields.replace(/^35=\w+/, `$&|34=${++this.#seqNum}|49=${this.compId}|52=${now}|56=VENUE`) +
          (/^35=(D|F|AB)\|/.test(fields) ? `|60=${now}` : ''),
      );
    return bytesOf(messages.map(whole).join(''));
  }

  #exchange(bytes, end, seen) {
    return new Promise((resolve, reject) => {
      const onData = (chunk) => {
        const text = chunk.toString('latin1');
        seen?.(text);
        if (['35=3', '35=5', '35=9', '150=8'].some((field) => text.includes(`\x01${field}\x01`)))
          reject(new Error(`Refused: ${text.slice(0, 500)}`));
        const recent = this.#tail + text;
        this.#tail = recent.includes(end) ? '' : recent.slice(-end.length);
        if (this.#tail === '') resolve(void this.socket.off('data', onData));
      };
      this.socket.on('data', onData).write(bytes);
    });
  }
}
