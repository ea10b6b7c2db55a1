// Orders a second, round trips and time to start, in each dialect and beside other acceptors, under one load client.
// BASELINE may name the dist/cli/main.js of another build, to measure that in the same rounds.
import { rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { compile, DICTIONARY, QUICKFIX_FLAGS, scratch } from '../processes.js';
import { fixvenue, load, median, OMS_FIELDS, OMS_FIELDS_42, rounded, start } from './rig.js';
import { Sender } from './sender.js';

const { BASELINE: main, ROUNDS = 5 } = process.env;
const quickFix = compile('scripts/bench/quickfix-acceptor.cpp', '-O2', ...QUICKFIX_FLAGS);
const script = (name) => (port) => [process.execPath, path.join(import.meta.dirname, name), port, DICTIONARY];
const store = path.join(scratch(), 'store');
const dictionary = createRequire(import.meta.url).resolve('jspurefix/data/FIX44.xml');

const PLAIN = {};
const FIX42 = { beginString: 'FIX.4.2', fields: OMS_FIELDS_42 };
const inFix42 = { session: { version: 'FIX.4.2' } };
const PILLAR = { beginString: 'FIX.4.2', logon: '553=LOAD|554=secret|' };
const SERIES = '167=OPT|200=203001|205=18|201=1|202=50|77=O|204=0|';
const on = (exchange, order) => ({ command: fixvenue({ session: { exchange } }), order });

/** Only a row with `isTimed` has its round trips and its start measured. */
const rows = {
  'plain order': { command: fixvenue(), order: PLAIN },
  'plain order, --store': { command: fixvenue({ store }), order: PLAIN },
  'FIX 4.4': { command: fixvenue(), isTimed: true },
  'FIX 4.4, --store': { command: fixvenue({ store }), isTimed: true },
  'FIX 4.2': { command: fixvenue(inFix42), order: FIX42 },
  'FIX 5.0 SP2': {
    command: fixvenue({ session: { version: 'FIX.5.0SP2' } }),
    order: { beginString: 'FIXT.1.1', fields: OMS_FIELDS, logon: '1137=9|' },
  },
  'timestamps: micros': { command: fixvenue({ session: { style: { timestamps: 'micros' } } }) },
  "a firm's dictionary": { command: fixvenue({ session: { dialect: { dictionary } } }) },
  'plain option order': { command: fixvenue(), order: { fields: '21=1|167=OPT|541=20300118|201=1|202=50|77=O|' } },
  nasdaq: on('nasdaq', { beginString: 'FIX.4.2', target: 'INET' }),
  nyse: on('nyse', { ...PILLAR, target: 'XNYS', fields: '115=LOAD|386=1|336=2|528=A|' }),
  'nyse-american-options': on('nyse-american-options', {
    ...PILLAR,
    target: 'AMXO',
    fields: `115=LOAD|${SERIES}386=1|336=2|`,
  }),
  'QuickFIX C++': { command: (port) => [quickFix, port, 'VENUE', 'LOAD', DICTIONARY], isTimed: true },
  jspurefix: { command: script('jspurefix-acceptor.js'), orders: 20_000, isTimed: true },
  'bare Node socket': { command: script('bare-acceptor.js'), isTimed: true },
  ...(main && {
    'baseline: plain order': { command: fixvenue({ main }), order: PLAIN },
    'baseline: plain order, --store': { command: fixvenue({ main, store }), order: PLAIN },
    'baseline: FIX 4.4': { command: fixvenue({ main }), isTimed: true },
    'baseline: FIX 4.2': { command: fixvenue({ main, ...inFix42 }), order: FIX42, orders: 50_000 },
  }),
};

/** A fresh process each time, so that warming up counts against it. */
async function measure(command, work) {
  const acceptor = await start(command);
  const result = await work(acceptor);
  await acceptor.stop('SIGKILL');
  rmSync(store, { recursive: true, force: true });
  return result;
}

const loaded = (orders, inFlight, order) => async (acceptor) => {
  acceptor.socket.destroy();
  await acceptor.until(() => acceptor.isReady());
  return load(acceptor, orders, inFlight, 'LOAD', order);
};

async function firstLogon({ socket, startedAt }) {
  await new Sender(socket, 'LOAD').logOn();
  return performance.now() - startedAt;
}

const rounds = Object.fromEntries(Object.keys(rows).map((name) => [name, []]));
for (let round = 0; round < Number(ROUNDS); round++) {
  for (const [name, { command, order = { fields: OMS_FIELDS }, orders = 200_000, isTimed }] of Object.entries(rows)) {
    const { ordersPerSecond } = await measure(command, loaded(orders, 500, order));
    const { p50Micros, p99Micros } = isTimed ? await measure(command, loaded(20_000, 1, order)) : {};
    const startMs = isTimed ? await measure(command, firstLogon) : undefined;
    rounds[name].push({ ordersPerSecond, p50Micros, p99Micros, startMs });
  }
}

const middle = (name, key) => median(rounds[name].map((round) => round[key]));
const ratio = (name, key, base) => rounded(middle(name, key) / middle(base, key));
console.table(
  Object.entries(rows).map(([name, { isTimed }]) => ({
    acceptor: name,
    'orders/s': rounded(middle(name, 'ordersPerSecond')),
    '÷ plain order': ratio(name, 'ordersPerSecond', 'plain order'),
    ...(isTimed && {
      'p50 µs': middle(name, 'p50Micros'),
      'p50 ÷ QuickFIX': ratio(name, 'p50Micros', 'QuickFIX C++'),
      'p99 µs': middle(name, 'p99Micros'),
      'ms to Logon': Math.round(middle(name, 'startMs')),
    }),
  })),
);
