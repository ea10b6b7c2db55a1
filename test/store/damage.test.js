import {
  cpSync,
  existsSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  truncateSync,
  writeFileSync,
} from 'node:fs';
import path from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { expect } from 'chai';
import { InputError } from '../../dist/common/input-error.js';
import { SeededRandom } from '../../dist/common/random.js';
import { scratch } from '../../scripts/processes.js';
import { StoredVenue } from '../support/stored-venue.js';

const SEED = Number(process.env.FIXVENUE_SEED ?? 20300118);
const ORDERS = 48;
const DAY_MS = 86_400_000;

const filesIn = (folder) =>
  readdirSync(folder, { recursive: true })
    .filter((name) => name !== 'lock' && statSync(path.join(folder, name)).isFile())
    .sort();
const contentsOf = (folder) => filesIn(folder).map((name) => [name, readFileSync(path.join(folder, name), 'latin1')]);

function copyOf(folder) {
  const copy = scratch();
  cpSync(folder, copy, { recursive: true });
  return copy;
}

/** All that a user can ask for: the book, each order with its history, the trades, and each message that can be resent. */
function stateOf(stored) {
  const { session } = stored.venue.clients.get('A');
  const orders = stored.call('GET', 'orders?limit=1000');
  return {
    book: stored.call('GET', 'books/XYZ'),
    orders: orders.map(({ clOrdId }) => stored.call('GET', `orders/${clOrdId}`)),
    trades: stored.call('GET', 'trades?limit=1000'),
    sequence: [session.nextInbound, session.nextOutbound],
    sent: Array.from({ length: session.nextOutbound }, (_, seqNum) => session.sent.get(seqNum)?.sentAt),
  };
}

/** Makes a store of several files. Returns each state that the venue has had, and a copy from half-way. */
async function makeStore(settings) {
  const random = new SeededRandom(SEED, 'orders');
  const folder = scratch();
  const stored = new StoredVenue(folder, settings);
  const states = [stateOf(stored)];
  stored.logOn();
  let earlier;
  for (let count = 1; count <= ORDERS; count++) {
    states.push(stateOf(stored));
    stored.send(`35=D|11=o${count}|55=XYZ|54=${1 + random.below(2)}|38=${1 + random.below(9)}|40=2|44=10|59=1`);
    if (count === ORDERS) break;
    if (settings.retention && count % 12 === 0) stored.call('POST', 'clock/advance', { ms: DAY_MS });
    await stored.tidy();
    if (count === ORDERS / 2) earlier = copyOf(folder);
  }
  states.push(stateOf(stored));
  stored.kill();
  return { folder, states, earlier };
}

function* damagesOf({ folder, earlier }, other) {
  const random = new SeededRandom(SEED, 'damage');
  const names = filesIn(folder);
  for (const name of names) {
    const { size } = statSync(path.join(folder, name));
    const on = (change) => (copy) => change(path.join(copy, name), copy);
    const zero = (from, to) => on((file) => writeFileSync(file, readFileSync(file).fill(0, from, to)));
    yield [`${name} removed`, on((file) => rmSync(file))];
    for (const at of [0, random.below(size), size - 1 - random.below(40)]) {
      yield [`${name} cut at ${at}`, on((file) => truncateSync(file, at))];
      yield [`${name} zeroed from ${at}`, zero(at)];
    }
    const at = random.below(size - 64);
    yield [`${name} zeroed at ${at}`, zero(at, at + 64)];
    for (const partner of new Set(['journal', 'snapshot', names[random.below(names.length)]])) {
      if (partner === name || !names.includes(partner)) continue;
      const swap = (file, copy) => {
        const text = readFileSync(file);
        renameSync(path.join(copy, partner), file);
        writeFileSync(path.join(copy, partner), text);
      };
      yield [`${name} swapped with ${partner}`, on(swap)];
    }
    for (const [whose, source] of Object.entries({ 'an earlier copy': earlier, 'another store': other.folder }))
      if (existsSync(path.join(source, name)))
        yield [`${name} taken from ${whose}`, on((file) => cpSync(path.join(source, name), file))];
  }
}

/** Returns 'whole', 'earlier' or 'refused', and fails if the venue does anything else. */
function outcomeOf(folder, settings, states, what) {
  const before = contentsOf(folder);
  let stored;
  try {
    stored = new StoredVenue(folder, settings);
  } catch (error) {
    expect(error, what).to.be.instanceOf(InputError);
    expect(contentsOf(folder), what).to.deep.equal(before);
    return 'refused';
  }
  const state = stateOf(stored);
  stored.kill();
  if (isDeepStrictEqual(state, states.at(-1))) return 'whole';
  expect(state, what).to.deep.equal(states.at(-2));
  expect(stored.problems.join(), what).to.match(/were unfinished or lost, and are cut off/);
  return 'earlier';
}

describe('a damaged store', () => {
  const KINDS = {
    'a history and no snapshot': { store: { journalKiB: 6 } },
    'a history and a snapshot': { store: { journalKiB: 6, snapshotKiB: 8 } },
    'days that retention has deleted': { retention: 1, store: { snapshotKiB: 4 } },
  };

  for (const [kind, settings] of Object.entries(KINDS)) {
    it(`with ${kind} opens whole, opens as an earlier state that it reports, or is refused`, async () => {
      const [store, other] = [await makeStore(settings), await makeStore(settings)];
      expect(filesIn(store.folder).length).to.be.above(2);
      const outcomes = new Set([outcomeOf(copyOf(store.folder), settings, store.states, 'no damage')]);
      expect([...outcomes]).to.deep.equal(['whole']);
      for (const [what, damage] of damagesOf(store, other)) {
        const copy = copyOf(store.folder);
        damage(copy);
        outcomes.add(outcomeOf(copy, settings, store.states, what));
      }
      expect([...outcomes].sort()).to.deep.equal(['earlier', 'refused', 'whole']);
    }).timeout(60_000);
  }

  it('names a missing file, and goes on without old history only if the loss is accepted', async () => {
    const settings = KINDS['a history and a snapshot'];
    const { folder, states } = await makeStore(settings);
    const missing = filesIn(folder)[1];
    rmSync(path.join(folder, missing));
    expect(() => new StoredVenue(folder, settings)).to.throw(
      `${folder}/journal: the store is damaged: ${missing} is missing, or its header is damaged. Its open orders are safe, but older history is gone. Restore a copy, or start with --accept-data-loss to go on without that history. Nothing was changed.`,
    );
    for (const acceptsLoss of [true, false]) {
      const stored = new StoredVenue(folder, settings, { acceptsLoss });
      expect([stored.call('GET', 'books/XYZ'), stored.problems.length]).to.deep.equal([
        states.at(-1).book,
        Number(acceptsLoss),
      ]);
      stored.kill();
    }
  });

  it('is refused even then if the missing file holds part of the present state', async () => {
    const settings = KINDS['a history and no snapshot'];
    const { folder } = await makeStore(settings);
    rmSync(path.join(folder, filesIn(folder)[1]));
    expect(() => new StoredVenue(folder, settings, { acceptsLoss: true })).to.throw(
      /is missing.*Restore a copy, or name a new/,
    );
  });

  for (const [what, vanish] of Object.entries({
    'its folder is deleted': (folder) => rmSync(folder, { recursive: true }),
    'its folder is moved': (folder) => renameSync(folder, `${folder}-moved`),
    'its journal is emptied': (folder) => truncateSync(path.join(folder, 'journal')),
    'a history file is deleted': (folder) => rmSync(path.join(folder, filesIn(folder)[0])),
  })) {
    it(`stops a running venue when ${what}`, async () => {
      const settings = KINDS['a history and no snapshot'];
      const { folder } = await makeStore(settings);
      const halts = [];
      const stored = new StoredVenue(folder, settings, { halt: ({ message }) => halts.push(message) });
      const count = filesIn(folder).length;
      vanish(folder);
      expect(() => Array.from({ length: count }, () => stored.venue.tick())).to.throw();
      expect(halts.map((text) => text.replace(/^\S+ /, ''))).to.deep.equal([
        'the file was deleted, moved or cut while the venue was using the store.',
      ]);
    });
  }

  it('writes its snapshot again if that is deleted while the venue runs', async () => {
    const settings = KINDS['days that retention has deleted'];
    const { folder, states } = await makeStore(settings);
    const stored = new StoredVenue(folder, settings);
    rmSync(path.join(folder, 'snapshot'));
    await stored.tidy();
    stored.kill();
    expect(outcomeOf(folder, settings, states, 'a new snapshot')).to.equal('whole');
  });
});
