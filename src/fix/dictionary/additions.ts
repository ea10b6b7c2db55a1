import type { DictionarySpec, FieldSpec, Member } from './spec.js';

export interface Addition extends FieldSpec {
  /** The MsgTypes that may carry the field. */
  messages: string[];
}

/** Lays optional custom fields over a dictionary. */
export function withAdditions(base: DictionarySpec, additions: readonly Addition[]): DictionarySpec {
  const addedTo = (msgType: string): Member[] =>
    additions
      .filter(({ messages }) => messages.includes(msgType))
      .map(({ name }) => ({ kind: 'field', name, required: false }));
  const fields = additions.map(({ tag, name, type, values }) => ({ tag, name, type, values }));
  return {
    ...base,
    fields: [...base.fields, ...fields].sort((a, b) => a.tag - b.tag),
    messages: base.messages.map((each) => ({ ...each, members: [...each.members, ...addedTo(each.msgType)] })),
  };
}
