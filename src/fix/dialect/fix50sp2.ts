import { MsgType, Tag } from '../tags.js';
import type { FixVersion } from './version.js';

/** The values of DefaultApplVerID for FIX 5.0, FIX 5.0 SP1 and FIX 5.0 SP2. */
export const ApplVerID = { FIX50: '7', FIX50SP1: '8', FIX50SP2: '9' } as const;

const LAST_UPDATE_TIME = 779;
const MASS_ACTION_REPORT_ID = 1369;
/** FIX 5.0 lists the values of TradingSessionID, and this one means the day session. */
export const DAY_SESSION = '1';

export const FIX50SP2: FixVersion = {
  name: 'FIX.5.0SP2',
  beginString: 'FIXT.1.1',
  rules: [
    { set: Tag.TradingSessionID, to: DAY_SESSION, when: [{ of: Tag.TradingSessionID, is: ['DAY'] }] },
    { in: [MsgType.Logon], set: Tag.DefaultApplVerID, to: { from: 'applVerId', otherwise: ApplVerID.FIX50SP2 } },
    {
      in: [MsgType.OrderMassCancelReport],
      set: MASS_ACTION_REPORT_ID,
      to: { from: Tag.OrderID },
      when: [{ of: 'applVerId', isNot: [ApplVerID.FIX50] }],
    },
    {
      in: [MsgType.Snapshot],
      set: LAST_UPDATE_TIME,
      to: { from: 'now' },
      when: [{ of: 'applVerId', isNot: [ApplVerID.FIX50, ApplVerID.FIX50SP1] }],
    },
  ],
  dropsUndefinedFields: true,
};
