import { Rejection } from '../model/rejection.js';
import type { OrderTerms } from '../model/terms.js';

/**
 * Whether the market is open, and which underlyings are halted. A halt covers the equity, its options and its
 * strategies.
 */
export class TradingStatus {
  isOpen = true;
  readonly halted = new Set<string>();
  /** The logins whose kill switch is on. */
  readonly killed = new Set<string>();

  trades(symbol: string): boolean {
    return this.isOpen && !this.halted.has(symbol);
  }

  /** Throws a Rejection if the market is closed or the symbol is halted. */
  check(symbol: string): void {
    if (!this.isOpen)
      throw new Rejection('CLOSED', 'The market is closed. It takes only cancels and orders for the open.');
    if (this.halted.has(symbol))
      throw new Rejection('HALTED', `${symbol} is halted. It takes only cancels and orders for the open.`);
  }

  /** Throws a Rejection unless an order with these terms is taken now. An order for the open is taken only before it. */
  checkOrder({ instrument: { symbol }, timeInForce }: OrderTerms): void {
    if (timeInForce !== 'opg') this.check(symbol);
    else if (this.trades(symbol)) {
      const text = `asks for the opening cross, but ${symbol} is already trading. Send it while the market is closed or the symbol is halted.`;
      throw new Rejection('TOO_LATE', text, 'timeInForce');
    }
  }

  checkSender(login: string): void {
    if (this.killed.size > 0 && this.killed.has(login))
      throw new Rejection('KILL_SWITCH', "The session's kill switch is on. Only cancels are taken.");
  }
}
