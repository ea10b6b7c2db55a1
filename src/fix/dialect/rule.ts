// The language in which a dialect says how its messages differ from the venue's own. A rule is plain data.

/** Something that a session knows, and that is no field of the message. */
export type Fact = 'applVerId' | 'now' | 'tradeDate' | 'lastSeqNumProcessed';

/** The first field of the message with this tag, or a fact. */
export type Term = number | Fact;

export type Condition = { readonly of: Term } & (
  | { readonly is: readonly string[] }
  /** This also holds if the term has no value. */
  | { readonly isNot: readonly string[] }
  | { readonly isPresent: boolean }
  | { readonly isAtLeast: Term }
);

/** A constant, or a value that is taken from a term. If the source gives no value, its rule does nothing. */
export type Source =
  | string
  | {
      readonly from: Term;
      /** If this is given, a value that it does not list counts as no value. */
      readonly map?: Readonly<Partial<Record<string, string>>>;
      readonly prefix?: string;
      readonly otherwise?: string;
    };

/** `shortest` writes a number as the venue has it. */
export type NumberForm = 'shortest' | 'padded' | 'trimmed' | 'zeroFilled';

export type Action =
  /** Gives a field a value, and adds the field if the message lacks it. */
  | { readonly set: number; readonly to: Source }
  /** Adds a field, unless the message has it. */
  | { readonly fill: number; readonly with: Source }
  | { readonly remove: readonly number[] }
  /** Replaces each field with this tag by fields that each hold a range of its characters. */
  | { readonly split: number; readonly into: readonly (readonly [tag: number, start: number, end?: number])[] }
  /** Changes the MsgType. Later rules are still chosen by the MsgType that the venue gave. */
  | { readonly becomes: string }
  /** Rewrites each quantity, price and amount. */
  | { readonly numbers: Exclude<NumberForm, 'shortest'> }
  /** Puts the fields in a random order, as far as FIX allows. */
  | { readonly shuffle: true };

export type Rule = Action & {
  /** The MsgTypes that the rule applies to. Without this, it applies to all but those in `notIn`. */
  readonly in?: readonly string[];
  readonly notIn?: readonly string[];
  /** The rule applies only if all of these hold. */
  readonly when?: readonly Condition[];
};

/** Limits rules to some MsgTypes. */
export function inMessages(msgTypes: readonly string[], rules: readonly Rule[]): Rule[] {
  return rules.map((rule) => ({ in: msgTypes, ...rule }));
}

/** Gives rules further conditions. */
export function onlyWhen(conditions: readonly Condition[], rules: readonly Rule[]): Rule[] {
  return rules.map((rule) => ({ ...rule, when: [...conditions, ...(rule.when ?? [])] }));
}
