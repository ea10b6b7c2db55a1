import { builtInSpec, type VersionName } from '../../fix/dictionary/built-in.js';
import type { DictionarySpec, FieldSpec, Member, MessageSpec } from '../../fix/dictionary/spec.js';
import { Tag } from '../../fix/tags.js';
import type { FieldTable } from './field-table.js';

const member =
  (required: boolean) =>
  (name: string): Member => ({ kind: 'field', name, required });

/** The fields that every message has, or has when it is resent. */
export const ENVELOPE: readonly Member[] = [
  ...['BeginString', 'BodyLength', 'MsgType', 'SenderCompID', 'TargetCompID', 'MsgSeqNum', 'SendingTime'].map(
    member(true),
  ),
  ...['PossDupFlag', 'PossResend', 'OrigSendingTime'].map(member(false)),
];
const TRAILER = [member(true)('CheckSum')];

/**
 * The dictionary against which a client's messages are checked. It also knows the standard fields that the exchange does
 * not use, so that a Reject can name them. With `checksValues` off, application messages may hold any value.
 */
export function inboundSpec(
  version: VersionName,
  table: FieldTable,
  messages: readonly MessageSpec[],
  checksValues: boolean,
): DictionarySpec {
  const spec = specOf(table, messages);
  const ofSession = namesIn([
    ...ENVELOPE,
    ...messages.flatMap((each) => (each.category === 'admin' ? each.members : [])),
  ]);
  const own = table.known
    .map((field) => spec.fields.find(({ tag }) => tag === field.tag) ?? field.spec)
    .map((field) => (checksValues || ofSession.has(field.name) ? field : { ...field, values: undefined }));
  const [tags, names] = [new Set(own.map(({ tag }) => tag)), new Set(own.map(({ name }) => name.toLowerCase()))];
  const others = builtInSpec(version).fields.filter(
    ({ tag, name }) => !tags.has(tag) && !names.has(name.toLowerCase()),
  );
  return {
    ...spec,
    fields: [...own, ...others.filter(({ tag }) => tag < 5000)],
    messages: messages.map((each) => ({ ...each, header: [...ENVELOPE, ...(each.header ?? [])] })),
    groupsInAnyOrder: true,
  };
}

/** A dictionary of these messages. Those that share a MsgType become one, which requires only what they all require. */
export function specOf(table: FieldTable, messages: readonly MessageSpec[]): DictionarySpec {
  const byType = new Map<string, MessageSpec>();
  for (const message of messages) {
    const first = byType.get(message.msgType);
    const members = first ? joined(first.members, message.members) : message.members;
    byType.set(message.msgType, { ...(first ?? message), header: undefined, members });
  }
  const header = [...ENVELOPE, ...messages.reduce((all: Member[], each) => joined(all, each.header ?? []), [])];
  const merged = [...byType.values()];
  const names = namesIn([...header, ...TRAILER, ...merged.flatMap(({ members }) => members)]);
  const msgTypes = Object.fromEntries(merged.map(({ msgType, name }) => [msgType, name.toUpperCase()]));
  const fields = [...names]
    .map((name) => table.named(name).spec)
    .map((field): FieldSpec => (field.tag === Tag.MsgType ? { ...field, values: msgTypes } : field))
    .sort((a, b) => a.tag - b.tag);
  return { fields, header, trailer: TRAILER, components: {}, messages: merged };
}

function joined(first: readonly Member[], second: readonly Member[]): Member[] {
  const both = first.map((one): Member => {
    const other = second.find(({ name }) => name === one.name);
    const required = one.required && other?.required === true;
    if (one.kind === 'group' && other?.kind === 'group')
      return { ...one, required, members: joined(one.members, other.members) };
    return { ...one, required };
  });
  const added = second.filter(({ name }) => !first.some((one) => one.name === name));
  return [...both, ...added.map((each) => ({ ...each, required: false }))];
}

function namesIn(members: readonly Member[]): Set<string> {
  return new Set(members.flatMap((each) => [each.name, ...(each.kind === 'group' ? namesIn(each.members) : [])]));
}
