import { NumberedId, type Value } from '../fix/dialect/draft.js';
import type { ExecType } from './codes.js';

/** Under the style `ids: long`, this starts each ID. An OMS that keeps only 32 characters then sees them all as one. */
const LONG_PREFIX = 'FIXVENUE-0000-0000-0000-0000-000-';
const REVISION = /R(\d+)$/;

// Some exchanges' IDs are numbers that fit in 64 bits. Ours have 19 digits: four for the run, one for the kind of ID, four
// for a revision or a leg, and ten for the venue's own number.
const NUMERIC = /(?<!\d)(\d{4})(\d)\d{4}(\d{10})$/;
const NUMERIC_KINDS = ' OFET';
const NUMERIC_BASE = 1e9;

export type WireId = string | NumberedId;

/** Gives `id` the long form if `orderId`, the OrderID of its order, has the long form. */
export function inFormOf<Id extends WireId>(orderId: string | undefined, id: Id): Id | string {
  return orderId?.startsWith(LONG_PREFIX) ? longId(id) : id;
}

export function longId(id: WireId): string {
  return LONG_PREFIX + id.toString();
}

/** The OrderID after one more replace: O7 becomes O7R1, and then O7R2. */
export function nextRevision(orderId: string): string {
  return `${orderId.replace(REVISION, '')}R${Number(REVISION.exec(orderId)?.[1] ?? 0) + 1}`;
}

/** Formats and parses the OrderIDs, ExecIDs and trade IDs that clients see. The prefix distinguishes venue runs. */
export class WireIds {
  private readonly prefixes: Readonly<Record<'order' | 'fill' | 'report', string>>;
  private readonly run: string;
  private readonly numericPrefixes: ReadonlyMap<string, string>;

  constructor(
    readonly prefix: string,
    /** The number of IDs that nextReport() has issued. */
    public reports = 0,
  ) {
    this.prefixes = { order: `${prefix}O`, fill: `${prefix}F`, report: `${prefix}E` };
    this.run = String(1000 + ((parseInt(prefix, 36) || 0) % 8000));
    this.numericPrefixes = new Map(['O', 'F', 'E'].map((letter) => [prefix + letter, this.numericPrefix(letter, 0)]));
  }

  /** The form of an ID that a report holds. */
  numbered(kind: 'order' | 'fill', id: number): NumberedId {
    return new NumberedId(kind === 'order' ? this.prefixes.order : this.prefixes.fill, id);
  }

  order(orderId: number): string {
    return this.numbered('order', orderId).toString();
  }

  trade(tradeId: number): string {
    return `${this.prefix}T${tradeId}`;
  }

  /** The numeric form of an OrderID or an ExecID. Undefined for a placeholder, such as NONE. */
  numeric(id: Value | undefined): NumberedId | undefined {
    if (id instanceof NumberedId)
      return new NumberedId(this.numericPrefixes.get(id.prefix) ?? '', NUMERIC_BASE + id.number);
    const [, letter, number, part = 0] = /([OFE])(\d+)(?:[R.](\d+))?$/.exec(typeof id === 'string' ? id : '') ?? [];
    return letter === undefined
      ? undefined
      : new NumberedId(this.numericPrefix(letter, Number(part)), NUMERIC_BASE + Number(number));
  }

  numericTrade(tradeId: number, part: number): NumberedId {
    return new NumberedId(this.numericPrefix('T', part), NUMERIC_BASE + tradeId);
  }

  /** Accepts every OrderID that an order has had. */
  parseOrder(text: string): number | undefined {
    return this.parse('O', text.replace(REVISION, ''));
  }

  parseTrade(text: string): number | undefined {
    return this.parse('T', text);
  }

  /** Parses a fill's ExecID. The ExecID of a leg report gives the fill ID of the whole multileg order. */
  parseFill(text: string): number | undefined {
    return this.parse('F', text.replace(/\.\d+$/, ''));
  }

  /** Formats a fill's ExecID. It is derived from the engine's fill ID, so that a later bust can refer to it. */
  fill(fillId: number, legReport?: number): string {
    return this.numbered('fill', fillId).toString() + (legReport === undefined ? '' : `.${legReport}`);
  }

  /** Returns the ExecID for a report that is not a fill. FIX 4.4 gives every status report the ExecID 0. */
  execIdFor(execType: ExecType, orderId?: string): WireId {
    return execType === 'orderStatus' ? '0' : inFormOf(orderId, this.nextReport());
  }

  nextReport(): NumberedId {
    return new NumberedId(this.prefixes.report, ++this.reports);
  }

  private numericPrefix(letter: string, part: number): string {
    return this.run + String(NUMERIC_KINDS.indexOf(letter) * 10_000 + (part % 10_000));
  }

  private parse(letter: string, id: string): number | undefined {
    const [, run, kind, number] = NUMERIC.exec(id) ?? [];
    if (run === this.run) return NUMERIC_KINDS[Number(kind)] === letter ? Number(number) - NUMERIC_BASE : undefined;
    const text = id.startsWith(LONG_PREFIX) ? id.slice(LONG_PREFIX.length) : id;
    const digits = text.startsWith(this.prefix + letter) ? text.slice(this.prefix.length + 1) : '';
    return /^\d+$/.test(digits) ? Number(digits) : undefined;
  }
}
