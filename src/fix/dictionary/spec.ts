/** A FIX dictionary as plain data: what the build stores and what the XML export is written from. */
export interface DictionarySpec {
  fields: FieldSpec[];
  header: Member[];
  trailer: Member[];
  components: Record<string, Member[]>;
  messages: MessageSpec[];
}

export interface FieldSpec {
  tag: number;
  name: string;
  type: string;
  /** Wire value to its name, where the field has a closed list. */
  values?: Record<string, string>;
}

export interface MessageSpec {
  msgType: string;
  name: string;
  category: string;
  members: Member[];
}

export type Member =
  | { kind: 'field' | 'component'; name: string; required: boolean }
  | { kind: 'group'; name: string; required: boolean; members: Member[] };
