import { valueOf } from '../../../fix/codec/pairs.js';
import { Tag } from '../../../fix/tags.js';
import { counted, PlaceTally, ShortList, type Note } from '../notes.js';
import type { Places } from '../place.js';
import { UNREADABLE, type LogItem, type Scanner } from '../scanner.js';
import { CaptureFile, type Packet } from './capture-file.js';
import { Reassembly, type Receiver } from './reassembly.js';
import { describeEnd, segmentOf, type TcpSegment } from './tcp-segment.js';

/** A TLS record starts with its type, from 20 to 23, and then its version. */
// eslint-disable-next-line no-control-regex
const TLS_RECORD = /^[\x14-\x17]\x03[\0-\x04]/;
const TLS_ADVICE = "Use the FIX engine's own log, or capture where the traffic is not encrypted.";
const BATCH_ITEMS = 1000;

/** A keep-alive probe holds one byte that means nothing. */
const isMidMessage = (first: string): boolean => first.length > 1 && !'8=FIX'.startsWith(first.slice(0, 5));

/** What one or more streams lack. */
class Losses {
  bytes = 0;
  readonly places = new PlaceTally();
  hasCutPackets = false;

  add({ bytes, places, hasCutPackets }: Losses): void {
    this.bytes += bytes;
    this.places.addAll(places);
    this.hasCutPackets ||= hasCutPackets;
  }
}

/** Finds the FIX messages in the TCP streams of a packet capture, and notes what the capture lacks. */
export class CaptureReader {
  readonly file = new CaptureFile();
  private readonly reassembly = new Reassembly((first) => this.receiverFor(first));
  private readonly found: LogItem[] = [];
  private readonly losses = new Losses();
  private readonly lateStarts = new PlaceTally();
  private readonly encrypted = new ShortList();
  private readonly skipped = new PlaceTally();
  private readonly obstacles = new ShortList();
  private hasPayload = false;
  private hasCutPackets = false;

  constructor(
    private readonly places: Places,
    private readonly newScanner: (found: LogItem[]) => Scanner,
  ) {}

  async *batches(chunks: AsyncIterable<Buffer>): AsyncGenerator<LogItem[]> {
    let failure: Error | undefined;
    try {
      for await (const chunk of chunks) {
        for (const packet of this.file.push(chunk)) this.add(packet);
        yield* this.deliver();
      }
    } catch (error) {
      // The messages before the damage are still wanted.
      failure = error as Error;
    }
    this.reassembly.end();
    yield* this.deliver();
    if (failure) throw failure;
  }

  notes(): Note[] {
    const { bytes, places, hasCutPackets } = this.losses;
    const cause = hasCutPackets ? ' Packets were cut short, so capture again with "tcpdump -s 0".' : '';
    return [
      ...places.notes(
        'missing',
        'place',
        (where) => `The capture lacks ${counted(bytes, 'byte')} of its FIX connections, in ${where}.${cause}`,
      ),
      ...this.lateStarts.notes(
        'missing',
        'stream',
        (where) => `The capture starts inside a message in ${where}. That message is left out.`,
      ),
      ...this.skipped.notes(
        'skipped',
        'packet',
        (where) => `Could not read ${where}. The capture has packets that ${this.obstacles.describe()}.`,
      ),
      ...this.encrypted.notes(
        'encrypted',
        (listed) => `The traffic between ${listed} is encrypted with TLS, and cannot be read. ${TLS_ADVICE}`,
      ),
    ];
  }

  /** Why the capture gave no message. */
  whyEmpty(): string {
    const causes = this.notes().map(({ text }) => text);
    if (this.hasCutPackets) causes.push('Its packets were cut short, so capture again with "tcpdump -s 0".');
    if (this.file.endsMidRecord) causes.push('The capture is truncated.');
    if (causes.length > 0) return causes.join(' ');
    const packets = counted(this.file.packetCount, 'packet');
    return `It is a capture of ${packets}, ${this.hasPayload ? 'and none of its TCP streams is FIX' : 'with no TCP data'}.`;
  }

  private add(packet: Packet): void {
    const segment = segmentOf(packet);
    if (typeof segment === 'string') {
      this.skipped.add({ unit: 'packet', at: packet.number });
      this.obstacles.add(segment);
    } else if (segment) {
      this.hasPayload ||= segment.length > 0;
      this.hasCutPackets ||= segment.payload.length < segment.length;
      this.reassembly.add(segment);
    }
  }

  private *deliver(): Generator<LogItem[]> {
    const { found } = this;
    for (const steps = this.reassembly.deliver(); !steps.next().done;)
      if (found.length >= BATCH_ITEMS) yield found.splice(0);
    yield found.splice(0);
  }

  private receiverFor({ from, to }: TcpSegment): Receiver {
    const { found, places } = this;
    const scanner = this.newScanner(found);
    /** What a stream lacks is kept apart until its first message, because other protocols need no note. */
    let losses = new Losses();
    let isFix = false;
    let isInHole = false;
    let followsHole = false;
    let lastPacket = 0;
    /** The first packet, if the capture starts inside a message. */
    let midMessage: number | undefined;
    const scan = (bytes: string, isLast: boolean): void => {
      places.packet = lastPacket;
      for (const message of scanner.push(bytes, isLast)) {
        if (!isFix) {
          if (losses.bytes > 0 || midMessage) found.push(UNREADABLE);
          if (midMessage) this.lateStarts.add({ unit: 'packet', at: midMessage });
          this.losses.add(losses);
          [isFix, losses] = [true, this.losses];
        }
        found.push(followsHole ? { ...message, followsHole } : message);
        // Only a new and whole message shows how many numbers the hole took.
        if (message.complete && valueOf(message.pairs, Tag.PossDupFlag) !== 'Y') followsHole = false;
      }
    };
    return {
      take: (bytes, packet) => {
        if (!isFix && TLS_RECORD.test(bytes)) this.encrypted.add([from, to].sort().map(describeEnd).join(' and '));
        if (lastPacket === 0 && losses.bytes === 0 && isMidMessage(bytes)) midMessage = packet;
        lastPacket = packet;
        isInHole = false;
        scan(bytes, false);
      },
      miss: (count, packet, isCut) => {
        scan('', true);
        if (isFix) found.push(UNREADABLE);
        if (!isInHole) losses.places.add({ unit: 'packet', at: packet });
        losses.bytes += count;
        losses.hasCutPackets ||= isCut;
        followsHole = isInHole = true;
      },
      skip: (count, packet) => {
        losses.places.add({ unit: 'packet', at: packet });
        losses.bytes += count;
      },
      end: () => scan('', true),
    };
  }
}
