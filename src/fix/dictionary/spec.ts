/** A FIX dictionary as plain data. The build saves it as JSON, and the QuickFIX XML export is generated from it. */
export interface DictionarySpec {
  fields: FieldSpec[];
  header: Member[];
  trailer: Member[];
  components: Record<string, Member[]>;
  messages: MessageSpec[];
  /** FIXT has a dictionary of its own for session messages. These are its tags. */
  transportTags?: number[];
  /** Whether the fields of a group's entry may follow its first field in any order. */
  groupsInAnyOrder?: boolean;
}

export interface FieldSpec {
  tag: number;
  name: string;
  type: string;
  /** For an enumerated field, maps each wire value to its name. */
  values?: Record<string, string>;
  /** An enumerated field may also hold any number from this one up, with a meaning that two firms agree on. */
  ownValuesFrom?: number;
  limits?: Limits;
}

/** What an exchange demands of a value, beyond its type. */
export interface Limits {
  maxLength?: number;
  /** The characters that a value may not hold. It must then also be printable ASCII. */
  forbids?: string;
  min?: number;
  max?: number;
}

export interface MessageSpec {
  msgType: string;
  name: string;
  category: string;
  /** Set if the message has a header of its own. */
  header?: Member[];
  members: Member[];
}

export type Member =
  | { kind: 'field' | 'component'; name: string; required: boolean }
  | { kind: 'group'; name: string; required: boolean; members: Member[] };
