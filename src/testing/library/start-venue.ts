import { fileURLToPath } from 'node:url';
import { InputError } from '../../common/input-error.js';
import type { Pair } from '../../fix/codec/pairs.js';
import { builtInDictionary } from '../../fix/dictionary/built-in.js';
import type { Dictionary } from '../../fix/dictionary/dictionary.js';
import { namesOf } from '../../gateway/exchange/names.js';
import { callRoute } from '../../venue/control/routes.js';
import { SILENT } from '../../venue/log.js';
import type { VenueServices } from '../../venue/services.js';
import { checkSettings, defaultsForTests, layerSettings, loadSettings } from '../../venue/settings/load.js';
import type { Settings } from '../../venue/settings/schema.js';
import { Venue } from '../../venue/venue.js';
import { failureLines } from '../report/plain-text.js';
import { ScriptFailure } from '../script/failure.js';
import { readFields } from '../script/fields.js';
import { compare } from '../script/matching.js';
import { Parser } from '../script/parser.js';
import { Player } from '../script/player.js';
import { DEFAULT_TIMEOUT_MS } from '../script/runner.js';
import { ScriptContext } from '../script/script-context.js';
import { formatPlace, type Field } from '../script/script.js';
import { SessionDirectory } from '../script/session-directory.js';
import { SourceFragment } from '../script/source-fragment.js';
import { readSource } from '../script/source.js';
import { ownTarget } from '../script/target.js';
import { Mailbox } from './mailbox.js';
import type { TestVenue } from './types.js';

type StartServer = (venue: VenueServices) => Promise<{ readonly port: number; stop(): Promise<void> }>;

/**
 * Implements `startVenue`. The function that starts the web server is passed in, because `testing/` may not import
 * `web/`.
 */
export async function startTestVenue(startControlServer: StartServer, settings?: string | object): Promise<TestVenue> {
  const venue = new Venue(forTests(settings), SILENT);
  const dictionary = builtInDictionary();
  const directory = new SessionDirectory(venue.settings, venue.clients);
  const dictionaryOf = (compId: string): Dictionary => {
    const { exchange } = venue.clients.get(compId) ?? directory.find(compId);
    return exchange ? namesOf(exchange) : dictionary;
  };
  const mailbox = new Mailbox();
  venue.watch((compId, bytes) => mailbox.deliver(compId, bytes, dictionaryOf(compId)));
  const fixPort = await venue.listen();
  const control = await startControlServer(venue).catch(async (error: unknown) => {
    await venue.stop();
    throw error;
  });
  const context = new ScriptContext(ownTarget(venue, fixPort), dictionary, DEFAULT_TIMEOUT_MS);
  const parser = new Parser(dictionary);
  parser.directory = directory;
  let stopped: Promise<void> | undefined;

  const api: TestVenue['api'] = async (method, path, input) => {
    const { status, body } = callRoute(venue, method, path, input);
    await context.settle();
    if (status !== 200) throw new Error(String((body as { error: unknown }).error));
    return body;
  };

  return {
    host: venue.settings.listen.host,
    fixPort,
    httpPort: control.port,
    compId: usualTargetCompId(venue.settings),
    api,
    addLiquidity: async (order) => {
      await api('POST', '/api/orders', order);
    },
    advance: async (ms) => {
      await api('POST', '/api/clock/advance', { ms });
    },

    async waitForMessage(text, { session, from, timeoutMs = DEFAULT_TIMEOUT_MS } = {}) {
      const listed = [...venue.clients.keys()];
      const compId =
        listed.find((each) => each === session) ??
        listed.find((each) => each.toLowerCase() === session?.toLowerCase()) ??
        session;
      // A CompID that is in no list gets the venue's own exchange, if it has one.
      const dictionaries = new Set((compId === undefined ? ['', ...listed] : [compId]).map(dictionaryOf));
      const wanted = fieldsIn(text, dictionaries);
      const fits = (names: Dictionary, pairs: readonly Pair[]): boolean => {
        const values = { dictionary: names, saved: context.saved, marketTime: context.marketTime };
        const fields = wanted(names);
        return fields !== undefined && compare(fields, pairs, values).every(({ matches }) => matches);
      };
      return mailbox.claim(
        (message, pairs) =>
          (compId ?? message.session) === message.session &&
          (from ?? message.from) === message.from &&
          fits(dictionaryOf(message.session), pairs),
        text,
        timeoutMs,
      );
    },

    async play(script) {
      const source = readSource('script', script.replace(/\r\n?/g, '\n'));
      if (source.settings.length + source.rows.length > 0)
        throw new Error('"settings" and "cases" need a fresh venue, so they belong in a script file.');
      await new Player(context).play(parser.parse(source.statements)).catch((error: unknown) => {
        if (!(error instanceof ScriptFailure)) throw error;
        const { statement, message, details } = error;
        throw new Error(
          failureLines({ place: formatPlace(statement.place), statement: statement.text, message, details }).join('\n'),
        );
      });
    },

    stop: () =>
      (stopped ??= (async () => {
        context.close();
        await Promise.all([control.stop(), venue.stop()]);
        mailbox.close();
      })()),
  };
}

/** The CompID that every session sends to. If the sessions differ, it is that of the venue's own exchange. */
function usualTargetCompId(settings: Settings): string {
  const directory = new SessionDirectory(settings);
  const [first, ...others] = new Set(settings.sessions.map(({ compId }) => directory.find(compId).targetCompId));
  return first !== undefined && others.length === 0 ? first : directory.find('').targetCompId;
}

/**
 * Reads the fields to wait for in each dictionary that is asked for, since exchanges differ in their names. Throws if
 * none of `known` can read them.
 */
function fieldsIn(text: string, known: ReadonlySet<Dictionary>): (dictionary: Dictionary) => Field[] | undefined {
  const fragment = new SourceFragment(text, { file: 'fields', line: 1, column: 1 });
  const readings = new Map<Dictionary, Field[] | undefined>();
  const errors: Error[] = [];
  const read = (dictionary: Dictionary): Field[] | undefined => {
    try {
      if (!readings.has(dictionary)) readings.set(dictionary, readFields(dictionary, [fragment], 'expect', new Set()));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      readings.set(dictionary, undefined);
      errors.push(error);
    }
    return readings.get(dictionary);
  };
  if ([...known].map(read).some((fields) => fields?.length)) return read;
  throw errors.at(-1) ?? new Error('Name the fields to wait for, such as "35=8|150=F".');
}

function forTests(given: string | object | undefined): Settings {
  if (given instanceof URL) return forTests(fileURLToPath(given));
  const settings =
    given === undefined
      ? layerSettings(defaultsForTests())
      : typeof given === 'string'
        ? loadSettings(given)
        : checkSettings(given);
  const clock = typeof given === 'object' && 'clock' in given ? settings.clock : 'manual';
  return { ...settings, clock, listen: { host: '127.0.0.1', fixPort: 0, httpPort: 0 } };
}
