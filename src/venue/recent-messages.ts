import { randomUUID } from 'node:crypto';
import { viewOf } from '../fix/codec/bytes.js';
import { copySpan, textIn, type Span } from '../fix/codec/span.js';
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
  readonly note: Note | undefined;
}

/** Why a request was turned away. The request has this, and so has the answer that rejects it. */
interface Note {
  readonly text: string;
  /** True on the answer, or on the request if it gets none. */
  readonly isReject: boolean;
}

export interface Wanted {
  readonly compId?: string;
  /** A message matches if it contains at least one text from each list. */
  readonly texts: readonly (readonly string[])[];
  /** If given, a message must also contain one of these texts, or have a note that makes it a reject. */
  readonly rejectTexts?: readonly string[];
}

interface Counts {
  readonly compId: string;
  fromClient: number;
  toClient: number;
}

interface Kept extends Counts {
  /** The note for the answers to the session's latest request, and the ClOrdIDs that they will have. */
  awaited?: { readonly text: string; clOrdIds: readonly string[] };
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
const MAX_NOTES = 20_000;
/** A request that was held, or that came after a gap, is looked for among this many of the newest messages. */
const MAX_LOOK_BACK = 1000;
// eslint-disable-next-line no-control-regex -- SOH is the delimiter
const OTHER_EXEC_TYPE = /\x01150=[^8]/;

/**
 * Keeps the most recent messages of all sessions in a ring of large buffers (slabs). Messages are only copied in, and
 * are parsed when someone asks for them.
 */
export class RecentMessages {
  readonly sessions: Kept[] = [];
  /** The wall-clock time of the current turn. */
  now = 0;
  lastId = 0;
  /** Identifies this run, so that a reader can tell when message IDs have started again. */
  readonly run = randomUUID();
  /** Each session's position in `sessions`, by CompID. */
  private readonly numbers = new Map<string, number>();
  private readonly slabs: Slab[] = [];
  /** By message ID. The older table is dropped when the newer one is full. */
  private notes = { newer: new Map<number, Note>(), older: new Map<number, Note>() };
  private slab: Slab | undefined;
  private used = 0;

  get firstId(): number {
    return this.slabs[0]?.firstId ?? this.lastId + 1;
  }

  tapFor(compId: string): Tap {
    const { sessions } = this;
    const session = this.numbers.get(compId) ?? sessions.length;
    const counts = (sessions[session] ??= { compId, fromClient: 0, toClient: 0, awaited: undefined });
    this.numbers.set(compId, session);
    return (message, isFromClient) => {
      if (isFromClient) counts.fromClient++;
      else counts.toClient++;
      this.keep(session, message, isFromClient);
      if (counts.awaited) this.noteIfAnswer(counts, message, isFromClient);
    };
  }

  /** Puts a note on a client's request, and on the rejects that are about to answer it under these ClOrdIDs. */
  annotate(compId: string, seqNum: string, text: string, clOrdIds: readonly string[]): void {
    const session = this.sessions[this.numbers.get(compId) ?? -1];
    if (session) session.awaited = clOrdIds.length > 0 ? { text, clOrdIds } : undefined;
    const field = `\x0134=${seqNum}\x01`;
    for (let id = this.lastId, message; id > this.lastId - MAX_LOOK_BACK && (message = this.get(id)); id--)
      if (message.isFromClient && message.compId === compId && message.bytes.includes(field, 0, 'latin1'))
        return this.setNote(id, { text, isReject: clOrdIds.length === 0 });
  }

  /** Forgets all messages. IDs continue from where they were. */
  clear(): void {
    this.slabs.length = 0;
    this.slab = undefined;
    this.notes = { newer: new Map(), older: new Map() };
  }

  get(id: number): RecentMessage | undefined {
    const slab = this.slabs.findLast(({ firstId }) => firstId <= id);
    return slab && id <= this.lastId ? this.recent(slab, id - slab.firstId) : undefined;
  }

  /** Returns the matching messages with IDs from `first` to `last`, newest first. */
  find({ compId, texts, rejectTexts }: Wanted, first: number, last: number, limit: number): RecentMessage[] {
    const session = this.numbers.get(compId ?? '');
    const found: RecentMessage[] = [];
    for (const slab of this.slabs.toReversed()) {
      const { firstId, bounds, bytes, view } = slab;
      const [from, to] = [Math.max(0, first - firstId), Math.min(bounds.length - 2, last - firstId)];
      if (from > to) continue;
      // Searching the whole slab once is much faster than searching each message.
      const searched = bytes.subarray(bounds[from], bounds[to + 1]);
      const holdersOf = (choices: readonly string[]): Set<number> =>
        new Set(choices.flatMap((text) => recordsWith(searched, text, bounds, from)));
      const [holders, rejects] = [texts.map(holdersOf), rejectTexts && holdersOf(rejectTexts)];
      for (let index = to; index >= from; index--) {
        if (compId !== undefined && view.getInt32((bounds[index] ?? 0) + 8) !== session) continue;
        if (rejects && !rejects.has(index) && !this.noteOf(firstId + index)?.isReject) continue;
        if (holders.every((each) => each.has(index)) && found.push(this.recent(slab, index)) === limit) return found;
      }
    }
    return found;
  }

  private noteIfAnswer(session: Kept, message: Span, isFromClient: boolean): void {
    const { awaited } = session;
    if (!awaited || isFromClient) return void (session.awaited = undefined);
    const wire = textIn(message);
    const others = awaited.clOrdIds.filter((id) => !wire.includes(`\x0111=${id}\x01`));
    if (others.length === awaited.clOrdIds.length || OTHER_EXEC_TYPE.test(wire)) return;
    this.setNote(this.lastId, { text: awaited.text, isReject: true });
    session.awaited = others.length > 0 ? { ...awaited, clOrdIds: others } : undefined;
  }

  private setNote(id: number, note: Note): void {
    if (this.notes.newer.size === MAX_NOTES) this.notes = { newer: new Map(), older: this.notes.newer };
    this.notes.newer.set(id, note);
  }

  private noteOf(id: number): Note | undefined {
    return this.notes.newer.get(id) ?? this.notes.older.get(id);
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
      note: this.noteOf(firstId + index),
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
