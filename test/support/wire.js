// FIX as text with | for SOH. It shares no code with the product.

export const timestamp = (ms = Date.now()) =>
  new Date(ms).toISOString().replace(/^(\d+)-(\d+)-(\d+)T(.*)Z$/, '$1$2$3-$4');

export const bytesOf = (text) => Buffer.from(text.replaceAll('|', '\x01'), 'latin1');

/** Adds BeginString, BodyLength and CheckSum to fields that start with 35. */
export function frame(fields, beginString = 'FIX.4.4', lengthDigits = 0) {
  const front = `8=${beginString}|9=${String(fields.length + 1).padStart(lengthDigits, '0')}|${fields}|`;
  const sum = bytesOf(front).reduce((total, byte) => total + byte, 0);
  return `${front}10=${String(sum % 256).padStart(3, '0')}|`;
}

export const pairsOf = (text) =>
  text
    .split('|')
    .filter(Boolean)
    .map((field) => [field.slice(0, field.indexOf('=')), field.slice(field.indexOf('=') + 1)]);

/** By tag, the first of each. */
export const fieldsOf = (text) => Object.fromEntries(pairsOf(text).reverse());

/** Splits off the whole messages, checking each one's length and checksum. Returns them and what is left. */
export function split(stream, beginString = 'FIX.4.4') {
  const messages = [];
  for (let head; (head = /^8=[^|]+\|9=(\d+)\|/.exec(stream));) {
    const end = head[0].length + Number(head[1]) + 7;
    if (stream.length < end) break;
    const message = stream.slice(0, end);
    if (frame(message.slice(head[0].length, -8), beginString) !== message) throw new Error(`Badly framed: ${message}`);
    messages.push(message);
    stream = stream.slice(end);
  }
  return { messages, rest: stream };
}

/** A message without the fields that every message has. */
export const bodyOf = (message) => message.replace(/(^|(?<=\|))(8|9|10|34|49|52|56)=[^|]*\|/g, '').slice(0, -1);

/**
 * `actual`, cut down to what `expected` mentions, so that the two are equal when it matches. `58=AIQ*` is a prefix, `41=`
 * an absent field, and a tag given twice means its first and second occurrence.
 */
export function project(actual, expected) {
  if (expected === undefined) return bodyOf(actual);
  const pairs = pairsOf(actual);
  const shown = pairsOf(expected).map(([tag, wanted]) => {
    const index = pairs.findIndex(([each]) => each === tag);
    const value = index < 0 ? '' : pairs.splice(index, 1)[0][1];
    return `${tag}=${wanted.endsWith('*') && value.startsWith(wanted.slice(0, -1)) ? wanted : value}`;
  });
  return shown.join('|') === expected ? expected : bodyOf(actual);
}
