import { cpSync, existsSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect } from 'chai';
import { launch, MAIN, scratch, serve } from '../../scripts/processes.js';
import { fixvenue, folderWith } from '../support/cli.js';
import { Client } from '../support/client.js';
import { StoredVenue } from '../support/stored-venue.js';

const SETTINGS = { sessions: ['A'], equities: ['XYZ'], store: { journalKiB: 4, snapshotKiB: 8 } };
const order = (id) => `35=D|11=${id}|55=XYZ|54=1|38=1|40=2|44=9|59=1`;

function openOrdersIn(folder) {
  const stored = new StoredVenue(folder, SETTINGS);
  const [{ qty }] = stored.call('GET', 'books/XYZ').bids;
  stored.kill();
  expect(stored.problems).to.deep.equal([]);
  return qty;
}

/** Starts a venue whose environment differs, and resolves once it listens or has ended. */
async function serveWith({ env, preload = '' }, ...flags) {
  const folder = folderWith({ 'preload.cjs': preload });
  const args = ['-r', path.join(folder, 'preload.cjs'), MAIN, 'serve', '--fix-port', '0', '--http-port', '0', ...flags];
  const venue = launch(process.execPath, args, { env: { ...process.env, ...env } });
  await venue.until(() => venue.output.stdout.includes('Try next')).catch(() => undefined);
  return venue;
}

describe('a backup', () => {
  it('of a venue that is trading holds every order that was acknowledged before it began', async () => {
    const folder = scratch();
    const venue = await serve(SETTINGS, '--store', path.join(folder, 'live'));
    const client = await Client.connect(venue.fixPort, 'A');
    await client.logOn();
    let acks = 0;
    const place = async () => (client.send(order(acks)), await client.next(), acks++);
    while (!existsSync(path.join(folder, 'live/snapshot'))) await place();
    const before = acks;
    let result;
    void fixvenue(folder, 'backup', 'live', 'copies/today').then((each) => (result = each));
    while (!result) await place();
    expect([
      result.code,
      result.stdout.replace(/\d[\d,]*/, 'N'),
      readdirSync(path.join(folder, 'copies')),
    ]).to.deep.equal([0, 'Copied N bytes to copies/today. To use the copy, give that folder to --store.\n', ['today']]);
    expect(openOrdersIn(path.join(folder, 'copies/today'))).to.be.within(before, acks);
    await client.close();
    await venue.stop();
  });

  it('fills an empty folder, and refuses a full one, a folder that is no store, and a damaged store', async () => {
    const folder = scratch();
    const stored = new StoredVenue(path.join(folder, 'live'), SETTINGS);
    stored.logOn();
    for (let count = 0; count < 30; count++) (stored.send(order(count)), await stored.tidy());
    stored.kill();
    const empty = scratch();
    expect((await fixvenue(folder, 'backup', 'live', empty)).code).to.equal(0);
    expect([readdirSync(empty), openOrdersIn(empty)]).to.deep.equal([['history', 'journal', 'snapshot'], 30]);
    rmSync(path.join(folder, 'live/history/000000000000000'));
    const results = await Promise.all(
      [
        ['live', empty],
        ['.', 'a'],
        ['live', 'b'],
      ].map((args) => fixvenue(folder, 'backup', ...args)),
    );
    expect([
      readdirSync(folder),
      ...results.map(({ code, stderr }) => `${code} ${stderr.split('. ')[0]}`),
    ]).to.deep.equal([
      ['live'],
      `2 ${empty}: cannot hold the backup: the folder is not empty`,
      '2 .: this is not a store',
      '2 live/journal: the store is damaged: history/000000000000000 is missing, or its header is damaged',
    ]);
  });
});

describe("a store's lock", () => {
  const NO_NATIVE_LOCK = `const Module = require('node:module');
    const load = Module._load;
    Module._load = (name, ...rest) => { if (name === 'fs-native-extensions') throw new Error('No binary'); return load(name, ...rest); };`;

  it('does not follow a copy of a running store', async () => {
    const [live, copy] = [scratch(), scratch()];
    const venue = await serve({ ...SETTINGS, store: {} }, '--store', live);
    const client = await Client.connect(venue.fixPort, 'A');
    await client.logOn();
    client.send(order('a'));
    await client.next();
    cpSync(live, copy, { recursive: true });
    expect([readdirSync(copy), openOrdersIn(copy)]).to.deep.equal([['journal', 'lock'], 1]);
    await client.close();
    await venue.stop();
  });

  it('holds between containers where the package has no binary, as on Alpine', async function () {
    if (process.platform !== 'linux') this.skip();
    const store = scratch();
    const first = await serveWith({ preload: NO_NATIVE_LOCK }, '--store', store);
    writeFileSync(path.join(store, 'lock'), '4194999 1\n');
    expect(() => new StoredVenue(store)).to.throw('in use by another venue, perhaps in another container');
    expect([await first.stop(), /warn/.test(first.output.stderr)]).to.deep.equal([0, false]);
  });

  it('warns if the system has no lock at all', async () => {
    const store = scratch();
    const venue = await serveWith({ preload: NO_NATIVE_LOCK, env: { PATH: '' } }, '--store', store);
    expect(() => new StoredVenue(store)).to.throw(`in use by another venue, process ${venue.pid}`);
    await venue.stop();
    expect(venue.output.stderr).to.include(`warn  ${store}: this system gives no lock for the folder`);
  });
});

describe('the temporary history', () => {
  it('moves to another folder, with a warning, when TMPDIR cannot hold it', async function () {
    if (process.platform === 'win32') this.skip();
    const missing = path.join(scratch(), 'missing');
    const warning = `The temporary history cannot be kept in ${missing}: there is no such file or folder. The venue tries /tmp instead. To choose the folder, set TMPDIR or use --store.`;
    const served = await serveWith({ env: { TMPDIR: missing } });
    expect([await served.stop(), served.output.stderr.includes(warning)]).to.deep.equal([0, true]);

    const { TMPDIR } = process.env;
    process.env.TMPDIR = missing;
    const stored = new StoredVenue(undefined, SETTINGS);
    if (TMPDIR === undefined) delete process.env.TMPDIR;
    else process.env.TMPDIR = TMPDIR;
    stored.logOn();
    for (let count = 0; count < 2000; count++) stored.send(order(count));
    expect([stored.problems, stored.send('35=2|7=2|16=2').map((fields) => fields[11])]).to.deep.equal([
      [warning],
      ['0'],
    ]);
    stored.kill();
  });
});
