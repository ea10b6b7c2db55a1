import { withAdditions } from '../../fix/dictionary/additions.js';
import type { DictionarySpec, FieldSpec, Member, MessageSpec } from '../../fix/dictionary/spec.js';
import { MsgType, REPLACES, Tag } from '../../fix/tags.js';
import { CUSTOM_FIELDS } from '../custom-fields.js';

// The build uses these to make the venue's dictionaries from the stock ones.

const optional = (name: string): Member => ({ kind: 'field', name, required: false });

const LOGON_FIELDS = ['Username', 'Password'];
/** The FIX 4.2 messages that get legs in their body, and those that get them in each entry of a repeating group. */
const WITH_LEGS = ['8', 'S', 'W', 'c', 'd', 'e', 'f'];
const WITH_LEGS_IN_GROUP: Partial<Record<string, string>> = { R: 'NoRelatedSym', V: 'NoRelatedSym', X: 'NoMDEntries' };

/** A change to a stock dictionary. Most changes bring it in line with the FIX standard's Orchestra file. */
interface Corrections {
  /** The values to add to enumerated fields, by tag. */
  readonly values?: Partial<Record<number, FieldSpec['values']>>;
  /** The enumerated fields that may hold any value. */
  readonly open?: readonly string[];
  /** The enumerated fields in which two firms may agree on values of their own, from 100 up. */
  readonly reserved100Plus?: readonly string[];
  /** The optional fields to add, by message or component, and then by the member that they follow. */
  readonly members?: Partial<Record<string, Partial<Record<string, readonly string[]>>>>;
}

/** US venues took this ExecInst from FIX 5.0, and use it in every version. */
const SWEEP = { [Tag.ExecInst]: { f: 'INTERMARKET_SWEEP' } };

const FIX44: Corrections = {
  values: { ...SWEEP, [Tag.OrdRejReason]: { 12: 'SURVEILLANCE_OPTION' } },
  members: {
    SideCrossOrdModGrp: { ClOrdLinkID: ['OrigOrdModTime'] },
    TrdCapRptSideGrp: { ClrInstGrp: ['ClearingFeeIndicator'] },
  },
};

const FIX42: Corrections = {
  values: {
    ...SWEEP,
    [Tag.MsgType]: { AB: 'NEW_ORDER_MULTILEG', AC: 'MULTILEG_ORDER_CANCEL_REPLACE' },
    [Tag.SecurityType]: { MLEG: 'MULTI_LEG_INSTRUMENT' },
    [Tag.Side]: { B: 'AS_DEFINED', C: 'OPPOSITE' },
    [Tag.TimeInForce]: { 7: 'AT_THE_CLOSE' },
    // The stock dictionary has only SHIFT_JIS, which engines that were built on it still send.
    [Tag.MessageEncoding]: { Shift_JIS: 'SHIFT_JIS_STANDARD' },
  },
  open: ['SettlCurrFxRateCalc'],
};

const REF_APPL_VERSION = ['RefApplVerID', 'RefApplExtID', 'RefCstmApplVerID'];
const ENGINE_AND_APPLICATION = ['FIXEngine', 'ApplicationSystem'].flatMap((subject) =>
  ['Name', 'Version', 'Vendor'].map((property) => subject + property),
);
const FIXT: Corrections = {
  open: ['TradingSessionID'],
  reserved100Plus: ['SessionRejectReason', 'SessionStatus', 'AttachmentEncodingType'],
  members: {
    Logon: {
      MsgDirection: [...REF_APPL_VERSION, 'DefaultVerIndicator'],
      DefaultCstmApplVerID: ENGINE_AND_APPLICATION,
    },
    Logout: { EncodedText: ['SessionStatus', 'NextExpectedMsgSeqNum'] },
    Reject: { RefMsgType: REF_APPL_VERSION },
    SequenceReset: { NewSeqNo: ['ApplLevelRecoveryIndicator'] },
  },
};

function corrected(stock: DictionarySpec, corrections: Corrections): DictionarySpec {
  const fieldOf = (field: FieldSpec): FieldSpec => {
    if (!field.values) return field;
    if (corrections.open?.includes(field.name)) return { ...field, values: undefined };
    const values = { ...field.values, ...corrections.values?.[field.tag] };
    return corrections.reserved100Plus?.includes(field.name)
      ? { ...field, values, ownValuesFrom: 100 }
      : { ...field, values };
  };
  const membersOf = (owner: string, members: readonly Member[]): Member[] =>
    members.flatMap((member) => [
      member.kind === 'group' ? { ...member, members: membersOf(owner, member.members) } : member,
      ...(corrections.members?.[owner]?.[member.name] ?? []).map(optional),
    ]);
  return {
    ...stock,
    fields: stock.fields.map(fieldOf),
    messages: stock.messages.map((message) => ({ ...message, members: membersOf(message.name, message.members) })),
    components: Object.fromEntries(
      Object.entries(stock.components).map(([name, members]) => [name, membersOf(name, members)]),
    ),
  };
}

/** The fields and components that `members` use, at any depth. */
function usedBy(spec: DictionarySpec, members: readonly Member[]): Pick<DictionarySpec, 'fields' | 'components'> {
  const names = new Set<string>();
  const visit = (member: Member): void => {
    names.add(member.name);
    if (member.kind === 'group') member.members.forEach(visit);
    if (member.kind === 'component') spec.components[member.name]?.forEach(visit);
  };
  members.forEach(visit);
  return {
    fields: spec.fields.filter(({ name }) => names.has(name)),
    components: Object.fromEntries(Object.entries(spec.components).filter(([name]) => names.has(name))),
  };
}

export function extendFix44(stock: DictionarySpec): DictionarySpec {
  return withAdditions(corrected(stock, FIX44), CUSTOM_FIELDS);
}

/**
 * FIX 4.2 has no multileg orders. US options venues add FIX 4.4's NewOrderMultileg and its legs, and so does this. It
 * also adds a password, a Text on a QuoteRequest, and the values that those venues add to CustomerOrFirm.
 */
export function extendFix42(stock: DictionarySpec, fix44: DictionarySpec): DictionarySpec {
  const legs = fix44.components.LegOrdGrp?.[0];
  if (!legs) throw new Error('The FIX 4.4 dictionary has no LegOrdGrp');
  const borrowed = usedBy(fix44, [legs, ...[...LOGON_FIELDS, 'MultiLegRptTypeReq'].map(optional)]);
  const own = corrected(stock, FIX42);
  const isKept = ({ name }: { name: string }): boolean => name !== 'CustomerOrFirm';
  const extended = {
    ...own,
    fields: [...own.fields.filter(isKept), ...borrowed.fields],
    components: { ...own.components, ...borrowed.components },
    messages: own.messages.flatMap((message) =>
      withMultileg({ ...message, members: message.members.filter(isKept) }, { ...legs, required: false }),
    ),
  };
  return withAdditions(extended, CUSTOM_FIELDS);
}

function withMultileg(message: MessageSpec, legs: Member): MessageSpec[] {
  const { msgType, members } = message;
  if (msgType === MsgType.NewOrderSingle || REPLACES.includes(msgType)) {
    const isNew = msgType === MsgType.NewOrderSingle;
    const loosened = members.map((each) => (each.name === 'HandlInst' ? optional(each.name) : each));
    const multileg = {
      ...message,
      msgType: isNew ? MsgType.NewOrderMultileg : MsgType.MultilegOrderCancelReplace,
      name: isNew ? 'NewOrderMultileg' : 'MultilegOrderCancelReplace',
      members: [...loosened, { ...legs, required: true }, optional('MultiLegRptTypeReq')],
    };
    return [message, multileg];
  }
  const inGroups = members.map((each) =>
    each.kind === 'group' && each.name === WITH_LEGS_IN_GROUP[msgType]
      ? { ...each, members: [...each.members, legs] }
      : each,
  );
  if (WITH_LEGS.includes(msgType)) inGroups.push(legs);
  if (msgType === MsgType.QuoteRequest) inGroups.push(optional('Text'));
  if (msgType === MsgType.Logon) inGroups.push(...LOGON_FIELDS.map(optional));
  return [{ ...message, members: inGroups }];
}

const XML_NON_FIX: MessageSpec = {
  msgType: 'n',
  name: 'XMLnonFIX',
  category: 'admin',
  members: [{ kind: 'component', name: 'AttachmentGrp', required: false }],
};

/**
 * Completes the FIXT.1.1 session layer, of which jspurefix has only a part. It also allows any TradingSessionID, because
 * FIX lets two firms agree on values of their own.
 */
export function extendFix50(stock: DictionarySpec): DictionarySpec {
  const own = corrected(stock, FIXT);
  const header = own.header.toSpliced(3, 0, ...['ApplVerID', 'ApplExtID', 'CstmApplVerID'].map(optional));
  const messages = [...own.messages, XML_NON_FIX].map((message) => ({
    ...message,
    members: message.members.map((each) => (each.name === 'DefaultApplVerID' ? { ...each, required: true } : each)),
  }));
  const spec = withAdditions({ ...own, header, messages }, CUSTOM_FIELDS);
  return { ...spec, transportTags: transportOf(spec).fields.map(({ tag }) => tag) };
}

/** The session layer of a FIX 5.0 dictionary, which QuickFIX wants in a file of its own. */
export function transportOf(spec: DictionarySpec): DictionarySpec {
  const messages = spec.messages.filter(({ category }) => category === 'admin');
  const members = [...spec.header, ...spec.trailer, ...messages.flatMap((message) => message.members)];
  return { ...spec, messages, ...usedBy(spec, members) };
}
