import { cpSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { expect } from 'chai';
import { ROOT, scratch } from '../../scripts/processes.js';
import { surveyStore } from '../support/store-survey.js';
import { StoredVenue } from '../support/stored-venue.js';
import { XYZ_OPTIONS } from '../support/test-venue.js';

const DAY_MS = 86_400_000;
const TERMS = '55=XYZ|54=1|38=100|40=2|44=9|59=1';
const leg = (strike, side) => `600=XYZ|608=OC|611=20300118|612=${strike}|623=1|624=${side}`;
const VERTICAL = `54=1|55=XYZ|555=2|${leg(50, 1)}|${leg(55, 2)}|60=20300102-15:00:00|38=1|40=2|44=2`;
const pick = (messages, ...tags) => messages.map((fields) => tags.map((tag) => fields[tag]).join(' '));
const inAnyOrder = (survey) => Object.values(survey).map((lines) => lines.map((line) => line.split('|').sort()));

describe('a restart', () => {
  it('on a store of version 3 with a history, a snapshot and several dialects gives what that release gave', async () => {
    const fixture = (name) => path.join(ROOT, 'test/fixtures/store-3-history', name);
    const [settings, survey] = ['venue.json', 'survey.json'].map((name) => JSON.parse(readFileSync(fixture(name))));
    const folder = scratch();
    cpSync(fixture('store'), folder, { recursive: true });
    for (const start of ['first', 'second'])
      expect(inAnyOrder(await surveyStore(folder, settings)), start).to.deep.equal(inAnyOrder(survey));
  });

  for (const snapshotKiB of [1, 8192]) {
    it(`keeps the ClOrdIDs of earlier and of rejected replaces, with a snapshot every ${snapshotKiB} KiB`, async () => {
      const [folder, settings] = [scratch(), { store: { snapshotKiB } }];
      const first = new StoredVenue(folder, settings);
      first.logOn();
      first.send(`35=D|11=a|${TERMS}`);
      for (const ids of ['11=b|41=a', '11=c|41=b']) first.send(`35=G|${ids}|${TERMS}`);
      expect(pick(first.send(`35=G|11=bad|41=c|${TERMS.replace('54=1', '54=2')}`), 35)).to.deep.equal(['9']);
      await first.tidy();
      first.kill();
      const second = new StoredVenue(folder, settings);
      second.logOn();
      const replies = ['35=F|11=x|41=bad|55=XYZ|54=1', '35=H|11=a|55=XYZ|54=1', `35=D|11=b|${TERMS}`].flatMap((each) =>
        second.send(each),
      );
      expect(pick(replies, 35, 37, 11, 41, 39, 103)).to.deep.equal(['9 O1 x c 0 ', '8 O1 c  0 ', '8 O1 b  0 6']);
      second.kill();
    });
  }

  it('keeps the ClOrdID and the listing of an order that is older than the retention', async () => {
    const [folder, settings] = [scratch(), { retention: 1, schedule: {}, startTime: '2030-01-04T15:00:00Z' }];
    const first = new StoredVenue(folder, settings);
    first.logOn();
    first.send(`35=D|11=gtc|${TERMS}`);
    // A busy day pushes the index pages out of memory and into that day's file.
    first.venue.turn(() => first.venue.storage.archive.indexes.trim(-Infinity));
    for (let day = 0; day < 2; day++) first.call('POST', 'clock/advance', { ms: DAY_MS });
    first.kill();
    const second = new StoredVenue(folder, settings);
    second.call('POST', 'clock/advance', { ms: DAY_MS });
    second.logOn();
    expect(second.call('GET', 'orders?status=open').map(({ clOrdId, at }) => [clOrdId, at])).to.deep.equal([
      ['gtc', null],
    ]);
    const replies = [`35=D|11=gtc|${TERMS}`, '35=F|11=x|41=gtc|55=XYZ|54=1'].flatMap((each) => second.send(each));
    expect(pick(replies, 37, 150, 103)).to.deep.equal(['O1 8 6', 'O1 4 ']);
    second.kill();
  });

  it('keeps the count of corrections, which is the same for every fill of a trade', () => {
    const [folder, settings] = [scratch(), { optionClasses: [XYZ_OPTIONS] }];
    const [long, short] = ['XYZ300118C00050000', 'XYZ300118C00055000'];
    let rig = new StoredVenue(folder, settings);
    rig.call('POST', 'orders', { symbol: long, side: 'sell', qty: 1, price: '3.00' });
    rig.call('POST', 'orders', { symbol: short, side: 'buy', qty: 1, price: '1.00' });
    rig.logOn();
    rig.send(`35=AB|11=v|${VERTICAL}`);
    const adjust = (action, body) => {
      rig.kill();
      rig = new StoredVenue(folder, settings);
      const events = [];
      rig.venue.market.readers.push({ publish: (each) => events.push(...each) });
      rig.call('POST', `trades/T1/${action}`, body);
      return events.flatMap(({ was }) => (was ? [was.corrections] : []));
    };
    // A leg's correction leaves the fill in the other leg's book as it is.
    expect(adjust('correct', { legs: [{ symbol: long, price: '2.99' }] })).to.deep.equal([undefined, undefined]);
    expect(adjust('correct', { legs: [{ symbol: short, price: '1.01' }] })).to.deep.equal([1, 1]);
    expect(adjust('bust', {})).to.deep.equal([2, 2, 2]);
    rig.kill();
  });

  it('answers a cancel that was pending for an order that finished during its auction', () => {
    const [folder, settings] = [scratch(), { optionClasses: [{ ...XYZ_OPTIONS, coa: { responseMs: 100 } }] }];
    const first = new StoredVenue(folder, settings);
    first.logOn();
    first.send(`35=AB|11=v|${VERTICAL}|7933=Y`);
    expect(pick(first.send('35=F|11=x|41=v|55=XYZ|54=1'), 150)).to.deep.equal(['6']);
    first.call('POST', 'orders/O1/fill', {});
    first.kill();
    const second = new StoredVenue(folder, settings);
    second.logOn();
    second.call('POST', 'clock/advance', { ms: 100 });
    expect(pick(second.send('35=0'), 35, 11, 41, 39)).to.deep.equal(['9 x v 2']);
    second.kill();
  });

  it("keeps the morning's restatements for a client that has not logged on yet", () => {
    const [folder, settings] = [scratch(), { sessions: [{ compId: 'A', style: { restateGtc: true } }] }];
    const first = new StoredVenue(folder, settings);
    first.logOn();
    first.send(`35=D|11=gtc|${TERMS}`);
    first.send('35=5');
    first.call('POST', 'day/next');
    first.kill();
    const second = new StoredVenue(folder, settings);
    expect(pick(second.logOn({ more: '|141=Y' }), 35, 11, 150)).to.deep.equal(['A  ', '8 gtc D']);
    second.kill();
  });
});
