import * as z from 'zod';
import { blotter, orderFilter } from '../../venue/control/blotter.js';
import type { OrderShape } from '../../venue/control/shapes.js';
import { document, type Endpoint } from './endpoint.js';

const MAX_ROWS = 10_000;

/** A spreadsheet runs a cell that starts with one of these signs as a formula, even inside quotes or after spaces. */
const FORMULA = /^[\s\p{Cc}\p{Cf}]*[=+\-@＝＋－＠]|^[\t\r\n]/u;

/**
 * Quotes a client's text, and puts an apostrophe before anything that could be a formula. Some spreadsheets split a row
 * at semicolons or tabs instead of commas, so the text after each of those is guarded too.
 */
function textCell(text: string | null | undefined): string {
  const parts = (text ?? '')
    .split(/(?<=[;\t\r\n])/)
    .map((part) => (FORMULA.test(part.replaceAll('"', '')) ? `'${part}` : part));
  return text ? `"${parts.join('').replaceAll('"', '""')}"` : '';
}

const COLUMNS: Record<string, (order: OrderShape) => string | number | null> = {
  Time: ({ at }) => at,
  Session: ({ session }) => textCell(session),
  ClOrdID: ({ clOrdId }) => textCell(clOrdId),
  OrderID: ({ orderId }) => textCell(orderId),
  Account: ({ account }) => textCell(account),
  Side: ({ side }) => side,
  Instrument: ({ instrument }) => textCell(instrument.name),
  Type: ({ type }) => type,
  Price: ({ price }) => price,
  TimeInForce: ({ timeInForce }) => timeInForce,
  OrderQty: ({ orderQty }) => orderQty,
  CumQty: ({ cumQty }) => cumQty,
  LeavesQty: ({ leavesQty }) => leavesQty,
  AvgPx: ({ avgPx }) => avgPx,
  Status: ({ status }) => status,
};

export function ordersCsv(venue: Parameters<typeof blotter>[0]): Endpoint {
  return document(
    '/api/orders.csv',
    'The newest orders that fit a filter, as CSV',
    orderFilter.extend({ limit: z.int().min(1).max(MAX_ROWS).default(MAX_ROWS) }),
    'text/csv; charset=utf-8',
    (filter) => {
      const rows = blotter(venue, filter).map((order) => Object.values(COLUMNS).map((cell) => cell(order)));
      const lines = [Object.keys(COLUMNS), ...rows].map((cells) => `${cells.join(',')}\r\n`);
      // Excel reads the file as UTF-8 only if it starts with a byte-order mark.
      return { body: `\uFEFF${lines.join('')}`, file: 'orders.csv' };
    },
  );
}
