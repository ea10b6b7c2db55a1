import { suggest } from '../../common/suggest.js';
import { valueOf, type Pair } from '../../fix/codec/pairs.js';
import { builtInDictionary, type VersionName } from '../../fix/dictionary/built-in.js';
import type { FieldNames } from '../../fix/dictionary/wording.js';
import { Tag } from '../../fix/tags.js';
import { Money } from '../../market/model/price.js';
import {
  ABSENT,
  readAssignments,
  readCondition,
  readTemplate,
  textIn,
  type Condition,
  type Vocabulary,
} from './expressions.js';
import { kindOf, type FieldTable } from './field-table.js';
import type { ReplyRuleEntry } from './file-schema.js';
import { mergedEntries, type MessageSource } from './message-source.js';
import { Mistake, type Mistakes } from './mistakes.js';

/** A reply as a client has it: its fields, and nothing else. */
export interface Received {
  readonly names: FieldNames;
  readonly pairs: readonly Pair[];
}

/** Gives one standard field a value, or takes it away. */
export interface Change {
  readonly tag: number;
  readonly removes: boolean;
  readonly read: (reply: Received) => string | undefined;
}

/** How a client reads some of the replies that have one MsgType. */
export interface ReplyRule {
  readonly msgType: string;
  readonly when: Condition<Received>;
  /** Empty if such a reply has no counterpart in standard FIX. */
  readonly changes: readonly Change[];
}

function cumPlusLeavesQty({ pairs }: Received): string | undefined {
  const [cumQty = '', leavesQty = ''] = [Tag.CumQty, Tag.LeavesQty].map((tag) => valueOf(pairs, tag));
  const isQty = (text: string): boolean => /^\d+(\.\d*)?$/.test(text);
  return isQty(cumQty) && isQty(leavesQty) ? new Money(cumQty).plus(leavesQty).toFixed() : undefined;
}

export function receivedVocabulary(fields: FieldTable): Vocabulary<Received> {
  return (name) => {
    if (name === 'cumPlusLeavesQty') return { read: cumPlusLeavesQty, isFixed: false, kind: 'number' };
    if (name.includes('.')) throw new Mistake(`names ${name}, but a client sees only the fields of the reply.`);
    const { tag, spec, values } = fields.named(name);
    const read = ({ pairs }: Received): string | undefined => valueOf(pairs, tag);
    return { read, isFixed: false, kind: kindOf(spec), values: values && [...values.keys()] };
  };
}

export function changeOf(tag: number, written: string, vocabulary: Vocabulary<Received>): Change {
  return { tag, removes: written === ABSENT, read: textIn(readTemplate(written, vocabulary)) };
}

export function readReplyRules(
  source: MessageSource<'replies'>,
  version: VersionName,
  fields: FieldTable,
  mistakes: Mistakes,
): ReplyRule[] {
  const vocabulary = receivedVocabulary(fields);
  const standard = [builtInDictionary(version), builtInDictionary()];
  const change = ([name, value]: [string, string]): Change => {
    const tag = value === ABSENT ? fields.named(name).tag : fields.standardTag(name);
    if (tag === undefined)
      throw new Mistake(
        `names ${name}, which is not a standard field. ${suggest(name, builtInDictionary(version).fieldNames)}`,
      );
    const values = [...new Set(standard.flatMap((each) => Object.keys(each.field(tag)?.values ?? {})))];
    if (values.length > 0 && value !== ABSENT && !/[$ ]/.test(value) && !values.includes(value))
      throw new Mistake(`gives ${name} the value "${value}", which it does not have. ${suggest(value, values)}`);
    return changeOf(tag, value, vocabulary);
  };
  return mergedEntries<'rules', ReplyRuleEntry>(source, 'rules').flatMap(({ said: { when, means }, place }) => {
    const condition = mistakes.at([...place, 'when'], () => readCondition(when, vocabulary));
    const changes = mistakes.at([...place, 'means'], () => {
      if (means === undefined) throw new Mistake('is required. Say what the reply means, as in ExecType=4.');
      return means === 'nothing' ? [] : readAssignments(means).map(change);
    });
    return condition && changes ? { msgType: source.msgType, when: condition, changes } : [];
  });
}
