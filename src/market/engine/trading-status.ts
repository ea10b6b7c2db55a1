import { marketRejection } from '../model/rejections.js';
import { mayAwaitOpen, type OrderTerms, type Participant } from '../model/terms.js';

/** The list is stored whole after every turn, so it must stay short. */
const MAX_BLOCKED_MPIDS = 1000;

/**
 * Whether the market is open, and which underlyings are halted. A halt covers the equity, its options and its
 * strategies.
 */
export class TradingStatus {
  isOpen = true;
  /** An order with a higher ID was accepted after the last close, so it belongs to the next day. */
  lastOrderIdAtClose = 0;
  readonly halted = new Set<string>();
  /** The logins whose kill switch is on. */
  readonly killed = new Set<string>();
  readonly blockedMpids = new Set<string>();

  trades(symbol: string): boolean {
    return this.isOpen && !this.halted.has(symbol);
  }

  /** Throws a Rejection if the market is closed or the symbol is halted. */
  check(symbol: string): void {
    if (!this.isOpen) throw marketRejection('closed');
    if (this.halted.has(symbol)) throw marketRejection('halted', { symbol });
  }

  /** Throws a Rejection unless an order with these terms is taken now. An order for the open is taken only before it. */
  checkOrder(terms: OrderTerms): void {
    const { symbol } = terms.instrument;
    if (terms.timeInForce === 'opg') {
      if (this.trades(symbol)) throw marketRejection('tooLateForOpen', { symbol });
    } else if (!mayAwaitOpen(terms)) this.check(symbol);
  }

  checkSender({ login, mpid, exchange }: Participant): void {
    if (this.killed.size > 0 && this.killed.has(login)) throw marketRejection('killSwitch');
    if (this.blockedMpids.size > 0 && this.blockedMpids.has(keyOf(mpid, exchange)))
      throw marketRejection('blockedMpid', { mpid });
  }

  /** Throws a Rejection if too many MPIDs are blocked already. */
  blockMpid(mpid: string, exchange: string | undefined, isOn: boolean): void {
    const { blockedMpids } = this;
    const key = keyOf(mpid, exchange);
    if (!isOn) return void blockedMpids.delete(key);
    if (blockedMpids.size >= MAX_BLOCKED_MPIDS && !blockedMpids.has(key))
      throw marketRejection('tooManyBlockedMpids', { most: MAX_BLOCKED_MPIDS });
    blockedMpids.add(key);
  }
}

/** A block at one exchange leaves the same MPID free at the others. */
function keyOf(mpid: string, exchange: string | undefined): string {
  return exchange === undefined ? mpid : `${exchange}\n${mpid}`;
}
