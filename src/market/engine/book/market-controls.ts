import type { Command } from '../../model/commands.js';
import { marketRejection } from '../../model/rejections.js';
import type { Market } from '../market.js';
import { cancelRuledOut } from './price-guards.js';

/** A command that tells a book about the rest of the market. */
export type MarketControl = Command & { readonly kind: 'awayQuote' | 'bands' | 'shortSaleTest' };

/** Sets a book's away quote, price bands or short sale price test. Throws a Rejection. */
export function applyControl({ listings, ledger }: Market, command: MarketControl): void {
  const found = listings.single(command.instrument);
  if (command.kind !== 'awayQuote' && found.instrument.kind !== 'equity') throw marketRejection('controlsForOption');
  const { lower, upper } = (command.kind === 'bands' && command.bands) || {};
  if (lower !== undefined && upper !== undefined) {
    if (lower >= upper) throw marketRejection('crossedBands');
    const offTick = [lower, upper].find((price) => price % found.tickAt(price) !== 0);
    if (offTick !== undefined) throw marketRejection('bandOffTick', { price: offTick });
  }

  const book = listings.list(found);
  if (command.kind === 'awayQuote') book.away = { bid: command.bid, ask: command.ask };
  else if (command.kind === 'bands') book.bands = command.bands;
  else book.hasShortSaleTest = command.isOn;
  cancelRuledOut(ledger, book);
  ledger.noteChange(book);
}
