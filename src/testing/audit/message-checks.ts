import { checksumOf, joinPairs, type Pair } from '../../fix/codec/pairs.js';
import { Decoder } from '../../fix/dialect/decoder.js';
import { plainDialect, type Dialect } from '../../fix/dialect/dialect.js';
import { FIX50SP2 } from '../../fix/dialect/fix50sp2.js';
import { versionWith } from '../../fix/dialect/versions.js';
import { checkFields } from '../../fix/dictionary/validator.js';
import { Tag } from '../../fix/tags.js';

/** False for a message of which a log keeps only the fields of interest. These checks do not apply to it. */
export function hasFrame(pairs: readonly Pair[]): boolean {
  return pairs[0]?.[0] === Tag.BeginString && pairs.at(-1)?.[0] === Tag.CheckSum;
}

/** What is wrong with a message's BodyLength or CheckSum, if anything. */
export function framingFault(pairs: readonly Pair[]): string | undefined {
  const checkSum = checksumOf(joinPairs(pairs.slice(0, -1)));
  const { length } = joinPairs(pairs.slice(2, -1));
  if (Number(pairs[1]?.[1]) === length && pairs.at(-1)?.[1] === checkSum) return undefined;
  return `The message is garbled. Its bytes have BodyLength(9) ${length} and CheckSum(10) ${checkSum}.`;
}

/** FIXT.1.1 carries several FIX versions, which require different fields in these messages. */
const VARIES_UNDER_FIXT = ['W', 'r'];

/** The first way in which a message breaks its version's dictionary. For an unknown version, only its syntax counts. */
export function dictionaryFault(wire: string, own?: Dialect): string | undefined {
  const version = versionWith(wire.slice('8='.length, wire.indexOf('\x01')));
  const dialect = own ?? plainDialect(version);
  const parsed = new Decoder(dialect).parse(Buffer.from(wire, 'latin1'));
  if (typeof parsed === 'string') return `The message is garbled: ${parsed}.`;
  if (!version || (version === FIX50SP2 && VARIES_UNDER_FIXT.includes(parsed.msgType))) return undefined;
  return checkFields(dialect.dictionary, parsed, 'ignore', dialect)?.text;
}
