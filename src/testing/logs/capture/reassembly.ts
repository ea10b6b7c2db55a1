import { ascending, SortedMap } from '../../../market/engine/sorted-map.js';
import type { TcpSegment } from './tcp-segment.js';

/** Takes the bytes of one direction of a connection, each once and in order. */
export interface Receiver {
  take(bytes: string, packet: number): void;
  /** The capture lacks the next bytes. `packet` shows that, and `isCut` means that it was itself cut short. */
  miss(count: number, packet: number, isCut: boolean): void;
  /** Bytes from before the first ones that were taken have come, too late to be read. */
  skip(count: number, packet: number): void;
  end(): void;
}

/** How far the capture is read ahead for a late or a retransmitted segment, before its bytes count as missing. */
const MAX_WAITING_SEGMENTS = 50_000;
const MAX_WAITING_BYTES = 16 * 2 ** 20;
/** A sequence number that is further than this from the rest belongs to another connection. */
const MAX_WINDOW = 2 ** 24;
/** A direction is forgotten when at least this many others have been used since its last packet. */
const MAX_FLOWS = 10_000;

/** One direction of a connection. An offset counts from its first captured segment, and does not wrap around. */
class Flow {
  peer: Flow | undefined;
  /** The offset of the first byte, if the SYN was captured. */
  origin: number | undefined;
  /** The offset of the next byte to deliver. Undefined until the first one has been. */
  next: number | undefined;
  /** Bytes below this offset come too late, because the reading started without them. */
  lowest = -Infinity;
  highest = 0;
  isClosed = false;
  /** The segments that have not been delivered, by offset. */
  readonly waiting = new SortedMap<number, TcpSegment>(undefined, ascending);

  constructor(
    readonly receiver: Receiver,
    private readonly firstSeq: number,
  ) {}

  offsetOf(seq: number): number {
    return this.highest + ((seq - this.firstSeq - this.highest) | 0);
  }

  /** Whether a segment between the same two ports starts a new connection. */
  isReplacedBy({ isSyn, length }: TcpSegment, seq: number): boolean {
    const offset = this.offsetOf(seq);
    if (isSyn) return offset !== (this.origin ?? this.waiting.minKey() ?? 0) || this.isClosed;
    const distance = this.isClosed ? Math.abs(offset - this.highest) : this.highest - offset;
    return length > 0 && distance > MAX_WINDOW;
  }

  /** Delivers the bytes before `end`. False if some have not come yet, and `mayWait` allows waiting for them. */
  deliver(end: number, cause: TcpSegment, mayWait: boolean): boolean {
    if (this.next === undefined) {
      const start = this.origin ?? this.waiting.minKey();
      if (start === undefined || end <= start) return true;
      this.next = this.lowest = start;
    }
    while (this.next < end) {
      const offset = this.waiting.minKey() ?? Infinity;
      const segment = this.waiting.get(offset);
      if (segment && offset <= this.next) {
        this.waiting.delete(offset);
        const fresh = segment.payload.slice(this.next - offset);
        this.next += fresh.length;
        if (fresh) this.receiver.take(fresh, segment.packet);
      } else if (mayWait) return false;
      else {
        const count = Math.min(offset, end) - this.next;
        this.next += count;
        this.receiver.miss(count, cause.packet, cause.payload.length < cause.length);
      }
    }
    return true;
  }
}

interface Step {
  readonly flow: Flow;
  readonly segment: TcpSegment;
  /** The offset up to which the segment shows that bytes were sent. Undefined for the end of the flow. */
  readonly end: number | undefined;
}

/**
 * Puts the TCP streams of a capture together. All connections wait while one lacks bytes, so that no answer is
 * delivered before its request, and no new connection before the end of the old one.
 */
export class Reassembly {
  private flows = new Map<string, Flow>();
  private olderFlows = new Map<string, Flow>();
  private steps: Step[] = [];
  private stepsDone = 0;
  private waitingBytes = 0;
  private latest: TcpSegment | undefined;

  constructor(private readonly receiverFor: (first: TcpSegment) => Receiver) {}

  add(segment: TcpSegment): void {
    this.latest = segment;
    const { isSyn, isLast, payload, length } = segment;
    const seq = segment.seq + Number(isSyn);
    const flow = this.flowOf(segment, seq);
    const offset = flow.offsetOf(seq);
    if (isSyn) flow.origin = offset;
    flow.isClosed ||= isLast;
    // A FIN takes a sequence number but holds no byte, so an empty segment may be one ahead of the bytes.
    const end = length > 0 ? offset + length : offset - 1;
    if (length === 0 && Math.abs(end - flow.highest) > MAX_WINDOW) return;
    flow.highest = Math.max(flow.highest, end);
    // A keep-alive probe holds one byte from before the next.
    if (length > 1 && offset < flow.lowest) {
      flow.receiver.skip(flow.lowest - offset, segment.packet);
      flow.lowest = offset;
    }
    const isFresh = offset + payload.length > (flow.next ?? -Infinity);
    if (isFresh && payload.length > (flow.waiting.get(offset)?.payload.length ?? 0)) flow.waiting.set(offset, segment);
    this.steps.push({ flow, segment, end });
    this.waitingBytes += payload.length;
  }

  /** Ends every connection. `deliver` then waits for nothing. */
  end(): void {
    for (const flow of [...this.olderFlows.values(), ...this.flows.values()]) this.retire(flow);
    this.latest = undefined;
  }

  /** Delivers what can be delivered. It yields after each segment, so that the caller can pass the results on. */
  *deliver(): Generator<void> {
    for (let step; (step = this.steps[this.stepsDone]); this.stepsDone++) {
      const { flow, segment, end } = step;
      const mayWait =
        this.latest !== undefined &&
        this.steps.length - this.stepsDone < MAX_WAITING_SEGMENTS &&
        this.waitingBytes < MAX_WAITING_BYTES;
      if (end === undefined) flow.receiver.end();
      else if (this.deliverAcknowledged(step, mayWait) && flow.deliver(end, segment, mayWait))
        this.waitingBytes -= segment.payload.length;
      else break;
      yield;
    }
    if (2 * this.stepsDone >= this.steps.length) [this.steps, this.stepsDone] = [this.steps.slice(this.stepsDone), 0];
  }

  /** What a segment acknowledges was sent before it, wherever that stands in the capture. */
  private deliverAcknowledged({ flow: { peer }, segment }: Step, mayWait: boolean): boolean {
    if (!peer || segment.ack === undefined) return true;
    const acknowledged = peer.offsetOf(segment.ack);
    if (acknowledged > peer.highest + MAX_WINDOW) return true;
    // The last number may be that of a FIN.
    const end = acknowledged > peer.highest ? acknowledged - 1 : acknowledged;
    return peer.deliver(end, { ...segment, length: 0 }, mayWait);
  }

  private flowOf(segment: TcpSegment, seq: number): Flow {
    const [key, reverseKey] = [segment.from + segment.to, segment.to + segment.from];
    const find = (each: string): Flow | undefined => this.flows.get(each) ?? this.olderFlows.get(each);
    let flow = find(key);
    if (!flow || flow.isReplacedBy(segment, seq)) {
      if (flow) this.retire(flow);
      if (flow?.peer) flow.peer.isClosed = true;
      flow = new Flow(this.receiverFor(segment), seq);
      const reverse = find(reverseKey);
      if (reverse && !reverse.peer) [flow.peer, reverse.peer] = [reverse, flow];
    }
    this.olderFlows.delete(key);
    this.flows.set(key, flow);
    if (this.flows.size >= MAX_FLOWS) {
      for (const idle of this.olderFlows.values()) this.retire(idle);
      [this.olderFlows, this.flows] = [this.flows, new Map<string, Flow>()];
    }
    return flow;
  }

  private retire(flow: Flow): void {
    if (this.latest) this.steps.push({ flow, segment: this.latest, end: undefined });
  }
}
