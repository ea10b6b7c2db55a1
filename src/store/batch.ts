import type { Block } from './blocks.js';
import { CellReader, type CellWriter } from './cells.js';

/** How facts are laid out in cells. */
export interface Packing<Fact> {
  pack(out: CellWriter, fact: Fact): void;
  unpack(cells: CellReader): Fact;
  fromVersion1(stored: unknown): Fact;
}

/** Facts that count in whole or not at all, in lists that are read as they are written. */
export type Batch<Fact> = readonly Iterable<Fact>[];

const BLOCK_BYTES = 262_144;

/** Each block must be written before the next is asked for. */
export function* blocksOf<Fact>(batch: Batch<Fact>, packing: Packing<Fact>, out: CellWriter): Generator<Block> {
  for (const facts of batch) {
    for (const fact of facts) {
      packing.pack(out, fact);
      if (out.length >= BLOCK_BYTES) yield { content: out.take(), endsBatch: false };
    }
  }
  yield { content: out.take(), endsBatch: true };
}

export function readFacts<Fact>({ content }: Block, packing: Packing<Fact>, take: (fact: Fact) => void): void {
  for (const cells = new CellReader(content); !cells.isDone;) take(packing.unpack(cells));
}
