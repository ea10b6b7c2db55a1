import { ByteWriter } from '../schema/bytes.js';
import { HEADER_BYTES, LastByte, readBlock, StoreDamage, writeHeader } from './blocks.js';
import { guarded, type LogFiles } from './files.js';

/** Finding one record means decoding its block, so blocks are small. */
const BLOCK_BYTES = 16_384;
/** Finished blocks are buffered until there are this many bytes to write, or until their batch ends. */
const WRITE_BYTES = 262_144;

/**
 * An append-only sequence of blocks. Callers write records to `out`, and find them again by the position of their
 * block.
 */
export class BlockLog {
  readonly out = new ByteWriter();
  /** The log position of the first byte in `out`. Everything before it has been written to the files. */
  private unwrittenAt = 0;
  /** The offset in `out` of the block that is being filled. */
  private blockStart = 0;
  private batchStart = 0;

  constructor(
    private readonly files: LogFiles,
    position: number,
  ) {
    this.restartAt(position);
  }

  /** The position of the block that the next record will go into. */
  get position(): number {
    return this.unwrittenAt + this.blockStart;
  }

  /** The position up to which the log is in its files. */
  get writtenTo(): number {
    return this.unwrittenAt;
  }

  /** Whether any record has been added since the last batch ended. */
  get isInBatch(): boolean {
    return this.position > this.batchStart || !this.isBlockEmpty;
  }

  /** Discards anything unwritten, and continues at another position. */
  restartAt(position: number): void {
    this.unwrittenAt = this.batchStart = position;
    this.out.length = 0;
    this.openBlock();
  }

  /** Call this after each record. */
  endRecord(): void {
    if (this.out.length - this.blockStart >= BLOCK_BYTES) this.endBlock();
  }

  endBlock(): void {
    if (this.isBlockEmpty) return;
    this.closeBlock(LastByte.BatchGoesOn);
    if (this.out.length >= WRITE_BYTES) this.write();
    this.openBlock();
  }

  /**
   * Ends the batch and writes it to the files. A restart reads a batch completely or not at all. Returns the batch's
   * start position.
   */
  endBatch(): number {
    const start = this.batchStart;
    this.closeBlock(LastByte.BatchEnds);
    this.write();
    this.openBlock();
    this.batchStart = this.position;
    return start;
  }

  /** Returns the bytes of the block at a position, or undefined if that part of the log has been deleted. */
  read(position: number): Buffer | undefined {
    const { out, files, unwrittenAt } = this;
    if (position === this.position) return Buffer.from(out.bytes.subarray(this.blockStart + HEADER_BYTES, out.length));
    return guarded(files.name, 'read', () => {
      const block = readBlock(
        (at, length) =>
          at < unwrittenAt
            ? files.read(at, length)
            : Buffer.from(out.bytes.subarray(at - unwrittenAt, at - unwrittenAt + length)),
        position,
      );
      if ('records' in block) return block.records;
      if (block.isCutShort) return undefined;
      throw new StoreDamage(`the block at byte ${position} fails its checksum`);
    });
  }

  private get isBlockEmpty(): boolean {
    return this.out.length === this.blockStart + HEADER_BYTES;
  }

  private openBlock(): void {
    this.blockStart = this.out.length;
    this.out.skip(HEADER_BYTES);
    this.out.shared = new Map();
  }

  private closeBlock(lastByte: number): void {
    const { out } = this;
    out.byte(lastByte);
    writeHeader(out.bytes.subarray(this.blockStart, out.length), this.position);
  }

  private write(): void {
    const { out, files } = this;
    guarded(files.name, 'written', () => files.write(this.unwrittenAt, out.bytes.subarray(0, out.length)));
    this.unwrittenAt += out.length;
    out.length = 0;
  }
}
