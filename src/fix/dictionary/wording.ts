/** How one session names fields. */
export interface FieldNames {
  /** The name and number by which the session knows one of the venue's tags, such as `Price(44)`. */
  label(tag: number): string;
  /** The number that the session uses for one of the venue's tags. */
  theirTag(tag: number): number;
  /** The venue's tag for the field that the session uses in place of this one. It is usually the same tag. */
  standIn(tag: number): number;
}

/** A text that names fields. It is put into words last, when it is known which session will read it. */
export type Wording = (names: FieldNames) => string;
