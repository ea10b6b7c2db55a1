import { SeededRandom } from '../../common/random.js';
import { builtInDictionary } from '../dictionary/built-in.js';
import type { FieldNames } from '../dictionary/wording.js';
import { Tag } from '../tags.js';
import { textOf, Time, type Draft, type Value } from './draft.js';
import type { Action, Condition, Fact, NumberForm, Rule, Source, Term } from './rule.js';
import { Shape } from './shape.js';

/** What a dialect's rules may ask of a session. */
export interface Speaker {
  fact(name: Fact): Value | undefined;
  readonly shuffler: SeededRandom;
}

/** Stands in for a session where a message belongs to none. */
export const NO_SPEAKER: Speaker = {
  fact: (name) => (name === 'now' ? new Time(0) : undefined),
  shuffler: new SeededRandom(0, ''),
};

/** A rule that has been made ready to run. */
export type Step = (draft: Draft, speaker: Speaker) => void;
type Read<Result> = (draft: Draft, speaker: Speaker) => Result;

/** Builds the steps for one MsgType. For an ExecutionReport, `execType` leaves out the rules for its other kinds. */
export function stepsFor(
  rules: readonly Rule[],
  msgType: string,
  names: FieldNames,
  execType?: string,
  layout = builtInDictionary().layout(msgType),
): Step[] {
  const applies = (rule: Rule): boolean => rule.in?.includes(msgType) ?? !rule.notIn?.includes(msgType);
  const builder = new StepBuilder(new Shape([layout]), names);
  return forExecType(rules.filter(applies), execType).map((rule) =>
    (rule.when ?? []).reduceRight((step: Step, condition): Step => {
      const holds = builder.condition(condition);
      return (draft, speaker) => {
        if (holds(draft, speaker)) step(draft, speaker);
      };
    }, builder.action(rule)),
  );
}

/** Settles the conditions on ExecType, up to the first rule that may change it. */
function forExecType(rules: readonly Rule[], execType: string | undefined): Rule[] {
  let known = execType;
  const outcome = (condition: Condition): boolean | undefined => {
    if (known === undefined || condition.of !== Tag.ExecType) return undefined;
    return 'is' in condition
      ? condition.is.includes(known)
      : 'isNot' in condition
        ? !condition.isNot.includes(known)
        : undefined;
  };
  return rules.flatMap((rule) => {
    if (rule.when?.some((condition) => outcome(condition) === false)) return [];
    const when = rule.when?.filter((condition) => outcome(condition) === undefined);
    if ('set' in rule ? rule.set === Tag.ExecType : 'remove' in rule && rule.remove.includes(Tag.ExecType))
      known = undefined;
    return { ...rule, when };
  });
}

class StepBuilder {
  constructor(
    private readonly shape: Shape,
    private readonly names: FieldNames,
  ) {}

  condition(condition: Condition): Read<boolean> {
    const text = this.text(condition.of);
    if ('is' in condition) return (draft, speaker) => condition.is.includes(text(draft, speaker));
    if ('isNot' in condition) return (draft, speaker) => !condition.isNot.includes(text(draft, speaker));
    const value = read(condition.of);
    if ('isPresent' in condition)
      return (draft, speaker) => (value(draft, speaker) !== undefined) === condition.isPresent;
    const least = read(condition.isAtLeast);
    return (draft, speaker) => Number(value(draft, speaker) ?? 0) >= Number(least(draft, speaker) ?? 0);
  }

  action(action: Action): Step {
    if ('set' in action) {
      const source = this.source(action.to);
      return (draft, speaker) => {
        const value = source(draft, speaker);
        if (value !== undefined) draft.set(action.set, value);
      };
    }
    if ('fill' in action) {
      const source = this.source(action.with);
      return (draft, speaker) => {
        if (!draft.has(action.fill)) draft.add(action.fill, source(draft, speaker));
      };
    }
    if ('remove' in action) return removal(action.remove, this.shape);
    if ('split' in action) return this.split(action);
    if ('numbers' in action) return this.numbers(NUMBER_FORMS[action.numbers]);
    if ('shuffle' in action) return shuffling(this.shape);
    return (draft) => {
      draft.msgType = action.becomes;
    };
  }

  private source(source: Source): Read<Value | undefined> {
    if (typeof source === 'string') return () => source;
    const { from, prefix, otherwise } = source;
    if (!source.map && prefix === undefined) {
      const value = read(from);
      return (draft, speaker) => value(draft, speaker) ?? otherwise;
    }
    const text = this.text(from);
    const map = source.map && new Map(Object.entries(source.map));
    return (draft, speaker) => {
      const found = map ? map.get(text(draft, speaker)) : text(draft, speaker);
      if (!found) return otherwise;
      return prefix === undefined ? found : prefix + found;
    };
  }

  /** Reads a term as text, which is empty if the term has no value. */
  private text(term: Term): Read<string> {
    const value = read(term);
    return (draft, speaker) => {
      const found = value(draft, speaker) ?? '';
      return typeof found === 'string' ? found : textOf(found, this.names);
    };
  }

  private split({ split, into }: Extract<Action, { split: number }>): Step {
    return (draft) => {
      for (let index; (index = draft.indexOf(split)) >= 0;) {
        const text = textOf(draft.valueAt(index), this.names);
        const parts = into.map(([tag, start, end]) => [tag, text.slice(start, end)] as const);
        draft.splice(
          index,
          1,
          parts.filter(([, part]) => part !== ''),
        );
      }
    };
  }

  private numbers(form: (whole: string, fraction: string) => string): Step {
    const dictionary = builtInDictionary();
    return (draft) => {
      for (let index = 0; index < draft.length; index++) {
        const tag = draft.tagAt(index);
        if (!DECIMAL_TYPES.includes(dictionary.field(tag)?.type ?? '')) continue;
        // A reject may echo a value that is not a number. That is left as it is.
        const [, sign, whole = '', fraction = ''] = DECIMAL.exec(textOf(draft.valueAt(index), this.names)) ?? [];
        if (sign !== undefined) draft.setAt(index, sign + form(whole, fraction));
      }
    };
  }
}

function read(term: Term): Read<Value | undefined> {
  return typeof term === 'number' ? (draft) => draft.get(term) : (_, speaker) => speaker.fact(term);
}

/** A repeating group goes with its NumInGroup field. */
function removal(tags: readonly number[], shape: Shape): Step {
  return (draft) => {
    for (const tag of tags)
      for (let index; (index = draft.indexOf(tag)) >= 0;) draft.splice(index, shape.endOf(draft, index) - index);
  };
}

const DECIMAL_TYPES = ['QTY', 'PRICE', 'PRICEOFFSET', 'AMT', 'FLOAT'];
const DECIMAL = /^(-?)(\d*)\.?(\d*)$/;

/** Each rewrites the digits before and after the point. None changes the value, or goes over FIX's 15 digits. */
const NUMBER_FORMS: Record<Exclude<NumberForm, 'shortest'>, (whole: string, fraction: string) => string> = {
  padded: (whole, fraction) => `${whole || '0'}.${fraction.padEnd(2, '0')}`,
  trimmed: (whole, fraction) => `${whole || '0'}.${fraction}`.replace(/\.?0*$/, ''),
  zeroFilled: (whole, fraction) => `${whole.padStart(7, '0')}.${fraction.padEnd(4, '0')}`,
};

/** Each repeating group stays intact. The encoder keeps header fields in front. */
function shuffling(shape: Shape): Step {
  return (draft, { shuffler }) => {
    const fields = [...draft];
    const parts: (typeof fields)[] = [];
    for (let start = 0, end; start < fields.length; start = end)
      parts.push(fields.slice(start, (end = shape.endOf(draft, start))));
    const tagOf = (part: typeof fields): number => part[0]?.[0] ?? 0;
    const groups = parts.flatMap((part) => shape.groupAt(tagOf(part)) ?? []);
    // A field that a group may also hold must come before that group, or it would be read as part of the last entry.
    const rankOf = (part: typeof fields): number => (groups.some((group) => group.holds(tagOf(part))) ? 0 : 1);
    draft.clear();
    for (const [tag, value] of shuffler
      .shuffled(parts)
      .sort((a, b) => rankOf(a) - rankOf(b))
      .flat())
      draft.add(tag, value);
  };
}
