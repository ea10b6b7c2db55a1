import type { Pair } from '../../fix/codec/pairs.js';
import { dictionaryOf } from '../../fix/dialect/versions.js';
import { nameFields, nameOfMessage } from '../../fix/dictionary/names.js';
import { summarize } from '../../fix/dictionary/summary.js';
import type { DecodedShape } from '../../venue/control/shapes.js';
import type { TranscriptShape } from '../../venue/control/tool-shapes.js';
import { safeText } from './plain-text.js';
import type { TranscriptEntry } from './report.js';

/** The console draws only the end of a longer transcript. */
const MAX_ENTRIES = 500;

export function decodedView(pairs: readonly Pair[], dictionary = dictionaryOf(pairs)): DecodedShape {
  return {
    name: nameOfMessage(dictionary, pairs),
    summary: summarize(dictionary, pairs),
    fields: nameFields(dictionary, pairs),
  };
}

/** A transcript as the console draws it. `markedAt` is the index of the message that went wrong. */
export function transcriptView(transcript: readonly TranscriptEntry[], markedAt?: number): TranscriptShape[] {
  const skipped = Math.max(0, transcript.length - MAX_ENTRIES);
  const entries = transcript.slice(skipped).map((entry, index): TranscriptShape =>
    entry.kind === 'note'
      ? { kind: 'note', text: safeText(entry.text) }
      : {
          kind: entry.kind,
          session: safeText(entry.session),
          isMarked: skipped + index === markedAt,
          ...decodedView(entry.pairs, entry.dictionary),
        },
  );
  return skipped > 0 ? [{ kind: 'note', text: `The first ${skipped} steps are not shown.` }, ...entries] : entries;
}
