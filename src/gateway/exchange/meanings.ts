import { suggest } from '../../common/suggest.js';
import { builtInDictionary } from '../../fix/dictionary/built-in.js';
import { CustomTag } from '../custom-fields.js';
import { AIQ_MODIFIERS, isAiqModifier } from '../read/aiq.js';
import { EXTRA_TERMS, type ExtraTerms } from '../translation.js';
import { ABSENT, readAssignments, readTemplate, textIn, type Vocabulary } from './expressions.js';
import { kindOf } from './field-table.js';
import { Mistake } from './mistakes.js';
import type { RequestScope } from './request-terms.js';

/** One thing that a request says, in the venue's own terms. */
export interface Meaning {
  /** One of the venue's tags, or a term that has no tag. */
  readonly target: number | keyof ExtraTerms;
  /** As the file has it. `<absent>` takes the field away. */
  readonly written: string;
  readonly read: (scope: RequestScope) => string | undefined;
  /** Whether the value is added to those that the field already has, as in ExecInst. */
  readonly adds: boolean;
}

/** Reads the value of a `means` key. Throws a Mistake. */
export function readMeanings(written: string, vocabulary: Vocabulary<RequestScope>): Meaning[] {
  if (written === 'nothing') return [];
  return readAssignments(written).map(([name, value]) => {
    const { target, values, adds } = targetNamed(name);
    const isConstant = value !== ABSENT && !value.includes('$');
    const isKnown = (each: string): boolean =>
      target === CustomTag.AIQModifier ? isAiqModifier(each) : values?.includes(each) === true;
    const unknown = isConstant && values && (adds ? value.split(' ') : [value]).find((each) => !isKnown(each));
    if (unknown)
      throw new Mistake(`gives ${name} the value "${unknown}", which it does not have. ${suggest(unknown, values)}`);
    return { target, written: value, read: textIn(readTemplate(value, vocabulary)), adds };
  });
}

function targetNamed(name: string): Pick<Meaning, 'target' | 'adds'> & { values: readonly string[] | undefined } {
  const extras = Object.keys(EXTRA_TERMS) as (keyof ExtraTerms)[];
  const extra = extras.find((each) => each.toLowerCase() === name.toLowerCase());
  if (extra) return { target: extra, values: EXTRA_TERMS[extra], adds: false };
  const dictionary = builtInDictionary();
  const field = dictionary.field(/^\d+$/.test(name) ? Number(name) : (dictionary.tagNamed(name) ?? 0));
  if (field?.tag === CustomTag.AIQModifier) return { target: field.tag, values: AIQ_MODIFIERS, adds: false };
  if (field)
    return { target: field.tag, values: field.values && Object.keys(field.values), adds: kindOf(field) === 'list' };
  const near = suggest(name, [...extras, ...dictionary.fieldNames]);
  throw new Mistake(`names ${name}, which is not one of the venue's terms. Those are the fields of FIX 4.4. ${near}`);
}
