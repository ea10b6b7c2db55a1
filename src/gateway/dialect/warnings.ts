import { FieldList } from '../../fix/codec/field-list.js';
import { ENVELOPE_TAGS, splitPairs, type Pair } from '../../fix/codec/pairs.js';
import type { Dialect } from '../../fix/dialect/dialect.js';
import { Draft } from '../../fix/dialect/draft.js';
import { Encoder, type Mismatch } from '../../fix/dialect/encoder.js';
import { NO_SPEAKER } from '../../fix/dialect/steps.js';
import { builtInDictionary } from '../../fix/dictionary/built-in.js';
import type { Dictionary } from '../../fix/dictionary/dictionary.js';
import { acceptsValue } from '../../fix/dictionary/validator.js';
import { MsgType, Tag } from '../../fix/tags.js';
import type { Style } from '../styles/style.js';
import { optionalSamples, SAMPLES } from './samples.js';

const WRITTEN_BY_ENVELOPE = [...ENVELOPE_TAGS, Tag.MsgType];

/** Returns one warning for each message, field or value that the venue may send and the firm's dictionary forbids. */
export function dialectWarnings(dialect: Dialect, getsRfrs: boolean, style: Style): string[] {
  const dictionary = dialect.firm.outbound;
  if (!dictionary) return [];
  const standard = builtInDictionary();
  const encoder = new Encoder(dialect, NO_SPEAKER);
  const warnings = [...SAMPLES, ...optionalSamples(getsRfrs, style)]
    .filter(({ causedBy }) => causedBy.length === 0 || causedBy.some((request) => defines(dictionary, request)))
    .flatMap(({ msgType, fields }) =>
      variantsOf(fields).map((pairs) => encoder.adapt(new Draft(msgType, FieldList.of(pairs)))),
    )
    .flatMap((draft) => {
      const { msgType } = draft;
      const name = standard.messageName(msgType) ?? msgType;
      if (!defines(dictionary, msgType)) return `It has no ${name} (35=${msgType}), which the venue may send.`;
      encoder.write(draft, 0);
      const missing = (dictionary.layout(msgType)?.required ?? [])
        .filter((tag) => !draft.has(tag) && !WRITTEN_BY_ENVELOPE.includes(tag))
        .map((tag): Mismatch => ({ kind: 'missingField', tag }));
      return [...encoder.mismatches, ...missing].map((mismatch) =>
        describe(mismatch, name, dialect.label(mismatch.tag)),
      );
    });
  const header = dictionary.layout(MsgType.Logon)?.slots;
  for (const tag of [Tag.PossDupFlag, Tag.OrigSendingTime])
    if (!header?.has(tag))
      warnings.push(`Its header has no ${dialect.label(tag)}, which every resent message carries.`);
  return [...new Set(warnings)];
}

function defines(dictionary: Dictionary, msgType: string): boolean {
  const slot = dictionary.layout(msgType)?.slots.get(Tag.MsgType);
  return slot !== undefined && acceptsValue(slot, msgType);
}

/** Expands a sample into enough messages that every alternative value of every field appears at least once. */
function variantsOf(fields: string): Pair[][] {
  const choices = splitPairs(builtInDictionary(), fields, '|').map(([tag, value]) => [tag, value.split(',')] as const);
  const length = Math.max(1, ...choices.map(([, values]) => values.length));
  return Array.from({ length }, (_, index) =>
    choices.map(([tag, values]) => [tag, values[index % values.length] ?? '']),
  );
}

function describe(mismatch: Mismatch, message: string, field: string): string {
  if (mismatch.kind === 'missingField')
    return `Its ${message} requires ${field}, which the venue does not always send.`;
  const outcome = mismatch.isLeftOut ? 'The venue omits the field in that case.' : 'The venue sends it anyway.';
  return `Its ${message} does not allow ${field}=${mismatch.value}. ${outcome}`;
}
