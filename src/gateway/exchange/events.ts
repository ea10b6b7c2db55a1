import type { Report } from '../reports/report.js';

// An event says why a message is sent. Exchange files name events in their conditions and reasons.

/** The venue sends these only when a tester asks for them, so it can refuse to. */
export const AVOIDABLE_EVENTS = ['bust', 'correction', 'restated', 'suspended', 'stopped', 'status'] as const;
/** The venue sends these only for an exchange that asks for them. */
export const EXTRA_EVENTS = ['prevented', 'refilled'] as const;
export const LEG_EVENTS = [
  'new',
  'pendingNew',
  'cancelled',
  'expired',
  'doneForDay',
  'replaced',
  'pendingCancel',
  'pendingReplace',
  'decremented',
  'renewed',
  'restated',
] as const;

export const EVENTS = [
  ...new Set([
    ...LEG_EVENTS,
    ...AVOIDABLE_EVENTS,
    ...EXTRA_EVENTS,
    ...(['fill', 'rejected', 'cancelRejected', 'replaceRejected', 'massCancelled', 'massCancelRejected'] as const),
    ...(['logonRefused', 'logoutAnswered'] as const),
  ]),
];

export type ReplyEvent = (typeof EVENTS)[number];

export function eventOf(report: Report): ReplyEvent {
  if (report.kind === 'cancelReject') return report.responseTo === 'cancel' ? 'cancelRejected' : 'replaceRejected';
  const { execType, details } = report;
  switch (execType) {
    case 'trade':
      return 'fill';
    case 'tradeCancel':
      return 'bust';
    case 'tradeCorrect':
      return 'correction';
    case 'orderStatus':
      return 'status';
    case 'restated':
      return details?.event ?? 'restated';
    default:
      return execType;
  }
}
