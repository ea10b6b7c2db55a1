import path from 'node:path';
import { builtInDictionary } from '../../fix/dictionary/built-in.js';
import { type Dialect, parseScripts } from '../script/parser.js';
import { type ScriptStep, type Statement, syntaxError } from '../script/script.js';
import { type Directive, KEYWORDS, readDirective, type Requirement } from './directives.js';
import { Instruments } from './instruments.js';
import { accountsOf, type Profile } from './profile.js';

export type CaseStep = ScriptStep | (Statement & { readonly kind: 'directive'; readonly directive: Directive });

export const directiveOf = (step: CaseStep | undefined): Directive | undefined =>
  step?.kind === 'directive' ? step.directive : undefined;

export interface Case {
  /** `suite/file`, followed by the row in brackets if the file has a `cases` table. */
  readonly name: string;
  readonly title: string | undefined;
  readonly suite: string;
  readonly file: string;
  /** An advised case only warns when it fails, unless the run is strict. */
  readonly isAdvised: boolean;
  readonly requires: readonly Requirement[];
  /** Advice to show when the case fails, taken from its `mend` statements. */
  readonly fix: string | undefined;
  readonly steps: readonly CaseStep[];
  /** Why the case cannot happen on the profile's exchange. */
  readonly impossible?: string;
}

/**
 * Parses the certification cases in a file's text. The suite is the name of the file's folder. Throws an InputError
 * that gives the file, line and column.
 */
export function parseCases(file: string, text: string, profile: Profile): Case[] {
  const instruments = new Instruments(profile);
  const [account1 = 'none', account2 = 'none'] = accountsOf(profile).map((each) => JSON.stringify(each));
  const dialect: Dialect<Directive> = {
    constants: new Map([
      ['oms', profile.compId],
      ['account1', account1],
      ['account2', account2],
    ]),
    keywords: KEYWORDS,
    read: readDirective,
    rewrite: (line) => instruments.rewrite(line),
  };
  const suite = path.basename(path.dirname(path.resolve(file)));
  return parseScripts(builtInDictionary(), file, text, dialect).map(({ caseName, settings, steps }) => {
    if (settings[0])
      throw syntaxError(settings[0].place, 'All cases share one venue, so a case has no settings of its own.');
    checkStructure(steps);
    const directives = steps.flatMap((step) => (step.kind === 'directive' ? [step.directive] : []));
    const textOf = (verb: 'mend' | 'title'): string | undefined =>
      directives.flatMap((each) => (each.verb === verb ? [each.text] : [])).join(' ') || undefined;
    return {
      name: `${suite}/${path.basename(file).replace(/\.fix$/i, '')}${caseName ? ` [${caseName}]` : ''}`,
      title: textOf('title'),
      suite,
      file,
      isAdvised: directives.some(({ verb }) => verb === 'advised'),
      requires: [...new Set(directives.flatMap((each) => (each.verb === 'requires' ? each.features : [])))],
      fix: textOf('mend'),
      steps,
    };
  });
}

/** The statements that only the session with the venue has. */
const VENUE_ONLY = ['gets', 'begins', 'restart', 'respond'];

function checkStructure(steps: readonly CaseStep[]): void {
  let [repeat, isOnVenue]: [CaseStep | undefined, boolean] = [undefined, true];
  for (const step of steps) {
    if (step.kind !== 'directive') continue;
    const { directive, place } = step;
    const { verb } = directive;
    if (repeat && /^(repeat|later|optional)$/.test(verb))
      throw syntaxError(place, `"${verb}" cannot be inside a "repeat".`);
    if (verb === 'end' && !repeat) throw syntaxError(place, 'There is nothing for "end" to close.');
    if (!isOnVenue && VENUE_ONLY.includes(verb))
      throw syntaxError(place, `"oms ${verb}" is for the venue's session. Add "on venue" above.`);
    if (verb === 'repeat' || verb === 'end') repeat = verb === 'repeat' ? step : undefined;
    if (directive.verb === 'on') isOnVenue = directive.session === 'venue';
  }
  if (repeat) throw syntaxError(repeat.place, '"repeat" has no "end".');
}
