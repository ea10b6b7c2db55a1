import { randomUUID } from 'node:crypto';
import { viewOf } from '../fix/codec/bytes.js';
import { copySpan, type Span } from '../fix/codec/span.js';
import type { Tap } from '../fix/session/link.js';

export interface RecentMessage {
  /** Counts from 1, in the order in which messages were sent or received. */
  readonly id: number;
  /** Wall-clock time, in epoch milliseconds. */
  readonly at: number;
  readonly compId: string;
  readonly isFromClient: boolean;
  /** Valid only until the venue's next turn, because the buffer is reused. */
  readonly bytes: Buffer;
}

export interface Wanted {
  readonly compId?: string;
  /** A message matches if it contains at least one text from each list. */
  readonly texts: readonly (readonly string[])[];
}

interface Counts {
  readonly compId: string;
  fromClient: number;
  toClient: number;
}

interface Slab {
  readonly bytes: Buffer;
  readonly view: DataView;
  readonly firstId: number;
  /** The offset of each record, followed by the end of the last record. */
  readonly bounds: number[];
}

const SLAB_BYTES = 1_048_576;
const KEPT_SLABS = 32;
/** A record starts with its time (8 bytes), its session's number (4), and whether the client sent it (1). */
const HEADER_BYTES = 13;

/**
 * Keeps the most recent messages of all sessions in a ring of large buffers (slabs). Messages are only copied in, and
 * are parsed when someone asks for them.
 */
export class RecentMessages {
  readonly sessions: Counts[] = [];
  /** The wall-clock time of the current turn. */
  now = 0;
  lastId = 0;
  /** Identifies this run, so that a reader can tell when message IDs have started again. */
  readonly run = randomUUID();
  /** Each session's position in `sessions`, by CompID. */
  private readonly numbers = new Map<string, number>();
  private readonly slabs: Slab[] = [];
  private slab: Slab | undefined;
  private used = 0;

  get firstId(): number {
    return this.slabs[0]?.firstId ?? this.lastId + 1;
  }

  tapFor(compId: string): Tap {
    const { sessions } = this;
    const session = this.numbers.get(compId) ?? sessions.length;
    const counts = (sessions[session] ??= { compId, fromClient: 0, toClient: 0 });
    this.numbers.set(compId, session);
    return (message, isFromClient) => {
      if (isFromClient) counts.fromClient++;
      else counts.toClient++;
      this.keep(session, message, isFromClient);
    };
  }

  /** Forgets all messages. IDs continue from where they were. */
  clear(): void {
    this.slabs.length = 0;
    this.slab = undefined;
  }

  get(id: number): RecentMessage | undefined {
    const slab = this.slabs.findLast(({ firstId }) => firstId <= id);
    return slab && id <= this.lastId ? this.recent(slab, id - slab.firstId) : undefined;
  }

  /** Returns the matching messages with IDs from `first` to `last`, newest first. */
  find({ compId, texts }: Wanted, first: number, last: number, limit: number): RecentMessage[] {
    const session = this.numbers.get(compId ?? '');
    const found: RecentMessage[] = [];
    for (const slab of this.slabs.toReversed()) {
      const { firstId, bounds, bytes, view } = slab;
      const [from, to] = [Math.max(0, first - firstId), Math.min(bounds.length - 2, last - firstId)];
      if (from > to) continue;
      // Searching the whole slab once is much faster than searching each message.
      const searched = bytes.subarray(bounds[from], bounds[to + 1]);
      const holders = texts.map(
        (choices) => new Set(choices.flatMap((text) => recordsWith(searched, text, bounds, from))),
      );
      for (let index = to; index >= from; index--) {
        if (compId !== undefined && view.getInt32((bounds[index] ?? 0) + 8) !== session) continue;
        if (holders.every((each) => each.has(index)) && found.push(this.recent(slab, index)) === limit) return found;
      }
    }
    return found;
  }

  private keep(session: number, message: Span, isFromClient: boolean): void {
    const size = HEADER_BYTES + message.end - message.start;
    const slab = this.slab && this.used + size <= SLAB_BYTES ? this.slab : this.addSlab(size);
    const { view, bounds } = slab;
    const { used } = this;
    view.setFloat64(used, this.now);
    view.setInt32(used + 8, session);
    view.setUint8(used + 12, isFromClient ? 1 : 0);
    bounds.push((this.used = copySpan(message, slab, used + HEADER_BYTES)));
    this.lastId++;
  }

  private addSlab(size: number): Slab {
    const oldest = this.slabs.length === KEPT_SLABS ? this.slabs.shift()?.bytes : undefined;
    const bytes = oldest && oldest.length >= size ? oldest : Buffer.allocUnsafeSlow(Math.max(SLAB_BYTES, size));
    this.slab = { bytes, view: viewOf(bytes), firstId: this.lastId + 1, bounds: [0] };
    this.slabs.push(this.slab);
    this.used = 0;
    return this.slab;
  }

  private recent({ bytes, view, firstId, bounds }: Slab, index: number): RecentMessage {
    const start = bounds[index] ?? 0;
    return {
      id: firstId + index,
      at: view.getFloat64(start),
      compId: this.sessions[view.getInt32(start + 8)]?.compId ?? '',
      isFromClient: view.getUint8(start + 12) === 1,
      bytes: bytes.subarray(start + HEADER_BYTES, bounds[index + 1]),
    };
  }
}

/** Returns the indexes of the records that contain `text`. `searched` starts at record number `from`. */
function recordsWith(searched: Buffer, text: string, bounds: readonly number[], from: number): number[] {
  const [needle, base] = [Buffer.from(text, 'latin1'), bounds[from] ?? 0];
  const records: number[] = [];
  for (let at = 0, index = from; (at = searched.indexOf(needle, at)) >= 0; at++) {
    while ((bounds[index + 1] ?? Infinity) <= base + at) index++;
    records.push(index);
  }
  return records;
}
