// Orders a second and round-trip time, against QuickFIX C++, under one load client. Needs g++ and libquickfix-dev.
import { execFile } from 'node:child_process';
import { once } from 'node:events';
import net from 'node:net';
import { promisify } from 'node:util';
import { compile, DICTIONARY, launch, QUICKFIX_FLAGS, serve } from '../processes.js';

const ROUNDS = 5;
const load = compile('scripts/bench/load.cpp', '-O2', '-std=c++17');
const quickFix = compile('scripts/bench/quickfix-acceptor.cpp', '-O2', ...QUICKFIX_FLAGS);

async function freePort() {
  const server = net.createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

const acceptors = {
  fixvenue: () => serve({ sessions: [{ compId: 'LOAD' }], equities: [{ symbol: 'XYZ' }] }),
  'QuickFIX C++': async () => {
    const fixPort = await freePort();
    const acceptor = launch(quickFix, [fixPort, 'VENUE', 'LOAD', DICTIONARY]);
    await acceptor.until(() => acceptor.output.stdout.includes('ready'));
    return { ...acceptor, fixPort };
  },
};

/** A fresh acceptor each time, so that warming up counts against it. */
async function measure(start, orders, inFlight) {
  const acceptor = await start();
  const { stdout } = await promisify(execFile)(load, [acceptor.fixPort, 'LOAD', 'VENUE', 'XYZ', orders, inFlight]);
  await acceptor.stop();
  return JSON.parse(stdout);
}

const rounds = Object.fromEntries(Object.keys(acceptors).map((name) => [name, []]));
for (let round = 0; round < ROUNDS; round++) {
  for (const [name, start] of Object.entries(acceptors)) {
    const { ordersPerSecond } = await measure(start, 200_000, 500);
    const { p50Micros } = await measure(start, 20_000, 1);
    rounds[name].push({ ordersPerSecond, p50Micros });
  }
}

const median = (name, key) => rounds[name].map((round) => round[key]).sort((a, b) => a - b)[ROUNDS >> 1];
const ratio = (name, key) => Number((median(name, key) / median('QuickFIX C++', key)).toFixed(2));
console.table(
  Object.keys(acceptors).map((name) => ({
    acceptor: name,
    'orders/s': median(name, 'ordersPerSecond'),
    'orders/s ratio': ratio(name, 'ordersPerSecond'),
    'p50 µs': median(name, 'p50Micros'),
    'p50 ratio': ratio(name, 'p50Micros'),
  })),
);
