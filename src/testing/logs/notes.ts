import type { Place } from './place.js';

export type NoteKind =
  | 'unreadable'
  | 'truncated'
  | 'version'
  | 'missing'
  | 'skipped'
  | 'encrypted'
  | 'checksum'
  | 'copies'
  | 'sessions'
  | 'oneDirection'
  | 'filtered'
  | 'length'
  | 'findings'
  | 'exchange'
  | 'replay';

/** A fact about the log itself. It is no party's fault, so it is never a finding. */
export interface Note {
  readonly kind: NoteKind;
  readonly text: string;
}

const MAX_LISTED = 5;

/** Keeps the first few different items that it is given. */
export class ShortList {
  private readonly items = new Set<string>();

  get size(): number {
    return this.items.size;
  }

  add(item: string): void {
    if (this.items.size <= MAX_LISTED) this.items.add(item);
  }

  /** `a, b and c`. A long list ends with `and others`. */
  describe(): string {
    const shown = [...this.items].map((item, at) => (at < MAX_LISTED ? item : 'others'));
    return shown.length > 1 ? `${shown.slice(0, -1).join(', ')} and ${shown.at(-1) ?? ''}` : shown.join('');
  }

  /** One note if the list is not empty. `write` gets the list as text. */
  notes(kind: NoteKind, write: (listed: string) => string): Note[] {
    return this.size === 0 ? [] : [{ kind, text: write(this.describe()) }];
  }
}

/** `1 message` or `2 messages` */
export const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;

/** Counts how often something happens in a log, and keeps only the first places. */
export class PlaceTally {
  count = 0;
  private readonly places = new Map<number, Place>();

  add(place: Place): void {
    this.count++;
    this.keep(place);
  }

  addAll(other: PlaceTally): void {
    this.count += other.count;
    for (const place of other.places.values()) this.keep(place);
  }

  /** `2 messages (lines 4 and 9)`. Messages that share their lines are given by number. */
  describe(noun: string): string {
    const places = [...this.places.values()];
    const isByNumber = places.some(({ isShared }) => isShared);
    const list = new ShortList();
    for (const { at, message = at } of places) list.add(String(isByNumber ? message : at));
    const unit = isByNumber ? 'message number' : (places[0]?.unit ?? 'line');
    return `${counted(this.count, noun)} (${unit}${list.size === 1 ? '' : 's'} ${list.describe()})`;
  }

  /** One note if anything was counted. `write` gets the count and the places as text. */
  notes(kind: NoteKind, noun: string, write: (counted: string) => string): Note[] {
    return this.count === 0 ? [] : [{ kind, text: write(this.describe(noun)) }];
  }

  private keep(place: Place): void {
    if (this.places.size <= MAX_LISTED) this.places.set(place.message ?? place.at, place);
  }
}

export function formatNote(log: string, { text }: Note): string {
  return `${log}: note: ${text}`;
}
