import { expect } from 'chai';
import fc from 'fast-check';
import { framePairs } from '../../../dist/fix/codec/pairs.js';
import { FieldWriter } from '../../../dist/fix/codec/writer.js';
import { forAll } from '../../support/seeded.js';
import { frame, timestamp } from '../../support/wire.js';

describe('encoding', () => {
  it('writes any mix of fields as plain joining would, across growth and hand-over', () => {
    const value = fc.oneof(
      fc.string({ minLength: 1 }).map((text) => ['text', text, text]),
      fc.maxSafeInteger().map((number) => ['int', number, String(number)]),
      fc.nat(4e12).map((ms) => ['time', ms, timestamp(ms)]),
    );
    forAll(fc.array(fc.tuple(fc.oneof(fc.nat(1200), fc.nat(99_999)), value, fc.boolean())), 300, (fields) => {
      const writer = new FieldWriter(8);
      const taken = [];
      for (const [tag, [method, input], handOver] of fields) {
        writer[method](tag, input);
        if (handOver) taken.push(writer.take());
      }
      const expected = fields.map(([tag, [, , text]]) => `${tag}=${text}\x01`).join('');
      expect(Buffer.concat([...taken, writer.take()]).toString('latin1')).to.equal(expected);
    });
  });

  it('lets no value start another field', () => {
    expect(new FieldWriter().text(58, 'a\x0135=5\u0101').take().toString('latin1')).to.equal('58=a?35=5?\x01');
  });

  it('frames a body of any length', () => {
    for (const length of [1, 88, 89, 90, 91, 989, 990, 991, 12_345]) {
      const text = 'x'.repeat(length);
      expect(
        framePairs([
          [35, '0'],
          [58, text],
        ]).replaceAll('\x01', '|'),
      ).to.equal(frame(`35=0|58=${text}`));
    }
  });
});
