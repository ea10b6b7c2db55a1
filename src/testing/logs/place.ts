/** Where something stands in a log. */
export interface Place {
  /** A text has lines, and a capture has packets. */
  readonly unit: 'line' | 'packet';
  readonly at: number;
  /** A message's number in the whole log, from 1. */
  readonly message?: number;
  /** Whether other messages stand in the same line or packet. It is settled once the next message has been read. */
  isShared?: boolean;
}

/** Numbers the messages of one log. */
export class Places {
  /** For a capture: the packet that is being read. */
  packet: number | undefined;
  private last: Place | undefined;

  of(line: number): Place {
    return this.packet === undefined ? { unit: 'line', at: line } : { unit: 'packet', at: this.packet };
  }

  ofNextMessage(line: number): Place {
    const { last } = this;
    const { unit, at } = this.of(line);
    const isShared = last?.at === at;
    if (isShared) last.isShared = true;
    return (this.last = { unit, at, message: (last?.message ?? 0) + 1, isShared });
  }
}

/** `7` for a line that holds one message, otherwise `1 (message 7)` or `packet 12 (message 7)`. */
export function describePlace({ unit, at, message, isShared }: Place): string {
  if (unit === 'line' && !isShared) return String(at);
  return `${unit === 'packet' ? 'packet ' : ''}${at}${message === undefined ? '' : ` (message ${message})`}`;
}
