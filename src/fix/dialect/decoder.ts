import type { Message } from '../codec/message.js';
import { MessageParser } from '../codec/parser.js';
import { validate, type UnknownTags } from '../dictionary/validator.js';
import type { Violation } from '../dictionary/violation.js';
import type { Dialect } from './dialect.js';

/** Turns one session's bytes into messages with the venue's tag numbers. */
export class Decoder {
  constructor(
    readonly dialect: Dialect,
    private readonly unknownTags: UnknownTags = 'reject',
  ) {}

  /** Parses one framed message. If the message is garbled, returns the reason. A connection gives its own `parser`. */
  parse(bytes: Buffer, start = 0, end = bytes.length, parser = new MessageParser(0, 0)): Message | string {
    const { dictionary, firm } = this.dialect;
    return parser.parse(dictionary, bytes, start, end, firm.ours);
  }

  /** Checks a message against the session's dictionary, and finds its repeating groups. Returns the first violation. */
  validate(message: Message): Violation | undefined {
    return validate(this.dialect.dictionary, message, this.unknownTags, this.dialect);
  }
}
