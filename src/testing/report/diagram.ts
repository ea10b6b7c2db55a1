import { type Pair, valueOf } from '../../fix/codec/pairs.js';
import { dictionaryOf } from '../../fix/dialect/versions.js';
import type { Dictionary } from '../../fix/dictionary/dictionary.js';
import { describeValue, nameFields, nameOfMessage, nameOfValue } from '../../fix/dictionary/names.js';
import { Tag } from '../../fix/dictionary/tags.js';
import { type Markup, markup } from './markup.js';
import { safeText } from './plain-text.js';
import type { TranscriptEntry, TranscriptMessage } from './report.js';

/** Draws a transcript as a sequence diagram. The message `marked` stands out, and shows its fields. */
export function diagram(transcript: readonly TranscriptEntry[], marked?: TranscriptEntry): Markup {
  const messages = transcript.filter((entry) => entry.kind !== 'note');
  // A customer's lane comes before its OMS's.
  const lanes = [
    ...new Set([
      ...messages.flatMap(({ session, peer }) => (peer ? [session, peer] : [])),
      ...messages.map(({ session }) => session),
    ]),
  ];
  const rows = transcript.map((entry) =>
    entry.kind === 'note'
      ? markup`<p class="note">${safeText(entry.text)}</p>\n`
      : arrow(entry, lanes, entry === marked),
  );
  return markup`<div class="diagram" style="--lanes: ${lanes.length + 1}"><div class="lanes">${[...lanes, 'Venue'].map((lane) => markup`<b>${safeText(lane)}</b>`)}</div>
${rows}</div>
`;
}

function arrow({ kind, session, peer, pairs }: TranscriptMessage, lanes: readonly string[], isMarked: boolean): Markup {
  const dictionary = dictionaryOf(pairs);
  const fields = nameFields(dictionary, pairs).map(
    ({ label, value, depth }) => markup`<dt>${'  '.repeat(depth)}${label}<dd>${value}`,
  );
  const heading = markup`${isMarked ? '✘ ' : ''}${nameOfMessage(dictionary, pairs)} <small>${keyValues(pairs, dictionary)}</small>`;
  const ends = `--from: ${lanes.indexOf(session)}; --to: ${peer ? lanes.indexOf(peer) : lanes.length}`;
  return markup`<details class="message ${kind}${isMarked ? ' marked' : ''}" style="${ends}"${isMarked ? ' open' : ''}><summary>${heading}</summary><dl>${fields}</dl></details>\n`;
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
