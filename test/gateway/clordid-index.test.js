import { expect } from 'chai';
import fc from 'fast-check';
import { ClOrdIdIndex } from '../../dist/gateway/clordid-index.js';

describe('the index of ClOrdIDs', () => {
  it('holds what a Map would', () => {
    // The last two have one hash.
    const key = fc.oneof(fc.nat(300).map(String), fc.constantFrom('', 'costarring', 'liquid'));
    const step = fc.tuple(fc.nat(200), key, fc.integer({ min: 1, max: 2 ** 40 }));
    const property = fc.property(fc.array(step, { maxLength: 600, size: 'max' }), (steps) => {
      const [index, map] = [new ClOrdIdIndex(), new Map()];
      for (const [roll, clOrdId, orderId] of steps) {
        expect(index.get(clOrdId)).to.equal(map.get(clOrdId));
        if (roll > 30) for (const each of [index, map]) each.set(clOrdId, orderId);
        else if (roll !== 30) for (const each of [index, map]) each.delete(clOrdId);
        else {
          index.keepOnly((id) => id % 2 === 0);
          for (const [each, id] of map) if (id % 2 === 1) map.delete(each);
        }
      }
      expect([...index].sort()).to.deep.equal([...map].sort());
    });
    fc.assert(property, { seed: 1, numRuns: 50 });
  });
});
