/** A FIX dictionary as plain data. The build saves it as JSON, and the QuickFIX XML export is generated from it. */
export interface DictionarySpec {
  fields: FieldSpec[];
  header: Member[];
  trailer: Member[];
  components: Record<string, Member[]>;
  messages: MessageSpec[];
  /** FIXT has a dictionary of its own for session messages. These are its tags. */
  transportTags?: number[];
}

export interface FieldSpec {
  tag: number;
  name: string;
  type: string;
  /** For an enumerated field, maps each wire value to its name. */
  values?: Record<string, string>;
  /** An enumerated field may also hold any number from this one up, with a meaning that two firms agree on. */
  ownValuesFrom?: number;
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
