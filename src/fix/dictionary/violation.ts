export const SessionRejectReason = {
  InvalidTagNumber: 0,
  RequiredTagMissing: 1,
  TagNotDefinedForMessageType: 2,
  TagWithoutValue: 4,
  ValueIncorrect: 5,
  IncorrectDataFormat: 6,
  CompIdProblem: 9,
  SendingTimeAccuracy: 10,
  InvalidMsgType: 11,
  TagRepeated: 13,
  TagOutOfOrder: 14,
  GroupFieldsOutOfOrder: 15,
  IncorrectGroupCount: 16,
  Other: 99,
} as const;

/** A mistake that a setting can correct. `value` is what the client sent. */
export interface Cause {
  readonly id:
    'unknownTag' | 'unknownCompId' | 'wrongTargetCompId' | 'otherVersion' | 'wrongPassword' | 'notFix' | 'resetRefused';
  readonly value?: string;
}

/** Why a message or a Logon is refused. */
export interface Refusal {
  readonly text: string;
  readonly cause?: Cause;
}

/** The contents of a session-level Reject: SessionRejectReason(373), RefTagID(371) and Text(58). */
export interface Violation extends Refusal {
  readonly reason: number;
  readonly tag?: number;
}
