/** One captured frame. */
export interface Packet {
  /** Counted from 1, as Wireshark does. */
  readonly number: number;
  readonly linkType: number;
  readonly bytes: Buffer;
  /** Its length on the wire. `bytes` is shorter if the capture cut it. */
  readonly length: number;
}

/** How many of a file's first bytes `isCapture` needs. */
export const CAPTURE_SIGNATURE_BYTES = 12;

/** The length of a record's header, by the magic number of a pcap file: microseconds, nanoseconds and "modified". */
const PCAP_MAGICS = new Map([
  [0xa1b2c3d4, 16],
  [0xa1b23c4d, 16],
  [0xa1b2cd34, 24],
]);
const PCAP_HEADER_BYTES = 24;
const BYTE_ORDER_MAGIC = 0x1a2b3c4d;
const Block = { Section: 0x0a0d0d0a, Interface: 1, OldPacket: 2, SimplePacket: 3, EnhancedPacket: 6 } as const;
/** A longer record is taken for damage, so that a wrong length cannot make the reader hold the whole file. */
const MAX_RECORD_BYTES = 16 * 2 ** 20;
const MAX_INTERFACES = 65_536;

interface Format {
  readonly isLittleEndian: boolean;
  /** Undefined for pcapng. */
  readonly recordHeaderBytes?: number;
}

const uint32 = (bytes: Buffer, at: number, { isLittleEndian }: Format): number =>
  isLittleEndian ? bytes.readUInt32LE(at) : bytes.readUInt32BE(at);
const uint16 = (bytes: Buffer, at: number, { isLittleEndian }: Format): number =>
  isLittleEndian ? bytes.readUInt16LE(at) : bytes.readUInt16BE(at);

/** The format that a file header declares. Undefined if `bytes` starts with anything else. */
function formatOf(bytes: Buffer): Format | undefined {
  for (const order of [{ isLittleEndian: true }, { isLittleEndian: false }]) {
    const magic = uint32(bytes, 0, order);
    if (PCAP_MAGICS.has(magic)) return { ...order, recordHeaderBytes: PCAP_MAGICS.get(magic) };
    if (magic === Block.Section && uint32(bytes, 8, order) === BYTE_ORDER_MAGIC) return order;
  }
  return undefined;
}

export function isCapture(head: Buffer): boolean {
  return head.length >= CAPTURE_SIGNATURE_BYTES && formatOf(head) !== undefined;
}

/** Splits a pcap or pcapng file into packets, as it arrives. Files that were joined end to end are read as one. */
export class CaptureFile {
  packetCount = 0;
  private format: Format = { isLittleEndian: true };
  private interfaces: { readonly linkType: number; readonly snapLength: number }[] = [];
  private held: Buffer[] = [];
  private heldBytes = 0;
  /** How many bytes must be held before the next record can be read. */
  private needed = CAPTURE_SIGNATURE_BYTES;

  /** Whether the bytes so far stop inside a record. */
  get endsMidRecord(): boolean {
    return this.heldBytes > 0;
  }

  /** Throws an Error at a damaged record. */
  *push(chunk: Buffer): Generator<Packet> {
    this.held.push(chunk);
    this.heldBytes += chunk.length;
    if (this.heldBytes < this.needed) return;
    let bytes = Buffer.concat(this.held);
    while (bytes.length >= (this.needed = this.lengthOfRecord(bytes))) {
      const packet = this.read(bytes.subarray(0, this.needed));
      bytes = bytes.subarray(this.needed);
      if (packet) yield packet;
    }
    [this.held, this.heldBytes] = [[bytes], bytes.length];
  }

  private lengthOfRecord(bytes: Buffer): number {
    if (bytes.length < CAPTURE_SIGNATURE_BYTES) return CAPTURE_SIGNATURE_BYTES;
    const declared = formatOf(bytes);
    if (declared?.recordHeaderBytes) return PCAP_HEADER_BYTES;
    const format = declared ?? this.format;
    const { recordHeaderBytes } = format;
    const length = recordHeaderBytes ? recordHeaderBytes + uint32(bytes, 8, format) : uint32(bytes, 4, format);
    this.require(length >= CAPTURE_SIGNATURE_BYTES && length <= MAX_RECORD_BYTES);
    return length;
  }

  private read(record: Buffer): Packet | undefined {
    const declared = formatOf(record);
    if (declared) [this.format, this.interfaces] = [declared, []];
    const { format } = this;
    if (!format.recordHeaderBytes) return this.readBlock(record);
    if (!declared) return this.packet(0, record.subarray(format.recordHeaderBytes), uint32(record, 12, format));
    // The upper bits describe the frame check sequence.
    this.interfaces.push({ linkType: uint32(record, 20, format) & 0xffff, snapLength: 0 });
    return undefined;
  }

  private readBlock(block: Buffer): Packet | undefined {
    const { format, interfaces } = this;
    const word = (at: number): number => uint32(block, at, format);
    const [type, end] = [word(0), block.length - 4];
    this.require(word(end) === block.length);
    if (type === Block.Interface) {
      this.require(end >= 16 && interfaces.length < MAX_INTERFACES);
      interfaces.push({ linkType: uint16(block, 8, format), snapLength: word(12) });
    } else if (type === Block.SimplePacket) {
      const snapLength = interfaces[0]?.snapLength ?? 0;
      const captured = snapLength > 0 ? Math.min(word(8), snapLength) : word(8);
      this.require(12 + captured <= end);
      return this.packet(0, block.subarray(12, 12 + captured), word(8));
    } else if (type === Block.EnhancedPacket || type === Block.OldPacket) {
      this.require(end >= 28 && 28 + word(20) <= end);
      const interfaceId = type === Block.OldPacket ? uint16(block, 8, format) : word(8);
      return this.packet(interfaceId, block.subarray(28, 28 + word(20)), word(24));
    }
    return undefined;
  }

  private packet(interfaceId: number, bytes: Buffer, length: number): Packet {
    const linkType = this.interfaces[interfaceId]?.linkType;
    this.require(linkType !== undefined);
    return { number: ++this.packetCount, linkType, bytes, length: Math.max(length, bytes.length) };
  }

  private require(isSound: boolean): asserts isSound {
    if (!isSound)
      throw new Error(
        `the capture is damaged ${this.packetCount > 0 ? `after packet ${this.packetCount}` : 'before its first packet'}`,
      );
  }
}
