import type { ReadonlyFields } from '../fix/codec/field-list.js';
import type { Message } from '../fix/codec/message.js';
import type { OrderState } from '../market/model/order.js';
import type { Rejection } from '../market/model/rejection.js';

const FLAG = ['Y', 'N'];

/** The venue's terms that FIX 4.4 has no field for, with their values. Only an exchange file can give them. */
export const EXTRA_TERMS = {
  MPID: undefined,
  AIQIdentifier: undefined,
  AIQSubID: undefined,
  WaitsForOpen: FLAG,
  AuctionResponse: FLAG,
  ComplexOnly: FLAG,
  RemarkKeepsPriority: FLAG,
  NeedsPegPrice: FLAG,
  EndsWithSeries: FLAG,
  BustIsFinal: FLAG,
  MassCancelScope: ['session', 'mpid', 'none'],
  BlockMPID: FLAG,
};

export type ExtraTerms = Partial<Record<keyof typeof EXTRA_TERMS, string>>;

/** An order, with the fields that it had in its exchange's own FIX. */
export interface OrderAsSent {
  readonly state: OrderState;
  readonly asSent: ReadonlyFields | undefined;
}

/** What a request in an exchange's FIX says, besides the fields that it has been given in the venue's terms. */
export interface Translation {
  readonly original: Message;
  /** The exchange's fields that describe the order, with their defaults. Reports echo these. */
  readonly asSent: ReadonlyFields;
  readonly terms: Readonly<ExtraTerms>;
  /** Why the request must be rejected, if it must. */
  readonly refusal: Rejection | undefined;
  /** Why the connection must be closed, if it must. */
  readonly disconnect: string | undefined;
  /** The exchange's tag for the field that one of the venue's fields was made from. */
  sourceOf(tag: number): number;
  /** Whether a mass cancel leaves an order alone. */
  spares(order: OrderAsSent): boolean;
}

/** Undefined for a request that did not come in an exchange's FIX. */
export function translationOf(message: Message): Translation | undefined {
  return message.annex as Translation | undefined;
}

/** Throws the Rejection that a request's exchange has for it, if there is one. */
export function checkTranslation(message: Message): void {
  const refusal = translationOf(message)?.refusal;
  if (refusal) throw refusal;
}
