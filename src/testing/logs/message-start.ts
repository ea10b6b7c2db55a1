import type { Punctuation } from './printed-message.js';

/** Some JSON, URL and XML writers escape the equals sign too. */
const EQUALS = String.raw`=|\\{1,4}u003[dD]|%3[dD]|&#61;|&#x3[dD];`;
const VERSION = String.raw`FIX(?:T?\.\d\.\d(?:\.?SP\d)?|[\w.]{0,16})`;
/** These are trusted as delimiters where the message has no BodyLength to confirm one. */
const USUAL_DELIMITER = String.raw`\x01|\^A| \| |\||[<[{]SOH[>\]}]|\\{1,2}(?:x01|001|u0001)|&#x?0?1;|%01|\xe2\x90\x81|\xe2\x98\xba`;

/** Finds each place where a message may start. A message that has been cut down may start at MsgType. */
export const POSSIBLE_START = new RegExp(
  String.raw`8(?:${EQUALS})FIX|(?<!\d)35=\w{1,2}(?:${USUAL_DELIMITER})\d{1,9}=`,
  'g',
);
/** The same for the bytes of a connection. */
export const WIRE_START = new RegExp(String.raw`8=${VERSION}\x01`, 'g');
/** No start is longer than this, so a scanner that holds back this much text misses none. */
export const LONGEST_START = 160;

const BEGIN_STRING = String.raw`8(?<equals>${EQUALS})${VERSION}`;
/** The delimiter is whatever stands between BeginString and BodyLength, if it also follows BodyLength. */
const FULL_START = new RegExp(
  String.raw`${BEGIN_STRING}(?<delimiter>[^=]{1,24}?)9\k<equals>(?<length>\d{1,12})\k<delimiter>`,
  'y',
);
const PARTIAL_STARTS = [
  String.raw`${BEGIN_STRING}(?<delimiter>[^=]{1,24}?)(?=35\k<equals>\w{1,2}\k<delimiter>)`,
  String.raw`${BEGIN_STRING}(?<delimiter>${USUAL_DELIMITER})`,
  String.raw`35=\w{1,2}(?<delimiter>${USUAL_DELIMITER})`,
].map((pattern) => new RegExp(String.raw`(?<!\d)${pattern}`, 'y'));
/** After a digit, `8=FIX` is the end of another tag, as in `58=FIX error`, unless a version and BodyLength follow. */
const BEGIN_STRING_TAG = /(?<!\d)8|8=FIXT?\.\d\.\d9=/y;

export interface Start extends Punctuation {
  readonly at: number;
  /** Where the text after the start begins. */
  readonly body: number;
  /** NaN when the start has no BodyLength. */
  readonly bodyLength: number;
}

/** A start with BeginString and BodyLength. */
export function fullStartAt(text: string, at: number): Start | undefined {
  return matchStart(FULL_START, text, at);
}

/** A start that lacks BeginString or BodyLength. */
export function partialStartAt(text: string, at: number): Start | undefined {
  return PARTIAL_STARTS.map((pattern) => matchStart(pattern, text, at)).find(Boolean);
}

export function isBeginStringAt(text: string, at: number): boolean {
  BEGIN_STRING_TAG.lastIndex = at;
  return BEGIN_STRING_TAG.test(text);
}

function matchStart(pattern: RegExp, text: string, at: number): Start | undefined {
  pattern.lastIndex = at;
  const { delimiter, equals = '=', length } = pattern.exec(text)?.groups ?? {};
  // Where the delimiters have been stripped, the last digit of the version can look like one.
  if (delimiter === undefined || /^\.?\d+$/.test(delimiter)) return undefined;
  return { at, body: pattern.lastIndex, bodyLength: Number(length), delimiter, equals };
}
