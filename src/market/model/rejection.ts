export type RejectCode =
  | 'UNKNOWN_SYMBOL'
  | 'UNKNOWN_ORDER'
  | 'UNKNOWN_QUOTE'
  | 'UNKNOWN_AUCTION'
  | 'DUPLICATE'
  | 'MISSING_FIELD'
  | 'INVALID_INSTRUMENT'
  | 'INVALID_QTY'
  | 'INVALID_PRICE'
  | 'INVALID_LEGS'
  | 'INVALID_RATIO'
  | 'INVALID_EXPIRY'
  | 'UNSUPPORTED'
  | 'NOT_AUTHORIZED'
  | 'MISMATCH'
  | 'TOO_LATE'
  | 'PENDING'
  | 'FIRM_RESPONSE'
  | 'CLOSED'
  | 'HALTED'
  | 'NO_LEG_PRICES'
  | 'NO_CHANGE'
  | 'ON_DEMAND'
  | 'VENUE_LIMIT'
  | 'LIMIT'
  | 'THROTTLED'
  | 'KILL_SWITCH'
  | 'AIQ'
  | 'MMTP'
  | 'NO_QUOTE'
  | 'CROSSED_MARKET'
  | 'EXCHANGE_RULE';

/** The part of a request that is at fault, so that the gateway can name its tag. */
export type Subject =
  | 'instrument'
  | 'legs'
  | 'ratio'
  | 'side'
  | 'type'
  | 'qty'
  | 'price'
  | 'stopPrice'
  | 'timeInForce'
  | 'expireAt'
  | 'minQty'
  | 'maxFloor'
  | 'postOnly'
  | 'pegOffset'
  | 'mmtp'
  | 'auctionId';

/** One reason to refuse a request. It is a row of the market's table or of the gateway's. */
export interface RejectionKind {
  readonly id: string;
  readonly code: RejectCode;
  /** The field at fault, unless each rejection of this kind names its own. The gateway's fields are numbers. */
  readonly subject: Subject | number | undefined;
  /** The sentence, without the field that starts it. */
  readonly sentence: string;
  readonly formats: Formats;
}

/** A request that the venue will not carry out. It is thrown before anything changes. */
export class Rejection extends Error {
  readonly id: string;
  readonly code: RejectCode;
  readonly subject: Subject | number | undefined;
  /** The side of a quote that is at fault. */
  side?: 'buy' | 'sell';

  constructor(
    private readonly kind: RejectionKind,
    readonly params: Readonly<Record<string, unknown>>,
  ) {
    // A rejection is ordinary flow, and a stack trace would be most of its cost.
    const { stackTraceLimit } = Error;
    Error.stackTraceLimit = 0;
    super();
    Error.stackTraceLimit = stackTraceLimit;
    this.id = kind.id;
    this.code = kind.code;
    this.subject = kind.subject ?? (params.field as Rejection['subject']);
  }

  override get message(): string {
    return this.words((field) => field);
  }

  /** Like that of any Error, the message can be replaced. */
  override set message(value: string) {
    Object.defineProperty(this, 'message', { value, writable: true });
  }

  onSide(side: 'buy' | 'sell'): this {
    this.side = side;
    return this;
  }

  /** Makes the sentence. If there is a subject, the result continues a sentence that starts with that field's name. */
  words(label: (field: string) => string): string {
    const { sentence, formats } = this.kind;
    return sentence.replace(/<(\w+)>|\{(\w+)\}/g, (_, field: string | undefined, name: string) =>
      field === undefined ? (formats[name] ?? String)(this.params[name] as never) : label(field),
    );
  }
}

/** How to write the parameters that are not plain text or numbers. A format also gives its parameter's type. */
type Formats = Readonly<Record<string, (value: never) => string>>;
type Table = Partial<Record<RejectCode, Readonly<Record<string, string>>>>;
type IdsIn<T> = { [Code in keyof T]: keyof T[Code] & string }[keyof T];
type SentenceIn<T, Id> = { [Code in keyof T]: Id extends keyof T[Code] ? T[Code][Id] : never }[keyof T];
type NamesIn<S> = S extends `${string}{${infer Name}}${infer Rest}` ? Name | NamesIn<Rest> : never;
type ParamsIn<S, F extends Formats, Field> = {
  [Name in NamesIn<S>]: Name extends keyof F ? Parameters<F[Name]>[0] : string | number;
} & (S extends `<field>${string}` ? { field: Field } : unknown);
type Arguments<Params> = object extends Params ? [] : [params: Params];
export type MakeRejection<T, F extends Formats, Field> = <Id extends IdsIn<T>>(
  id: Id,
  ...params: Arguments<ParamsIn<SentenceIn<T, Id>, F, Field>>
) => Rejection;

/**
 * Reads a table that holds a sentence for each identifier, under its reject code. In a sentence, `{name}` is a
 * parameter and `<name>` is a field. A sentence that starts with a field blames it, and `<field>` blames the one in the
 * parameter `field`. Returns the table's rows, and a function that makes a Rejection from one.
 */
export function readTable<const T extends Table, F extends Formats, Field extends Subject | number>(
  table: T,
  formats: F,
  fieldNamed: (name: string) => Field,
): { kinds: Readonly<Record<IdsIn<T>, RejectionKind>>; make: MakeRejection<T, F, Field> } {
  const kinds = {} as Record<IdsIn<T>, RejectionKind>;
  for (const [code, sentences] of Object.entries(table) as [RejectCode, Record<string, string>][])
    for (const [id, whole] of Object.entries(sentences)) {
      const [start = '', name = 'field'] = /^<(\w+)> /.exec(whole) ?? [];
      const subject = name === 'field' ? undefined : fieldNamed(name);
      kinds[id as IdsIn<T>] = { id, code, subject, sentence: whole.slice(start.length), formats };
    }
  return { kinds, make: (id, ...[params]) => new Rejection(kinds[id], params ?? {}) };
}

/** Runs `action`, and returns the Rejection that it throws, if any. */
export function rejectionOf(action: () => void): Rejection | undefined {
  try {
    action();
    return undefined;
  } catch (error) {
    if (error instanceof Rejection) return error;
    throw error;
  }
}
