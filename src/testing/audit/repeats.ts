import { valueOf } from '../../fix/codec/pairs.js';
import { MsgType, Tag } from '../../fix/tags.js';
import type { Seen } from './findings.js';

/**
 * The requests whose ClOrdID seemed to belong to an open order, on an exchange that frees the ClOrdIDs of closed orders.
 * That order may have closed, or never have arrived, so a request is judged only when its answer comes.
 */
export class Repeats {
  private readonly waiting = new Map<string, Seen[]>();

  add(clOrdId: string, request: Seen): void {
    const requests = this.waiting.get(clOrdId);
    if (requests) requests.push(request);
    else this.waiting.set(clOrdId, [request]);
  }

  forget(clOrdId: string): void {
    this.waiting.delete(clOrdId);
  }

  /** Takes the request that a reply answers. `isNewOrder` says whether the reply has an OrderID that is not known yet. */
  takeAnswered({ pairs, msgType }: Seen, isNewOrder: boolean): Seen | undefined {
    const clOrdId = valueOf(pairs, Tag.ClOrdID) ?? '';
    const requests = this.waiting.get(clOrdId);
    const [first] = requests ?? [];
    if (!requests || !first) return undefined;
    const origClOrdId = valueOf(first.pairs, Tag.OrigClOrdID);
    const isAnswer =
      origClOrdId === undefined
        ? msgType === MsgType.ExecutionReport && (isNewOrder || valueOf(pairs, Tag.ExecType) === '8')
        : valueOf(pairs, Tag.OrigClOrdID) === origClOrdId;
    if (!isAnswer) return undefined;
    if (requests.length === 1) this.forget(clOrdId);
    return requests.shift();
  }
}
