import { expect } from 'chai';
import fc from 'fast-check';
import { Indexes } from '../../dist/store/archive/indexes.js';
import { PagedIndex } from '../../dist/store/archive/paged-index.js';
import { BlockLog } from '../../dist/store/log/block-log.js';
import { TemporaryFiles } from '../../dist/store/log/temporary-files.js';
import { forAll } from '../support/seeded.js';

describe('a paged index', () => {
  it('agrees with a Map, whenever its pages are evicted, written or restored', () => {
    const key = fc.oneof(fc.nat(2000), fc.nat(600_000));
    const step = fc.oneof(
      fc.tuple(key, fc.integer({ min: 1, max: 2 ** 51 })),
      fc.constantFrom('evict', 'write', 'restore'),
    );
    forAll(fc.array(step, { maxLength: 60, size: 'max' }), 100, (steps) => {
      const files = new TemporaryFiles(() => 0, expect.fail);
      files.startPart(0);
      const cache = { log: new BlockLog(files, 1), size: 0, clock: 0 };
      const index = new PagedIndex(cache);
      const model = new Map();
      for (const each of steps) {
        if (each === 'evict') index.evictBefore(Infinity);
        else if (each === 'write') cache.log.endBatch();
        else if (each === 'restore') index.restore(index.save());
        else for (const target of [index, model]) target.set(...each);
      }
      expect([...index.descending()]).to.deep.equal([...model].sort(([a], [b]) => b - a));
      expect([...model.keys()].map((each) => index.get(each))).to.deep.equal([...model.values()]);
      index.evictBefore(Infinity);
      expect(cache.size).to.equal(0);
      files.removeOldest(1);
    });
  });
});

describe("the archive's indexes", () => {
  it('read no leaf back while many sessions take turns to write', () => {
    const files = new TemporaryFiles(() => 0, expect.fail);
    files.startPart(0);
    const log = new BlockLog(files, 1);
    const indexes = new Indexes(log);
    const read = log.read.bind(log);
    let reads = 0;
    log.read = (position) => (reads++, read(position));
    for (let number = 1; number <= 200; number++) {
      for (let session = 0; session < 100; session++) {
        const compId = `S${session}`;
        indexes.note({ kind: 'sent', compId, seqNum: number }, 1);
        indexes.note({ kind: 'newOrder', login: compId, orderId: number }, 1);
        indexes.note({ kind: 'clOrdId', compId, hash: number, orderId: number }, 1);
        indexes.trim(16);
      }
    }
    files.removeOldest(1);
    expect(reads).to.equal(0);
  });
});
