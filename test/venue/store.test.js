import { expect } from 'chai';
import { appendFileSync, cpSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { callRoute } from '../../dist/control/routes.js';
import { Restoration } from '../../dist/engine/restoration.js';
import { builtInDictionary } from '../../dist/fix/dictionary/built-in.js';
import { parseScripts } from '../../dist/script/parser.js';
import { Player } from '../../dist/script/player.js';
import { Stage } from '../../dist/script/stage.js';
import { ownTarget } from '../../dist/script/target.js';
import { loadSettings } from '../../dist/settings/load.js';
import { encodeBatch, factsIn } from '../../dist/store/lines.js';
import { Venue } from '../../dist/venue/venue.js';
import { launch, MAIN, ROOT, scratch, serve } from '../../scripts/processes.js';
import { fixvenue } from '../support/cli.js';
import { Client } from '../support/client.js';
import { inBook, XYZ } from '../support/messages.js';
import { simulate } from '../support/simulation.js';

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

const open = (folder, changes) =>
  new Venue({ ...SETTINGS, ...changes }, { info() {}, warn() {} }, Date.now, { folder, halt: expect.fail });
const viewsOf = (venue) => VIEWS.map((view) => callRoute(venue, 'GET', `/api/${view}`));

/** Plays one of the fixture's scripts on a store. Returns the API's views before and after. */
async function play(folder, name, changes) {
  const venue = open(folder, changes);
  const file = path.join(FIXTURE, name);
  const stage = new Stage(ownTarget(venue, await venue.listen()), builtInDictionary(), 2000);
  const player = new Player(stage);
  try {
    const before = viewsOf(venue);
    await player.play(parseScripts(builtInDictionary(), file, readFileSync(file, 'utf8'))[0].steps);
    await player.finish();
    return { before, after: viewsOf(venue) };
  } finally {
    stage.close();
    await venue.stop();
  }
}

function copyOfFixture() {
  const folder = scratch();
  cpSync(path.join(FIXTURE, 'journal'), path.join(folder, 'journal'));
  return [folder, path.join(folder, 'journal')];
}

describe('a store', () => {
  it('gives an engine that goes on exactly as the first would have', () => {
    let lines = [];
    const restarting = (engine, count, fresh) => {
      if (count % 500 === 1) lines = [];
      lines.push(...encodeBatch(engine.recorder.facts(lines.length === 0)));
      if (count % 37 !== 0) return engine;
      const restoration = new Restoration();
      for (const line of lines) for (const fact of factsIn(line)) restoration.add(fact);
      const restored = fresh();
      restored.restore(restoration);
      return restored;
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

  it('of format version 1 opens whole', async () => {
    const { after } = await play(scratch(), 'before.fix');
    expect((await play(copyOfFixture()[0], 'after.fix')).before).to.deep.equal(after);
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
      new Venue({ ...SETTINGS, clock: 'real', sessions }, { info() {}, warn() {} }, () => now, { folder });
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

  it('has a torn tail cut off', async () => {
    const [folder, file] = copyOfFixture();
    const { size } = statSync(file);
    appendFileSync(
      file,
      Buffer.concat([
        ...encodeBatch(
          Array(600).fill(['nonsense']),
          parseInt(readFileSync(file, 'utf8').split('\n').at(-2).slice(0, 8), 16),
        ),
      ]).subarray(0, -9),
    );
    await open(folder).stop();
    expect(readFileSync(file, 'latin1').slice(size)).to.not.include('nonsense');
    await play(folder, 'after.fix');
  });

  for (const [name, edit, changes, cause] of [
    [
      'a changed byte',
      (text) => text.replace('"leavesQty":100', '"leavesQty":900'),
      {},
      /damaged: line \d+ fails its checksum/,
    ],
    ['a changed last byte', (text) => `${text.slice(0, -1)}x`, {}, /damaged: line \d+ fails its checksum/],
    ['a lost line', (text) => text.split('\n').toSpliced(5, 1).join('\n'), {}, /damaged: line 6 fails its checksum/],
    ['no content', () => '', {}, /damaged: its snapshot is cut short/],
    [
      'a newer version',
      (text) => text.replace('store 1', 'store 2'),
      {},
      /format version 2, and this fixvenue reads up to 1/,
    ],
    [
      'a session that is gone',
      String,
      { sessions: SETTINGS.sessions.slice(1) },
      /holds the session A, which the settings/,
    ],
    ['an instrument that is gone', String, { equities: [] }, /holds an order that names XYZ, which the settings/],
    ['another CompID', String, { compId: 'NEW' }, /holds the venue CompID VENUE/],
  ]) {
    it(`with ${name} is refused, and left as it is`, () => {
      const [folder, file] = copyOfFixture();
      const text = edit(readFileSync(file, 'utf8'));
      writeFileSync(file, text);
      expect(() => open(folder, changes)).to.throw(cause);
      expect([readdirSync(folder), readFileSync(file, 'utf8')]).to.deep.equal([['journal'], text]);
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
});
