import { toWire } from '../../common/text.js';
import { formatTimestamp } from '../../fix/codec/time.js';
import { MsgType, Tag } from '../../fix/tags.js';
import type { Exchange } from '../../gateway/exchange/exchange.js';
import { kindOf, type Field } from '../../gateway/exchange/field-table.js';
import type { SessionDetails } from './session-directory.js';

// The fields that a test client puts into its session messages by itself.

/** A value of undefined leaves the field out. */
export type Outgoing = readonly [tag: number, value: string | undefined];

const USUAL_HEART_BT_INT = 30;
const RAW_DATA_LENGTH = 95;
const USERNAME = 553;

/** Whether a Logon can make the sequence numbers start again. */
export function canReset({ exchange }: SessionDetails): boolean {
  if (!exchange) return true;
  const hasFlag = exchange.requests.get(MsgType.Logon)?.fields.has(Tag.ResetSeqNumFlag) === true;
  return hasFlag && exchange.dialect.sessionRules.resetSeqNumFlag === 'reset';
}

/** A Logon's own fields. `heartBtInt` is used if the exchange allows it. */
export function logonFields(details: SessionDetails, resets: boolean, heartBtInt = USUAL_HEART_BT_INT): Outgoing[] {
  const fields = details.exchange?.requests.get(MsgType.Logon)?.fields;
  const interval = fields?.get(Tag.HeartBtInt)?.field;
  const allowed = interval && [heartBtInt, USUAL_HEART_BT_INT].find((each) => allows(interval, each));
  const password = details.password && toWire(details.password);
  const usesRawData = password !== undefined && fields?.has(Tag.RawData) && !fields.has(Tag.Password);
  const secret: Outgoing[] = usesRawData
    ? [
        [RAW_DATA_LENGTH, String(password.length)],
        [Tag.RawData, password],
      ]
    : [[Tag.Password, password]];
  const all: Outgoing[] = [
    [Tag.EncryptMethod, '0'],
    [Tag.HeartBtInt, interval && allowed === undefined ? exampleOf(interval) : String(allowed ?? heartBtInt)],
    [Tag.ResetSeqNumFlag, resets && canReset(details) ? 'Y' : undefined],
    ...secret,
  ];
  return all.filter(([, value]) => value !== undefined);
}

/** A value for each field that the exchange requires in a session message. */
export function requiredFields(
  { exchange, compId }: SessionDetails,
  msgType: string,
  nextExpected: number,
): Outgoing[] {
  const known = new Map<number, string | undefined>([
    [USERNAME, compId],
    [Tag.NextExpectedMsgSeqNum, String(nextExpected)],
    [Tag.DefaultApplVerID, '9'],
  ]);
  const listed = [...(exchange?.requests.get(msgType)?.fields.values() ?? [])];
  const layout = exchange?.dialect.firm.inbound?.layout(msgType);
  return listed
    .filter(({ field }) => layout?.required.includes(field.tag))
    .map(({ field }) => [field.tag, field.entry.example ?? known.get(field.tag) ?? exampleOf(field)]);
}

/** The HandlInst that suits an exchange. */
export function handlInstFor(exchange: Exchange | undefined): string {
  const field = exchange?.fields.withTag(Tag.HandlInst);
  return field?.entry.example ?? (!field || allows(field, 1) ? '1' : exampleOf(field));
}

function allows({ values, entry: { min = -Infinity, max = Infinity } }: Field, value: number): boolean {
  return (values?.has(String(value)) ?? true) && value >= min && value <= max;
}

function exampleOf({ entry, values, spec }: Field): string {
  const [listed] = [...(values ?? [])].find(([, { reject, unsupported }]) => !reject && !unsupported) ?? [];
  const given = entry.example ?? listed;
  if (given !== undefined) return given;
  if (spec.type === 'UTCTIMESTAMP') return formatTimestamp(Date.now());
  if (spec.type === 'BOOLEAN') return 'N';
  if (kindOf(spec) === 'number') return String(Math.min(Math.max(1, entry.min ?? 1), entry.max ?? Infinity));
  return 'TEST'.slice(0, spec.type === 'CHAR' ? 1 : entry.maxLength);
}
