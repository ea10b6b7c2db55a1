import { loadExchange } from '../../dist/venue/settings/exchange-files.js';
import { VOICES } from './exchange-rig.js';

// A long, seeded flow of requests on an exchange. No step depends on an answer, so two venues can be given the same flow.

/** Values, good and bad, for the fields that do not list theirs. */
const VALUES = {
  1: ['ACC', 'ACD', 'A'],
  38: [0, 1, 100, 250, 30_000_000],
  44: ['0.50', '10.001', '10.000000001', '10000.00', '0'],
  50: ['DESK', 'MM1'],
  55: ['ABC', 'NONE', 'BRK A'],
  58: ['note', 'x'.repeat(90)],
  109: ['ABCD', 'WXYZ', 'TOOLONG'],
  110: [1, 100],
  111: [0, 1, 100, 200],
  114: ['N', 'Y'],
  115: ['ABCD', 'WXYZ'],
  116: ['D1', 'D2'],
  126: ['20300102-20:00:00', '20300103-20:00:00'],
  201: [0, 1],
  202: [45, 55, 51],
  211: ['0', '0.01', '-0.01'],
  439: [5, 77],
  440: [5, '05'],
  7928: ['AA', 'AAN', 'ABD', '--'],
  20107: [1, 2],
};
const HEADER_TAGS = [50, 57, 115, 116, 128, 129];

function randomFrom(seed) {
  let state = seed;
  const below = (limit) => (state = (state * 48_271) % 2_147_483_647) % limit;
  return { below, pick: (choices) => choices[below(choices.length)] };
}

/** Gives a field of a message this value. */
export function withField(message, tag, value) {
  const field = new RegExp(`\\|${tag}=[^|]*`);
  if (field.test(message)) return message.replace(field, () => `|${tag}=${value}`);
  return HEADER_TAGS.includes(tag) ? message.replace('|', () => `|${tag}=${value}|`) : `${message}|${tag}=${value}`;
}

/**
 * Returns steps for the sessions A and B. Each is `{ compId, message }`, or `{ route, body }` for the control API. An
 * order and its replaces also have one number, in `order`.
 */
export function stepsOn(name, count, seed) {
  const { below, pick } = randomFrom(seed);
  const voice = VOICES[name];
  const choices = [...loadExchange(name).requests.get('D').fields].flatMap(([tag, { readings }]) => {
    const values = readings ? [...readings.keys(), 'Z'] : VALUES[tag];
    return values ? [{ tag, values }] : [];
  });
  const newKind = () => ({
    side: 1 + below(2),
    isSpread: voice.spread !== undefined && below(4) === 0,
    extras: pick(voice.extras),
    changes: Array.from({ length: below(3) }, () => pick(choices)).map(({ tag, values }) => [tag, pick(values)]),
  });
  const kinds = Array.from({ length: 8 }, newKind);
  const sent = [];
  const written = (types, ids, { side, isSpread, extras, changes }) => {
    const [qty, cents] = [1 + below(5), below(4)];
    const body = isSpread
      ? `${voice.spread(side, qty, cents)}|59=${side - 1}${qty === 1 ? '|9416=C' : ''}`
      : voice.order(side, qty, cents) + extras;
    // Rules look at the size, the price and the text, which may differ between orders that are otherwise alike.
    const odd = below(6) === 0 ? [pick([38, 44, 58])].map((tag) => [tag, pick(VALUES[tag])]) : [];
    return [...changes, ...odd].reduce(
      (message, [tag, value]) => withField(message, tag, value),
      `35=${types[Number(isSpread)]}${voice.header}|${ids}|${body}`,
    );
  };
  return Array.from({ length: count }, (_, index) => {
    const [id, chance] = [`n${index}`, below(100)];
    const earlier = sent.at(-1 - below(8));
    if (index % 60 === 30 || index % 60 === 42)
      return { route: index % 60 === 30 ? 'day/close' : 'day/next', body: {} };
    if (chance < 4) return { route: 'clock/advance', body: { ms: 300 } };
    if (chance < 6 && voice.massCancel) return { compId: 'A', message: voice.massCancel(id, 'A') };
    if (chance < 30 && earlier) {
      const { compId, kind } = earlier;
      const ids = `11=${id}|41=${earlier.id}`;
      if (chance < 16) return { compId, message: `35=F${voice.header}|${ids}|${voice.cancel(kind.side)}` };
      if (chance < 19) return { compId, order: earlier.order, message: written(['D', 'AB'], `11=${earlier.id}`, kind) };
      earlier.id = id;
      return { compId, order: earlier.order, message: written(['G', 'AC'], ids, kind) };
    }
    if (chance < 40) kinds[below(kinds.length)] = newKind();
    const [compId, kind] = [pick(['A', 'A', 'B']), pick(kinds)];
    sent.push({ compId, id, kind, order: index });
    return { compId, order: index, message: written(['D', 'AB'], `11=${id}`, kind) };
  });
}

/** The settings for such a flow. A and B have different defaults, and COPY is the drop copy of both. */
export function settingsOn(name, style) {
  const { values } = loadExchange(name).defaults.named('selfTradePrevention');
  // Without a limit, a huge order would trade with a reserve order in thousands of slices.
  const limits = { orderQty: 1000 };
  const sessions = [
    { compId: 'A', limits, style, defaults: { selfTradePrevention: values[2] } },
    { compId: 'B', limits, style },
    { compId: 'COPY', style, role: 'dropCopy', copies: ['A', 'B'] },
  ];
  return { exchange: name, sessions };
}

export const COMP_IDS = ['A', 'B', 'COPY'];

/** Plays one step, and returns every message that results. */
export function play(rig, { compId, message, route, body }) {
  const answers = route ? (rig.call('POST', route, body), []) : rig.send(compId, message);
  return [...answers, ...COMP_IDS.flatMap((each) => rig.received(each))];
}
