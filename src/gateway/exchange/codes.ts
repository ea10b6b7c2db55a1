import { REASON_CODES } from '../../market/model/order.js';
import { MARKET_REJECTIONS } from '../../market/model/rejections.js';
import { GATEWAY_REJECTIONS } from '../rejections.js';

/** The venue's reject codes and cancel codes, which exchange files name in their conditions and reasons. */
export const CODES = [
  ...new Set([
    ...Object.values({ ...MARKET_REJECTIONS, ...GATEWAY_REJECTIONS }).map(({ code }) => code),
    ...REASON_CODES,
  ]),
];
