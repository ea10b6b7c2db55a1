import { Tag } from '../tags.js';
import { applyEdit, partOfEdit, type FieldEdit } from './field-edit.js';
import { checksumOf, joinPairs, splitPairs, type Pair } from './pairs.js';

export const FRAME_TAGS: readonly number[] = [Tag.BeginString, Tag.BodyLength, Tag.CheckSum];
export const TRAILER_LENGTH = '10=000|'.length;

/**
 * Breaks a well-framed message on purpose, by setting or removing its BeginString, BodyLength or CheckSum. A CheckSum
 * that the edit leaves alone stays right.
 */
export function editFrame(wire: string, edit: FieldEdit): string {
  const edited = (pairs: readonly Pair[], ...tags: number[]): string => {
    const part = partOfEdit(edit, (tag) => tags.includes(tag));
    return joinPairs(applyEdit(pairs, part, () => false));
  };
  const bodyAt = wire.indexOf('\x01', wire.indexOf('\x01') + 1) + 1;
  const front = splitPairs({ lengthTags: [] }, wire.slice(0, bodyAt));
  const summed = edited(front, Tag.BeginString, Tag.BodyLength) + wire.slice(bodyAt, -TRAILER_LENGTH);
  return summed + edited([[Tag.CheckSum, checksumOf(summed)]], Tag.CheckSum);
}
