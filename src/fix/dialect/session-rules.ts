import { SUB_ID_TAGS } from '../codec/route.js';

/** The points on which an exchange's session protocol may depart from FIX. */
export interface SessionRules {
  readonly resetSeqNumFlag: 'reset' | 'ignore' | 'refuse';
  /** Whether a message whose MsgSeqNum is too high waits for the gap to be filled, or must be sent again. */
  readonly pastGap: 'queue' | 'discard';
  /** What is sent before the connection is closed for a MsgSeqNum that is too low. */
  readonly seqNumTooLow: 'logout' | 'reject';
  readonly origSendingTime: 'required' | 'optional';
  readonly resendRejects: boolean;
  /** The client may be silent for this multiple of HeartBtInt. */
  readonly silence: number;
  /** The SubIDs and LocationIDs that every message gets from the client's Logon. */
  readonly subIds: readonly number[];
}

export const USUAL_SESSION_RULES: SessionRules = {
  resetSeqNumFlag: 'reset',
  pastGap: 'queue',
  seqNumTooLow: 'logout',
  origSendingTime: 'required',
  resendRejects: true,
  // The extra fifth is FIX's "reasonable transmission time".
  silence: 1.2,
  subIds: SUB_ID_TAGS,
};
