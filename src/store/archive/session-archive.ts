import type { SentMessage, SentMessages } from '../../fix/session/sent-messages.js';
import type { ClOrdIdList } from '../../gateway/clordid-index.js';
import type { Archive } from './archive.js';

/** The messages that one session can resend. */
export class ArchivedMessages implements SentMessages {
  private next = 1;

  constructor(
    private readonly archive: Archive,
    private readonly compId: string,
    /** Called when the next sequence number changes. */
    private readonly onChange?: () => void,
  ) {}

  get nextSeqNum(): number {
    return this.next;
  }

  set nextSeqNum(seqNum: number) {
    this.next = seqNum;
    this.onChange?.();
  }

  keep(message: SentMessage): void {
    this.archive.add({ kind: 'sent', compId: this.compId, seqNum: this.nextSeqNum++, message });
  }

  skip(): void {
    this.nextSeqNum++;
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
