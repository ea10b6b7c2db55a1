import { createRequire } from 'node:module';
import { Decoder } from '../../dist/fix/dialect/decoder.js';
import { Dialect } from '../../dist/fix/dialect/dialect.js';
import { Dictionary } from '../../dist/fix/dictionary/dictionary.js';
import { readQuickFixXml } from '../../dist/fix/dictionary/quickfix-xml.js';
import { bytesOf, frame, pairsOf } from './wire.js';

export const STOCK_XML = createRequire(import.meta.url).resolve('jspurefix/data/FIX44.xml');
const stock = new Dictionary(await readQuickFixXml(STOCK_XML));
const decoder = new Decoder(new Dialect(undefined, { ours: new Map(), inbound: stock }));

/** Throws unless stock FIX 4.4 allows a message, apart from the custom tags that its receiver has used. */
export function assertStockValid(message, usedTags) {
  const fields = pairsOf(message)
    .slice(2, -1)
    .filter(([tag]) => stock.field(Number(tag)) || !usedTags.has(tag));
  const bytes = bytesOf(frame(fields.map((pair) => pair.join('=')).join('|')));
  const violation = decoder.validate(decoder.parse(bytes));
  if (violation) throw new Error(`${violation.text} in ${message}`);
}
