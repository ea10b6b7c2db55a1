// What the benchmarks share: the load clients, and starting an acceptor.
import { execFile, execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import net from 'node:net';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import { IN_FLIGHT } from './sender.js';
import { compile, launch, MAIN, scratch } from '../processes.js';

const loadClient = compile('scripts/bench/load.cpp', '-O2', '-std=c++17');

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];
export const rounded = (value) => Number(value.toPrecision(3));
export const residentBytes = ({ pid }) => 1024 * execFileSync('ps', ['-o', 'rss=', '-p', pid], { encoding: 'utf8' });

/** What a real OMS adds to an order: Account, SecurityType, SecondaryClOrdID and OrderCapacity. */
export const OMS_FIELDS = '21=1|1=ACCOUNT7|167=CS|526=S#|528=A|';
/** FIX 4.2 has no SecondaryClOrdID, and gives the capacity in Rule80A. */
export const OMS_FIELDS_42 = '21=1|1=ACCOUNT7|167=CS|47=A|';

/** Alternate buys and sells from the C++ client. */
export async function load(
  { port },
  orders,
  inFlight = IN_FLIGHT,
  compId = 'LOAD',
  { beginString = 'FIX.4.4', target = 'VENUE', fields = '21=1|', logon = '141=Y|' } = {},
) {
  const { stdout } = await promisify(execFile)(loadClient, [
    port,
    compId,
    target,
    'XYZ',
    orders,
    inFlight,
    beginString,
    fields,
    logon,
  ]);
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
  const isReady = () => !args.includes('serve') || acceptor.output.stdout !== '';
  let hasEnded = false;
  acceptor.exited.then(() => (hasEnded = true));
  while (!hasEnded) {
    const socket = net.connect({ port, host: '127.0.0.1', noDelay: true });
    if (await once(socket, 'connect').catch(() => false)) return { ...acceptor, port, startedAt, socket, isReady };
    await sleep(5);
  }
  throw new Error(`${program} ended early: ${acceptor.output.stderr}`);
}

/** For `start`. `session` has further settings for each broker. `main` may be the command of another build. */
export function fixvenue({ sessions = ['LOAD'], store, session, main = MAIN } = {}) {
  const config = path.join(scratch(), 'venue.json');
  const settings = {
    sessions: sessions.map((compId) =>
      compId === 'MM' ? { compId, role: 'marketMaker', appointments: ['XYZ'] } : { compId, ...session },
    ),
    equities: [{ symbol: 'XYZ' }],
    optionClasses: [{ underlying: 'XYZ', expirations: ['2030-01-18'], strikes: [50, 55], coa: {} }],
  };
  writeFileSync(config, JSON.stringify(settings));
  return (port) => [
    process.execPath,
    main,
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
