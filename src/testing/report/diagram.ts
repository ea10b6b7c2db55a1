import { type Pair, valueOf } from '../../fix/codec/pairs.js';
import { dictionaryOf } from '../../fix/dialect/versions.js';
import type { Dictionary } from '../../fix/dictionary/dictionary.js';
import { describeValue, nameFields, nameOfMessage, nameOfValue } from '../../fix/dictionary/names.js';
import { Tag } from '../../fix/tags.js';
import { type Markup, markup } from './markup.js';
import { safeText } from './plain-text.js';
import type { TranscriptEntry, TranscriptMessage } from './report.js';
import { type Arrow, sequenceDiagram } from './sequence-diagram.js';

/** Draws a transcript as a sequence diagram. The message `marked` stands out, and shows its fields. */
export function diagram(transcript: readonly TranscriptEntry[], marked?: TranscriptEntry): Markup {
  const entries = transcript.map((entry) =>
    entry.kind === 'note' ? { ...entry, text: safeText(entry.text) } : arrow(entry, entry === marked),
  );
  return sequenceDiagram<Markup>((tag, attributes, content) => {
    const written = Object.entries(attributes).map(([name, value]) =>
      value === true ? ` ${name}` : value && markup` ${name}="${value}"`,
    );
    return markup`<${tag}${written}>${content}</${tag}>${tag === 'b' || tag === 'summary' ? '' : '\n'}`;
  }, entries);
}

function arrow(message: TranscriptMessage, isMarked: boolean): Arrow<Markup> {
  const { kind, session, peer, pairs, dictionary = dictionaryOf(pairs) } = message;
  const fields = nameFields(dictionary, pairs).map(
    ({ label, value, depth }) => markup`<dt>${'  '.repeat(depth)}${label}<dd>${value}`,
  );
  const heading = markup`${isMarked ? '✘ ' : ''}${nameOfMessage(dictionary, pairs)} <small>${keyValues(pairs, dictionary)}</small>`;
  const ends = { session: safeText(session), peer: peer && safeText(peer) };
  return { kind, ...ends, isMarked, isOpen: isMarked, heading, fields: markup`<dl>${fields}</dl>` };
}

/** A few values that identify a message in the sequence diagram. */
function keyValues(pairs: readonly Pair[], dictionary: Dictionary): string {
  const show = (...tags: number[]): string | undefined => {
    const [tag, value] =
      tags.map((each) => [each, valueOf(pairs, each)] as const).find(([, found]) => found !== undefined) ?? [];
    return tag === undefined || value === undefined
      ? undefined
      : (nameOfValue(dictionary, tag, value) ?? describeValue(dictionary, tag, value).slice(0, 30));
  };
  const price = show(Tag.LastPx, Tag.Price);
  return [
    show(Tag.ClOrdID, Tag.QuoteID),
    show(Tag.ExecType, Tag.QuoteStatus, Tag.Side),
    show(Tag.LastQty, Tag.OrderQty),
    price && `@ ${price}`,
    valueOf(pairs, Tag.PossDupFlag) === 'Y' && '(resent)',
  ]
    .filter(Boolean)
    .join(' ');
}
