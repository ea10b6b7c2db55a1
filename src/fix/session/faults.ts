import { InputError } from '../../common/input-error.js';
import { SeededRandom } from '../../common/random.js';
import type { FieldEdit } from '../codec/field-edit.js';
import { valueOf, type Pair } from '../codec/pairs.js';
import { SESSION_MSG_TYPES, Tag } from '../tags.js';

/** The faults that trigger on a message that the venue sends. */
export const OUTBOUND_FAULTS = [
  'drop',
  'withhold',
  'delay',
  'duplicate',
  'repeat',
  'possResend',
  'garble',
  'fragment',
  'cut',
  'skip',
  'silence',
  'edit',
] as const;
/** The faults that the session layer triggers on a message that the client sends. The application may have more. */
export const INBOUND_FAULTS = ['ignore', 'stall', 'demandResend', 'refuseLogon', 'logonTooLow'] as const;

export type SessionFaultKind = (typeof OUTBOUND_FAULTS)[number] | (typeof INBOUND_FAULTS)[number];

/** A failure that a tester injects on purpose, such as a dropped message or a cut connection. */
export interface Fault {
  readonly kind: string;
  /** The fields that a message must have to match. Unless MsgType is given, only application messages match. */
  readonly match: readonly Pair[];
  /** How many matching messages pass unaffected before the fault first triggers. */
  readonly after: number;
  /** How many times the fault triggers. */
  readonly count: number;
  readonly probability: number;
  readonly ms?: number;
  readonly numbers?: number;
  readonly edit?: FieldEdit;
  /** The Text(58) of a refusal. */
  readonly text?: string;
}

export const MAX_FAULTS = 1000;
/** The limit on one session's faults together, measured as JSON. */
const MAX_TOTAL_SIZE = 1_048_576;

interface Armed<Kind> {
  readonly fault: Kind;
  readonly size: number;
  after: number;
  count: number;
}

/** The faults that are armed for one session. The same seed and messages always trigger the same faults. */
export class Faults<Kind extends Fault> {
  private armed: Armed<Kind>[] = [];
  readonly random: SeededRandom;
  /** Hears of each fault that triggers, before it acts. */
  onTrigger: ((fault: Fault) => void) | undefined;

  constructor(seed: number, compId: string) {
    this.random = new SeededRandom(seed, compId);
  }

  get isArmed(): boolean {
    return this.armed.length > 0;
  }

  get waiting(): Kind[] {
    return this.armed.map(({ fault, after, count }) => ({ ...fault, after, count }));
  }

  /** Throws an InputError if the session has no room for the fault. */
  arm(fault: Kind): void {
    const size = JSON.stringify(fault).length;
    if (this.armed.length >= MAX_FAULTS || this.armed.reduce((sum, each) => sum + each.size, size) > MAX_TOTAL_SIZE)
      throw new InputError(`A session can have ${MAX_FAULTS} faults waiting, of 1 MiB in all. Clear its faults first.`);
    this.armed.push({ fault, size, after: fault.after, count: fault.count });
  }

  clear(): void {
    this.armed = [];
  }

  /**
   * Returns the first armed fault of these kinds that the message triggers, and decrements that fault's count. For a
   * message in an exchange's FIX, each field of a match may be in the venue's terms or as it is `onWire`.
   */
  trigger(kinds: readonly Kind['kind'][], message: readonly Pair[], onWire: readonly Pair[] = []): Kind | undefined {
    const isApplication = !SESSION_MSG_TYPES.includes(valueOf(message, Tag.MsgType) ?? '');
    const isIn = ([tag, value]: Pair): boolean => valueOf(message, tag) === value || valueOf(onWire, tag) === value;
    for (const each of this.armed) {
      const { kind, match, probability } = each.fault;
      const inScope =
        isApplication || kind === 'refuseLogon' || kind === 'logonTooLow' || valueOf(match, Tag.MsgType) !== undefined;
      if (!kinds.includes(kind) || !inScope || !match.every(isIn)) continue;
      if (each.after-- > 0 || (probability < 1 && this.random.next() >= probability)) continue;
      if (--each.count === 0) this.armed = this.armed.filter((other) => other !== each);
      this.onTrigger?.(each.fault);
      return each.fault;
    }
    return undefined;
  }
}
