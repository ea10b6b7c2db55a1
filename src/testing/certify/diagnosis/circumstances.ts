import type { Delivery, Disturbance } from '../checks/deliveries.js';

/** Something unusual about a message, which may be why the OMS handled it wrongly. */
export interface Circumstance {
  readonly id: string;
  readonly fact: string;
  /** For a count. The OMS has been through the circumstance only up to the highest count that it got right. */
  readonly size?: number;
  /** What FIX or good practice asks of an OMS in this circumstance. */
  readonly duty?: string;
}

/** A count is a circumstance from the first of these on. Beyond the second, all counts are alike. */
const MANY = { least: 30, most: 10_000 };
const OLD_MS = 30_000;

const DISTURBANCES: Record<Disturbance, readonly [fact: string, duty?: string]> = {
  resent: [
    'came only in a resend, with PossDupFlag(43)=Y',
    'Act on a resent message that you have not had. PossDupFlag says only that it may have come before.',
  ],
  resentLate: ['had an OrigSendingTime(122) of over 30 seconds ago', 'Book a resent report however old it is.'],
  pastGap: [
    'came past a gap, ahead of the missing messages',
    'Hold back what comes past a gap, and process it once the gap is closed.',
  ],
  fragmented: ['came in several pieces', 'Buffer the stream. A read may end anywhere in a message.'],
  bytewise: [
    'came with its first and last bytes one at a time',
    'A read may end anywhere, even inside BodyLength or CheckSum.',
  ],
  edited: ['had fields that the case had changed'],
  possResend: [
    'had PossResend(97)=Y, but was new',
    'A message with PossResend(97)=Y is new unless you have had its ID.',
  ],
  withLogon: ['came right behind a Logon', 'Process what follows a Logon, even if it is in the same read.'],
  afterLogout: [
    "came after the OMS's Logout, and before the answer to it",
    'Go on processing messages until your Logout is answered.',
  ],
  duringResend: ['came while the OMS had a ResendRequest to answer', 'Go on processing messages while you resend.'],
  long: ['was over 1,000 bytes long', 'A message may be longer than your read buffer.'],
  awkwardText: [
    'had a Text(58) with "=" or with letters beyond ASCII',
    'Split a field at its first "=" only, and count BodyLength and CheckSum in bytes.',
  ],
  garbled: ['was garbled', 'Ignore a garbled message, and look for the next 8=FIX. The gap then brings a resend.'],
  gapFill: ['was a GapFill', 'After a GapFill, expect NewSeqNo(36) next, and process the messages that you held back.'],
  sequenceReset: [
    'was a SequenceReset in Reset mode',
    'After a SequenceReset without GapFillFlag, expect NewSeqNo(36) next, whatever its own MsgSeqNum is.',
  ],
  repeat: ['had a MsgSeqNum that had come before', 'Ignore a PossDup whose MsgSeqNum you have had, and go on.'],
  highSeqNum: ['had a MsgSeqNum over 32,767', 'Keep sequence numbers in at least 32 bits.'],
};

export const formatCount = (count: number): string => count.toLocaleString('en-US');

export function circumstanceOf(disturbance: Disturbance): Circumstance {
  const [fact, duty] = DISTURBANCES[disturbance];
  return { id: disturbance, fact, duty };
}

export function ifMany(id: string, count: number, fact: string, duty: string): Circumstance[] {
  if (count < MANY.least) return [];
  return [{ id, size: Math.min(count, MANY.most), fact: fact.replace('#', formatCount(count)), duty }];
}

export function ifBurst(count: number, fact: string): Circumstance[] {
  return ifMany('burst', count, fact, 'Look for a limit on what one read, a queue or a buffer can hold.');
}

/** How a message came, whatever it was about. */
export function arrivalOf({ manners, inBurst }: Delivery): Circumstance[] {
  const how = manners.includes('pastGap') ? ' past a gap' : manners.includes('resent') ? ' in a resend' : '';
  const burst = ifBurst(inBurst, `was number # in a burst of messages${how}`).map((each) => ({
    ...each,
    id: each.id + how,
  }));
  return [...[...new Set(manners)].map(circumstanceOf), ...burst];
}

/** What has happened between two messages. `what` is what the OMS had to remember meanwhile. */
export function intervalOf(earlier: Delivery, later: Delivery, since: string, what: string): Circumstance[] {
  const hasPassed = (event: keyof Delivery['era']): boolean => later.era[event] > earlier.era[event];
  const seconds = Math.round((later.at - earlier.at) / 1000);
  const found: Circumstance[] = [];
  const add = (id: string, fact: string, duty: string): void => void found.push({ id, fact, duty });
  if (hasPassed('restarts'))
    add('restart', `came after a restart that followed ${since}`, `Keep ${what} across a restart.`);
  else if (hasPassed('resets'))
    add('reset', `came after a sequence reset that followed ${since}`, `Keep ${what} at a sequence reset.`);
  else if (hasPassed('logons'))
    add('logon', `came on a later connection than ${since}`, `Keep ${what} across connections.`);
  if (hasPassed('days'))
    add('day', `came on a later trading day than ${since}`, `Keep ${what} beyond the end of the day.`);
  if (later.at - earlier.at > OLD_MS)
    add('age', `came ${seconds} seconds after ${since}`, `Look for a timer that discards ${what}.`);
  const between = later.serial - earlier.serial - 1;
  return [
    ...found,
    ...ifMany(
      'distance',
      between,
      `came # messages after ${since}`,
      `Look for a limit on the table that holds ${what}.`,
    ),
  ];
}
