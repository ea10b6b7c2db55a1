import type { HeaderStyle } from '../codec/envelope.js';
import { builtInDictionary, dictionaryWith } from '../dictionary/built-in.js';
import type { Dictionary } from '../dictionary/dictionary.js';
import type { FieldNames } from '../dictionary/wording.js';
import { Tag, MsgType } from '../tags.js';
import type { Draft } from './draft.js';
import { Form } from './form.js';
import { impliedRules } from './implied-fields.js';
import type { Rule } from './rule.js';
import { USUAL_SESSION_RULES, type SessionRules } from './session-rules.js';
import { Shape } from './shape.js';
import { stepsFor, type Step } from './steps.js';
import type { FixVersion } from './version.js';
import { FIX44 } from './versions.js';

/** How a firm's or an exchange's own messages and tag numbers differ from those of its FIX version. */
export interface FirmVariant {
  /** Maps the firm's tag numbers to the venue's, one to one. */
  readonly ours: ReadonlyMap<number, number>;
  /** What the firm may send. It has the venue's tag numbers. */
  readonly inbound?: Dictionary;
  /** What the firm can read. Unlike `inbound`, it omits the custom fields that the firm does not use. */
  readonly outbound?: Dictionary;
  readonly sessionRules?: SessionRules;
  /** For an exchange: makes the step that writes its own message in the place of the venue's message of this type. */
  readonly rewriter?: (msgType: string, dialect: Dialect) => Step;
  /** For an exchange: returns the dictionary of the messages that `rewriter` writes. */
  readonly rewritten?: () => Dictionary;
}

/** How a style wants every message written. */
export interface Formats {
  readonly rules: readonly Rule[];
  /** The number of decimals in a timestamp. */
  readonly decimals: number;
  /** Whether a message that is sent for the first time says PossDupFlag=N. */
  readonly statesPossDup: boolean;
}

export const USUAL_FORMATS: Formats = { rules: [], decimals: 3, statesPossDup: false };
const NO_VARIANT: FirmVariant = { ours: new Map() };

/**
 * All that makes one session's FIX differ from the venue's own terms: its version, its firm's variant and its formats.
 * What follows from them for a type of message is worked out when that type is first sent.
 */
export class Dialect implements FieldNames {
  /** The dictionary against which the session's messages are checked. It has the venue's tag numbers. */
  readonly dictionary: Dictionary;
  readonly sessionRules: SessionRules;
  readonly decimals: number;
  readonly headerStyle: HeaderStyle | undefined;
  readonly isShuffled: boolean;
  /** Whether a format moves or removes fields, so that an exchange's message must keep its fields apart. */
  readonly rearranges: boolean;
  /** Whether the session's fields are the venue's own, so that another dialect could still be made of its messages. */
  readonly isVenuesOwn: boolean;
  private readonly theirs: ReadonlyMap<number, number>;
  private readonly outbound: Dictionary | undefined;
  /** The result of the last withFormats(). */
  private sibling: Dialect | undefined;
  private readonly steps = new Map<string, readonly Step[]>();
  /** The steps for an ExecutionReport, by its ExecType. */
  private readonly reportSteps = new Map<string, readonly Step[]>();
  private readonly forms = new Map<string, Form>();

  constructor(
    readonly version: FixVersion = FIX44,
    readonly firm: FirmVariant = NO_VARIANT,
    private readonly formats: Formats = USUAL_FORMATS,
  ) {
    const { rules, decimals, statesPossDup } = formats;
    this.dictionary = firm.inbound ?? builtInDictionary(version.name);
    this.outbound = firm.outbound ?? (version.dropsUndefinedFields && !firm.rewriter ? this.dictionary : undefined);
    this.sessionRules = firm.sessionRules ?? USUAL_SESSION_RULES;
    this.theirs = new Map([...firm.ours].map(([their, our]) => [our, their]));
    this.decimals = decimals;
    this.isShuffled = rules.some((rule) => 'shuffle' in rule);
    this.rearranges = rules.some(isRearrangement);
    this.headerStyle = formats === USUAL_FORMATS ? undefined : { decimals, statesPossDup };
    this.isVenuesOwn = !this.outbound && !this.isFirms;
  }

  /** Whether the session has a dictionary or tag numbers of its own. */
  get isFirms(): boolean {
    return this.firm.inbound !== undefined || this.firm.ours.size > 0;
  }

  withFormats(formats: Formats): Dialect {
    if (formats === this.formats) return this;
    if (this.sibling?.formats !== formats) this.sibling = new Dialect(this.version, this.firm, formats);
    return this.sibling;
  }

  /** The number that the firm uses for one of the venue's tags. */
  theirTag(tag: number): number {
    return this.theirs.get(tag) ?? tag;
  }

  standIn(tag: number): number {
    return this.dictionary.field(tag) ? tag : (this.version.standIns?.[tag] ?? tag);
  }

  label(own: number): string {
    const tag = this.standIn(own);
    const field = this.dictionary.field(tag) ?? dictionaryWith(tag).field(tag);
    return field ? `${field.name}(${this.theirTag(tag)})` : `tag ${this.theirTag(tag)}`;
  }

  /** The steps that adapt a draft. The formats come first, because they speak of FIX 4.4's fields. */
  stepsFor(draft: Draft): readonly Step[] {
    const { msgType } = draft;
    const execType = msgType === MsgType.ExecutionReport ? draft.get(Tag.ExecType) : undefined;
    const kind = typeof execType === 'string' ? execType : undefined;
    const table = kind === undefined ? this.steps : this.reportSteps;
    let steps = table.get(kind ?? msgType);
    if (!steps) table.set(kind ?? msgType, (steps = this.makeSteps(msgType, kind)));
    return steps;
  }

  private makeSteps(msgType: string, execType: string | undefined): Step[] {
    const { formats, version, firm } = this;
    const rules = [...formats.rules, ...version.rules, ...(firm.outbound ? impliedRules(firm.outbound) : [])];
    if (!firm.rewriter) return stepsFor(rules, msgType, this, execType);
    // An exchange's message is made from all the venue's fields and has an order of its own, so it is rearranged last.
    const late = formats.rules.filter(isRearrangement);
    const early = rules.filter((rule) => !late.includes(rule));
    const steps = [...stepsFor(early, msgType, this, execType), firm.rewriter(msgType, this)];
    return late.length > 0 ? [...steps, this.rearranging(late)] : steps;
  }

  /** Applies rules to an exchange's own message. Its groups stay whole, and it keeps the fields that it requires. */
  private rearranging(rules: readonly Rule[]): Step {
    const byType = new Map<string, Step[]>();
    return (draft, speaker) => {
      const { msgType } = draft;
      let steps = byType.get(msgType);
      if (!steps) {
        const layout = this.firm.rewritten?.().layout(msgType);
        const isOptional = (tag: number): boolean => layout?.slots.get(tag)?.isRequired !== true;
        const fitted = rules.map((rule) =>
          'remove' in rule ? { ...rule, remove: rule.remove.filter(isOptional) } : rule,
        );
        byType.set(msgType, (steps = stepsFor(fitted, msgType, this, undefined, layout)));
      }
      for (const step of steps) step(draft, speaker);
    };
  }

  /** If the dictionary lacks the MsgType, no change can make the message valid. The client may still understand it. */
  formOf(msgType: string): Form {
    let form = this.forms.get(msgType);
    if (!form) {
      const layout = this.outbound?.layout(msgType);
      const shape = new Shape([builtInDictionary().layout(msgType), layout]);
      this.forms.set(msgType, (form = new Form(layout, shape, (tag) => this.theirTag(tag))));
    }
    return form;
  }
}

function isRearrangement(rule: Rule): boolean {
  return 'shuffle' in rule || 'remove' in rule;
}

const plain = new Map<FixVersion, Dialect>();

/** The dialect of a session that uses a version as it is. All such sessions share it. */
export function plainDialect(version: FixVersion = FIX44): Dialect {
  let dialect = plain.get(version);
  if (!dialect) plain.set(version, (dialect = new Dialect(version)));
  return dialect;
}
