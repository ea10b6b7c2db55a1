import { appendFileSync, cpSync, readdirSync, readFileSync, statSync, truncateSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect } from 'chai';
import { builtInDictionary } from '../../dist/fix/dictionary/built-in.js';
import { parseScripts } from '../../dist/testing/script/parser.js';
import { Player } from '../../dist/testing/script/player.js';
import { ScriptContext } from '../../dist/testing/script/script-context.js';
import { ownTarget } from '../../dist/testing/script/target.js';
import { callRoute } from '../../dist/venue/control/routes.js';
import { problemLog, SILENT } from '../../dist/venue/log.js';
import { checkSettings, loadSettings } from '../../dist/venue/settings/load.js';
import { Venue } from '../../dist/venue/venue.js';
import { launch, MAIN, ROOT, scratch, serve } from '../../scripts/processes.js';
import { fixvenue } from '../support/cli.js';
import { Client } from '../support/client.js';
import { inBook, XYZ } from '../support/messages.js';
import { simulate } from '../support/simulation.js';
import { restored, stored } from '../support/test-engine.js';

const FIXTURE = path.join(ROOT, 'test/fixtures/store-1');
const SETTINGS = loadSettings(path.join(FIXTURE, 'venue.yaml'));
const VIEWS = [
  'orders',
  'trades',
  'strategies',
  'alerts',
  'day',
  'clock',
  'books/XYZ',
  'orders/spread',
  'orders/bad',
  'orders/big',
  'statements/A?month=2030-01',
];

const open = (folder, changes, { log = SILENT, acceptsLoss, halt = expect.fail } = {}) =>
  new Venue({ ...SETTINGS, ...changes }, log, { store: { folder, acceptsLoss }, halt });
const viewsOf = (venue) => VIEWS.map((view) => callRoute(venue, 'GET', `/api/${view}`));

/** Plays one of the fixture's scripts on a store. Returns the API's views before and after. */
async function play(folder, name, changes) {
  const venue = open(folder, changes);
  const file = path.join(FIXTURE, name);
  const context = new ScriptContext(ownTarget(venue, await venue.listen()), builtInDictionary(), 2000);
  const player = new Player(context);
  try {
    const before = viewsOf(venue);
    await player.play(parseScripts(builtInDictionary(), file, readFileSync(file, 'utf8'))[0].steps);
    await player.finish();
    return { before, after: viewsOf(venue) };
  } finally {
    context.close();
    await venue.stop();
  }
}

function copyOfFixture(version = 2) {
  const folder = scratch();
  cpSync(path.join(FIXTURE, `../store-${version}/journal`), path.join(folder, 'journal'));
  return [folder, path.join(folder, 'journal')];
}

describe('a store', () => {
  it('gives an engine that goes on exactly as the first would have', () => {
    let log = [];
    const restarting = (engine, count, fresh, history) => {
      if (count % 500 === 1) log = [];
      for (const records of log.length === 0 ? engine.recorder.everything() : [engine.recorder.changes()])
        for (const record of records) log.push(stored(record));
      return count % 37 === 0 ? restored(fresh(), log, engine, (id) => history.finishedOrder(id)) : engine;
    };
    expect(simulate(5, 3000, restarting)).to.deep.equal(simulate(5, 3000, (engine) => engine));
  }).timeout(60_000);

  for (const snapshotKiB of [1, 65_536]) {
    it(`keeps all that the API and the clients can see, with a snapshot every ${snapshotKiB} KiB`, async () => {
      const folder = scratch();
      const { after } = await play(folder, 'before.fix', { store: { fsync: true, snapshotKiB } });
      expect(after.filter(({ status }) => status !== 200)).to.deep.equal([]);
      expect((await play(folder, 'after.fix')).before).to.deep.equal(after);
    });
  }

  for (const version of [1, 2, 3, 4]) {
    it(`of format version ${version} opens whole, also once this release has written to it`, async () => {
      const { after } = await play(scratch(), 'before.fix');
      expect((await play(copyOfFixture(version)[0], 'after.fix')).before).to.deep.equal(after);
      const [folder, file] = copyOfFixture(version);
      await open(folder).stop();
      expect(readFileSync(file, 'latin1').slice(0, 17)).to.equal('fixvenue store 4\n');
      expect((await play(folder, 'after.fix')).before).to.deep.equal(after);
    });
  }

  it('migrates afresh when an earlier migration was killed part-way', async () => {
    const { after } = await play(scratch(), 'before.fix');
    const [folder, file] = copyOfFixture(2);
    writeFileSync(`${file}.new`, readFileSync(copyOfFixture(3)[1]).subarray(0, 3000));
    expect((await play(folder, 'after.fix')).before).to.deep.equal(after);
    expect(readdirSync(folder)).to.not.include('journal.new');
  });

  it('takes orders while it writes a snapshot, and then restarts from it', async () => {
    const folder = scratch();
    const venue = open(folder, { store: { fsync: false, snapshotKiB: 1 } });
    const call = (path, body) => callRoute(venue, 'POST', `/api/${path}`, body);
    const order = (side, qty, price) => call('orders', { symbol: 'XYZ', side, qty, price });
    const stateOf = (each) =>
      ['orders?limit=4990', 'trades?limit=10000', 'orders/O5001', 'books/XYZ', 'sessions'].map((view) =>
        callRoute(each, 'GET', `/api/${view}`),
      );
    for (let count = 0; count < 5000; count++) order('buy', 10, count < 100 ? '8' : '9');
    const snapshot = venue.storage.beginSnapshot(venue.ids);
    let slices = 0;
    // Each slice is as short as it can be.
    for (; !snapshot.isWritten; snapshot.writeFor(0, venue.storage.archive.log.position)) {
      order('sell', 7, '9');
      call(`orders/O${5000 - slices++}/cancel`);
      venue.turn(() => venue.clients.get('A').session.skipOutbound(1));
    }
    await snapshot.commit();
    expect(slices).to.equal(20);
    order('sell', 1, '9');
    const state = stateOf(venue);
    await venue.stop();

    const halts = [];
    const again = open(folder, {}, { halt: ({ message }) => halts.push(message) });
    expect(stateOf(again)).to.deep.equal(state);
    // Damage that happens while the venue runs is found when that history is asked for.
    const file = path.join(folder, 'journal');
    writeFileSync(file, readFileSync(file).fill(0xee, 100, 700));
    callRoute(again, 'GET', '/api/orders/O1');
    expect(halts.join()).to.match(/the store is damaged: the block at byte \d+ fails its checksum/);
    await again.stop();
  });

  it('stays empty after a reset, and does not use an ID twice', async () => {
    const [folder] = copyOfFixture();
    const first = open(folder);
    const [{ orderId }] = callRoute(first, 'GET', '/api/orders').body;
    callRoute(first, 'POST', '/api/reset');
    await first.stop();
    const second = open(folder);
    expect(callRoute(second, 'GET', '/api/orders').body).to.deep.equal([]);
    const { body } = callRoute(second, 'POST', '/api/orders', { symbol: 'XYZ', side: 'buy', qty: 1, price: '1' });
    expect(body.orderId).to.equal(`O${Number(orderId.slice(1)) + 1}`);
    await second.stop();
  });

  it('lets a real clock run on, and cancels on disconnect', async () => {
    const folder = scratch();
    let now = Date.now();
    const sessions = SETTINGS.sessions.map((each) => ({ ...each, cancelOnDisconnect: each.compId === 'MM' }));
    const start = () =>
      new Venue({ ...SETTINGS, clock: 'real', sessions }, SILENT, { wallClock: () => now, store: { folder } });
    const first = start();
    const [broker, maker] = await first
      .listen()
      .then((port) => Promise.all(['A', 'MM'].map((compId) => Client.connect(port, compId))));
    for (const client of [broker, maker]) await client.logOn();
    for (const [id, time] of [
      ['soon', '14:31'],
      ['late', '16:00'],
    ])
      broker.send(inBook(XYZ).buy(id, 1, 10, `|59=6|126=20300102-${time}:00`));
    await broker.drain();
    maker.send(inBook(XYZ).buy('own', 1, 10));
    await maker.drain();
    const atKill = readFileSync(path.join(folder, 'journal'));
    for (const client of [broker, maker]) await client.close();
    await first.stop();
    writeFileSync(path.join(folder, 'journal'), atKill);
    now += 3_600_000;
    const second = start();
    const get = (view) => callRoute(second, 'GET', `/api/${view}`).body;
    expect([get('clock').now, ...get('orders').map(({ status }) => status)]).to.deep.equal([
      '2030-01-02T15:30:00.000Z',
      'cancelled',
      'new',
      'expired',
    ]);
    await second.stop();
  });

  for (const version of [1, 2]) {
    it(`of version ${version} has a torn tail cut off`, async () => {
      const [folder, file] = copyOfFixture(version);
      if (version === 1) appendFileSync(file, '12345678.[["nonsense"');
      else appendFileSync(file, readFileSync(file).subarray(17, 100));
      const { after } = await play(scratch(), 'before.fix');
      for (let start = 0; start < 2; start++) {
        const venue = open(folder);
        expect(viewsOf(venue)).to.deep.equal(after);
        await venue.stop();
      }
    });
  }

  describe('whose end is gone', () => {
    const ORDER = { symbol: 'XYZ', side: 'buy', qty: 1, price: '1' };
    const place = (venue, side = 'buy') => callRoute(venue, 'POST', '/api/orders', { ...ORDER, side }).body.orderId;
    const idsIn = (venue, view, key) => callRoute(venue, 'GET', `/api/${view}`).body.map((each) => each[key]);
    const LOSSES = {
      zeroed: (file, from) => writeFileSync(file, readFileSync(file).fill(0, from)),
      truncated: (file, from) => truncateSync(file, from),
    };

    /** Stores O1 to O6, which make three trades, and returns where each order's batch starts. */
    async function storeOrders(folder) {
      const venue = open(folder);
      venue.turn(() => undefined);
      const starts = ['buy', 'sell', 'buy', 'sell', 'buy', 'sell'].map((side) => {
        const { size } = statSync(path.join(folder, 'journal'));
        place(venue, side);
        return size;
      });
      await venue.stop();
      return starts;
    }

    for (const [how, lose] of Object.entries(LOSSES)) {
      for (const written of [0, 7, 30]) {
        it(`logs a last batch that is ${how} after ${written} bytes, and uses none of its IDs again`, async () => {
          const folder = scratch();
          const starts = await storeOrders(folder);
          lose(path.join(folder, 'journal'), starts[5] + written);
          const logged = [];
          await open(folder, {}, { log: problemLog((text) => logged.push(text)) }).stop();
          expect(logged).to.have.length(1);
          const [, skipped] = /last \d+ bytes were unfinished or lost, and are cut off.* skips (\d+) IDs/.exec(
            logged[0],
          );
          for (const start of ['first', 'second']) {
            const venue = open(folder, {}, { log: problemLog(expect.fail) });
            if (start === 'first') place(venue, 'sell');
            expect(idsIn(venue, 'orders', 'orderId')).to.deep.equal([
              `O${6 + Number(skipped)}`,
              'O5',
              'O4',
              'O3',
              'O2',
              'O1',
            ]);
            expect(idsIn(venue, 'trades', 'tradeId')).to.deep.equal([`T${3 + Number(skipped)}`, 'T2', 'T1']);
            await venue.stop();
          }
        });

        it(`is refused when two batches are ${how} after ${written} bytes, until the loss is accepted`, async () => {
          const folder = scratch();
          const file = path.join(folder, 'journal');
          lose(file, (await storeOrders(folder))[4] + written);
          const left = readFileSync(file);
          expect(() => open(folder)).to.throw(/lost its last \d+ bytes.*more than one batch.*--accept-data-loss/);
          expect(readFileSync(file).equals(left)).to.equal(true);
          const venue = open(folder, {}, { acceptsLoss: true });
          expect(idsIn(venue, 'orders', 'orderId')).to.deep.equal(['O4', 'O3', 'O2', 'O1']);
          expect(Number(place(venue).slice(1))).to.be.above(6);
          await venue.stop();
        });
      }
    }

    it('is refused in version 2 when the zeros reach over more than one batch', () => {
      const [folder, file] = copyOfFixture();
      LOSSES.zeroed(file, statSync(file).size - 4096);
      expect(() => open(folder)).to.throw('--accept-data-loss');
    });
  });

  it('keeps its auctions, and finds a running one in a store of version 2', async () => {
    const auctionsOf = async (folder) => {
      const venue = open(folder);
      const details = callRoute(venue, 'GET', '/api/auctions').body.map(
        ({ id }) => callRoute(venue, 'GET', `/api/auctions/${id}`).body,
      );
      await venue.stop();
      return details;
    };
    const folder = scratch();
    await play(folder, 'before.fix');
    const [running] = await auctionsOf(folder);
    expect([running.endedAt, running.orders.length, running.responses.length]).to.deep.equal([null, 1, 1]);
    expect(await auctionsOf(copyOfFixture()[0])).to.deep.equal([running]);
    await play(folder, 'after.fix');
    const ended = (await auctionsOf(folder)).find(({ id }) => id === running.id);
    expect([ended.ending, ended.allocations.length]).to.deep.equal(['timer', 1]);
  });

  it('takes nothing of a turn that throws, and neither does a client', async () => {
    const folder = scratch();
    const halts = [];
    const venue = open(folder, {}, { halt: ({ message }) => halts.push(message) });
    const client = await Client.connect(await venue.listen(), 'A');
    await client.logOn();
    client.send(inBook(XYZ).buy('a', 1, 10));
    await client.drain();
    const stored = readFileSync(path.join(folder, 'journal'));
    venue.market.readers.push({ publish: () => expect.fail('A bug') });
    const sell = () => callRoute(venue, 'POST', '/api/orders', { symbol: 'XYZ', side: 'sell', qty: 1, price: '10' });
    for (const call of [sell, () => callRoute(venue, 'GET', '/api/orders')]) expect(call).to.throw('A bug');
    expect([halts, await client.next()]).to.deep.equal([['A bug'], undefined]);
    await venue.stop();
    expect(readFileSync(path.join(folder, 'journal')).equals(stored)).to.equal(true);
  });

  const lastByte = (text) => `${text.slice(0, -1)}x`;
  const block = /damaged: the block at byte \d+ fails its checksum/;
  const afterBlock = (text, at) => at + 16 + Buffer.from(text, 'latin1').readUInt32LE(at);
  for (const [name, version, edit, changes, cause] of [
    [
      'a changed byte',
      1,
      (text) => text.replace('"leavesQty":100', '"leavesQty":900'),
      {},
      /damaged: line \d+ fails its checksum/,
    ],
    ['a changed last byte', 1, lastByte, {}, /damaged: line \d+ fails its checksum/],
    ['a lost line', 1, (text) => text.split('\n').toSpliced(5, 1).join('\n'), {}, /damaged: line 6 fails its checksum/],
    ['a changed byte', 2, (text) => text.replace('151=100', '151=900'), {}, block],
    ['a changed last byte', 2, lastByte, {}, block],
    [
      'a length that points past the end',
      2,
      (text) => `${text.slice(0, afterBlock(text, 17) + 3)}x${text.slice(afterBlock(text, 17) + 4)}`,
      {},
      block,
    ],
    [
      'a lost block',
      2,
      (text) => text.slice(0, afterBlock(text, 17)) + text.slice(afterBlock(text, afterBlock(text, 17))),
      {},
      block,
    ],
    ['half a snapshot', 2, (text) => text.slice(0, 100), {}, /damaged: its first batch is cut short/],
    ['a changed byte', 3, (text) => text.replace('151=100', '151=900'), {}, block],
    ['a changed last byte', 3, lastByte, {}, block],
    ['a changed header', 3, (text) => `${text.slice(0, 20)}x${text.slice(21)}`, {}, /its header fails its checksum/],
    ['half a first batch', 3, (text) => text.slice(0, 100), {}, /damaged: its first batch is cut short/],
    ['a session that is gone', 3, String, { sessions: SETTINGS.sessions.slice(1) }, /holds the session A, which/],
    ['no content', 2, () => '', {}, /damaged: its first line is not that of a fixvenue store/],
    [
      'a newer version',
      2,
      (text) => text.replace('store 2', 'store 5'),
      {},
      /format version 5, and this fixvenue reads up to 4/,
    ],
    [
      'a session that is gone',
      2,
      String,
      { sessions: SETTINGS.sessions.slice(1) },
      /holds the session A, which the settings/,
    ],
    ['an instrument that is gone', 1, String, { equities: [] }, /holds an order that names XYZ, which the settings/],
    ['another CompID', 2, String, { compId: 'NEW' }, /holds the venue CompID VENUE/],
  ]) {
    it(`of version ${version} with ${name} is refused, and left as it is`, () => {
      const [folder, file] = copyOfFixture(version);
      const text = edit(readFileSync(file, 'latin1'));
      writeFileSync(file, text, 'latin1');
      expect(() => open(folder, changes)).to.throw(cause);
      expect([readdirSync(folder), readFileSync(file, 'latin1')]).to.deep.equal([['journal'], text]);
    });
  }

  it('is refused to a second venue', async () => {
    const folder = scratch();
    const first = await serve({}, '--store', folder);
    const second = await fixvenue(folder, 'serve', '--store', '.', '--fix-port', '0', '--http-port', '0');
    expect([second.code, await first.stop(), readdirSync(folder)]).to.deep.equal([2, 0, ['journal']]);
    expect(second.stderr).to.include(`in use by another venue, process ${first.pid}`);
  });

  it('that is full stops the venue, which has acknowledged only what it stored', async () => {
    const folder = scratch();
    const flags = [
      '--store',
      folder,
      '--fix-port',
      '0',
      '--http-port',
      '0',
      '--config',
      path.join(FIXTURE, 'venue.yaml'),
    ];
    const full = launch('sh', ['-c', 'ulimit -f 40; exec "$@"', 'sh', process.execPath, MAIN, 'serve', ...flags]);
    await full.until(() => full.output.stdout.includes('Try next'));
    const client = await Client.connect(Number(/FIX 4\.4 +\S+:(\d+)/.exec(full.output.stdout)[1]), 'A');
    let acks = -1;
    for (let answer = await client.logOn(); answer; answer = await client.next())
      client.send(inBook(XYZ).buy(`o${++acks}`, 1, 10));
    expect(await full.exited).to.equal(1);
    expect(full.output.stderr).to.match(
      /journal: the store cannot be written: the file has reached its size limit\. The venue has stopped[^\n]*\n$/,
    );
    const again = open(folder);
    expect(callRoute(again, 'GET', '/api/books/XYZ').body).to.deep.equal({
      bids: [{ price: '10.00', qty: acks }],
      asks: [],
    });
    await again.stop();
  });

  it('keeps suspended orders, styled OrderIDs, day quantities and styled messages over a restart', async () => {
    const folder = scratch();
    const changes = { sessions: checkSettings({ sessions: [{ compId: 'A', style: { restateGtc: true } }] }).sessions };
    const run = async (script) => {
      const venue = open(folder, changes);
      const context = new ScriptContext(ownTarget(venue, await venue.listen()), builtInDictionary(), 2000);
      const player = new Player(context);
      try {
        await player.play(parseScripts(builtInDictionary(), 'inline', script)[0].steps);
        await player.finish();
      } finally {
        context.close();
        await venue.stop();
      }
    };
    await run(`logon A
      style A { newOrderIdOnReplace: true, timestamps: micros, numbers: padded }
      A > 35=D|11=a|55=XYZ|54=1|38=100|40=2|44=10.00|59=1
      A < 150=0
      fill a { qty: 30 }
      A < 150=F
      order a replace { qty: 90 }
      A < 150=5
      order a suspend
      A < 150=9
      next day
      A < 150=D`);
    await run(`logon A 34=3
      A > 35=2|7=2|16=2
      A < 150=0|38=<match ^100\\.00$>|52=<match \\.\\d{6}$>
      api GET /api/books/XYZ => { bids: [] }
      order a resume
      A < 150=D|39=1|37=<match O1R1$>|424=60|425=0
      api GET /api/books/XYZ => { bids: [{ qty: 60 }] }`);
  });
});
