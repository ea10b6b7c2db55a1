import { expect } from 'chai';
import fc from 'fast-check';
import { ClOrdIdIndex, hashOf } from '../../dist/gateway/clordid-index.js';
import { ArchivedClOrdIds } from '../../dist/store/archive/session-archive.js';
import { TemporaryStorage } from '../../dist/store/storage.js';
import { forAll } from '../support/seeded.js';

const newList = () => new ArchivedClOrdIds(new TemporaryStorage().archive, 'A');
const indexOf = (list, isClOrdIdOf) => new ClOrdIdIndex(list, { isClOrdIdOf, openOrders: () => [] });

describe('the index of ClOrdIDs', () => {
  it('holds what a Map would, also when it is loaded again', () => {
    const step = fc.tuple(fc.nat(100), fc.nat(300).map(String), fc.integer({ min: 1, max: 2 ** 40 }));
    forAll(fc.array(step, { maxLength: 600, size: 'max' }), 50, (steps) => {
      const [list, map] = [newList(), new Map()];
      let index = indexOf(list, () => true);
      for (const [roll, clOrdId, orderId] of steps) {
        expect(index.get(clOrdId)).to.equal(map.get(clOrdId));
        if (roll === 50) index = indexOf(list, () => true);
        else if (roll === 51) {
          index.keepOnly((id) => id % 2 === 0);
          for (const [each, id] of map) if (id % 2 === 1) map.delete(each);
        } else if (!map.has(clOrdId)) {
          index.add(clOrdId, orderId);
          map.set(clOrdId, orderId);
        }
      }
    });
  });

  it('tells apart two ClOrdIDs that have one hash', () => {
    const list = newList();
    list.add(hashOf('b'), 1);
    const index = indexOf(list, (orderId, clOrdId) => clOrdId === { 1: 'a', 2: 'b' }[orderId]);
    expect(index.get('b')).to.equal(undefined);
    index.add('b', 2);
    expect(index.get('b')).to.equal(2);
  });

  it("finds a superseded ClOrdID without asking for its order's history, also when it is loaded again", () => {
    const list = newList();
    const index = indexOf(list, expect.fail);
    index.add('a', 7);
    index.supersede('a', 7);
    index.keepOnly(() => true);
    expect([index.get('a'), indexOf(list, expect.fail).get('a')]).to.deep.equal([7, 7]);
  });

  it('uses the hash that existing stores hold', () => {
    expect(['', 'a', 'ORDER-2030-000001'].map(hashOf)).to.deep.equal([
      695842702729213, 584724968759605, 564368116211853,
    ]);
  });
});
