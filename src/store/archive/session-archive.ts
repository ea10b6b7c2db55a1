import type { SentMessage } from '../../fix/codec/envelope.js';
import type { SentMessages } from '../../fix/session/session.js';
import type { ClOrdIdList } from '../../gateway/clordid-index.js';
import type { Archive } from './archive.js';

/** The messages that one session can resend. */
export class ArchivedMessages implements SentMessages {
  nextSeqNum = 1;

  constructor(
    private readonly archive: Archive,
    private readonly compId: string,
  ) {}

  keep(message: SentMessage): void {
    this.archive.add({ kind: 'sent', compId: this.compId, seqNum: this.nextSeqNum++, message });
  }

  get(seqNum: number): SentMessage | undefined {
    const { archive, compId } = this;
    const position = archive.indexes.of('sent', compId).get(seqNum);
    return archive.find(position, 'sent', (record) => record.seqNum === seqNum && record.compId === compId)?.message;
  }

  clear(): void {
    this.nextSeqNum = 1;
    this.archive.add({ kind: 'sequenceReset', compId: this.compId });
  }
}

/** The ClOrdIDs that one session has had accepted today. */
export class ArchivedClOrdIds implements ClOrdIdList {
  constructor(
    private readonly archive: Archive,
    private readonly compId: string,
  ) {}

  forEach(visit: (hash: number, orderId: number) => void): void {
    let hash: number | undefined;
    this.archive.indexes.of('clOrdIds', this.compId).forEach((value) => {
      if (hash) visit(hash, value);
      hash = hash === undefined ? value : undefined;
    });
  }

  add(hash: number, orderId: number): void {
    this.archive.add({ kind: 'clOrdId', compId: this.compId, hash, orderId });
  }

  clear(): void {
    this.archive.add({ kind: 'clOrdIdsFreed', compId: this.compId });
  }
}
