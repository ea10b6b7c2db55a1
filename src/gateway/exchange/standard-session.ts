import type { VersionName } from '../../fix/dictionary/built-in.js';
import type { ExchangeFile } from './file-schema.js';

const [required, optional] = ['required', 'optional'] as const;

/** The session messages as FIX has them. Every exchange file starts from these, and gives only what differs. */
export function standardSession(version: VersionName | undefined): ExchangeFile {
  const application = version === 'FIX.5.0SP2' ? { DefaultApplVerID: required } : undefined;
  const logon = { EncryptMethod: required, HeartBtInt: required, ResetSeqNumFlag: optional, ...application };
  const messages = {
    Logon: { fields: logon },
    Heartbeat: { fields: { TestReqID: optional } },
    TestRequest: { fields: { TestReqID: required } },
    ResendRequest: { fields: { BeginSeqNo: required, EndSeqNo: required } },
    Reject: {
      fields: {
        RefSeqNum: required,
        RefTagID: optional,
        RefMsgType: optional,
        SessionRejectReason: optional,
        Text: optional,
      },
    },
    SequenceReset: { fields: { GapFillFlag: optional, NewSeqNo: required } },
    Logout: { fields: { Text: optional } },
  };
  return { requests: messages, replies: messages };
}
