import type { Rejection } from '../../model/rejection.js';
import { marketRejection } from '../../model/rejections.js';
import type { Participant, OrderTerms } from '../../model/terms.js';
import type { Book } from '../book/book.js';
import type { Auction } from './auction.js';
import type { Auctions } from './auctions.js';
import { mayRespond } from './eligibility.js';

/** Returns the running auction that a response names, or throws a Rejection. */
export function auctionFor(auctions: Auctions, auctionId: string): Auction {
  const auction = auctions.find(auctionId);
  if (auction) return auction;
  throw marketRejection('unknownAuction');
}

export function checkResponder({ book }: Auction, participant: Participant): void {
  if (mayRespond(book, participant)) return;
  throw marketRejection('mayNotRespond', { symbol: book.instrument.symbol });
}

export function checkResponse(auction: Auction, book: Book, { type, timeInForce, instructions }: OrderTerms): void {
  if (book !== auction.book) throw marketRejection('otherLegsThanAuction');
  if (type !== 'limit') throw marketRejection('typeForResponse');
  if (timeInForce !== 'day' && timeInForce !== 'ioc') throw marketRejection('timeInForceForResponse');
  if (instructions.minQty !== undefined) throw marketRejection('minQtyForResponse');
}

export function withdrawal(): Rejection {
  return marketRejection('responseIsFirm');
}
