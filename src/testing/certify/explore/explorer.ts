import { mkdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { causeOf } from '../../../common/input-error.js';
import type { Result } from '../../report/report.js';
import { parseCases } from '../cases.js';
import { type Certifier, headingOf } from '../certifier.js';
import type { Requirement } from '../directives.js';
import { fitted } from '../exchange/case-fit.js';
import type { Profile } from '../profile.js';
import { writeCase } from './case-writer.js';
import { EXPLORE_SUITE, type Exploration, type Step } from './exploration.js';
import { shrink } from './shrink.js';

const SHRINK_MS = 30_000;
const MAX_SHRUNK = 3;
const MAX_FAILURES = 10;

/** Runs generated cases. It shrinks the first failure of each cause, and saves it as a case file. */
export class Explorer {
  private readonly causes = new Set<string | undefined>();
  private failures = 0;
  private shrunk = 0;

  constructor(
    private readonly certifier: Certifier,
    private readonly profile: Profile,
    private readonly features: readonly Requirement[],
    private readonly folder = 'fixvenue-failures',
  ) {}

  /** Whether exploring further would only repeat what has been found. */
  get hasFoundEnough(): boolean {
    return this.failures >= MAX_FAILURES;
  }

  async run(exploration: Exploration): Promise<Result> {
    const result = await this.play(exploration, this.textOf(exploration, exploration.plan));
    if (!result.failure) return result;
    this.failures++;
    if (this.causes.has(result.failure.cause) || this.shrunk >= MAX_SHRUNK) return result;
    this.shrunk++;
    this.causes.add(result.failure.cause);
    return this.shrinkAndSave(exploration, result);
  }

  /** Stands for the generated cases that passed after the fixed batch. */
  summary(count: number, durationMs: number): Result {
    const name = `${EXPLORE_SUITE}/more`;
    const heading = headingOf({
      name,
      title: 'Further generated cases',
      suite: EXPLORE_SUITE,
      file: name,
      isAdvised: true,
      requires: [],
    });
    return { ...heading, status: 'passed', remark: `${count} more generated cases passed`, durationMs, transcript: [] };
  }

  private async shrinkAndSave(exploration: Exploration, first: Result): Promise<Result> {
    const { certifier } = this;
    const deadline = performance.now() + SHRINK_MS;
    let [text, result] = [this.textOf(exploration, exploration.plan), first];
    const tried = new Map([[text, true]]);
    await shrink(exploration.plan, async (plan) => {
      const candidate = this.textOf(exploration, plan);
      const known = tried.get(candidate);
      if (known !== undefined) return known && candidate === text;
      if (performance.now() >= deadline || certifier.abandoned !== undefined) return false;
      const outcome = await this.play(exploration, candidate);
      const fails =
        outcome.failure?.message.replace(/\d+|"[^"]*"/g, '') === first.failure?.message.replace(/\d+|"[^"]*"/g, '');
      tried.set(candidate, fails);
      if (fails) [text, result] = [candidate, outcome];
      return fails;
    });
    const { failure } = result;
    this.causes.add(failure?.cause);
    return {
      ...result,
      failure: failure && { ...failure, details: [...failure.details, this.save(exploration, text)] },
    };
  }

  private save(exploration: Exploration, text: string): string {
    const file = this.fileOf(exploration);
    try {
      mkdirSync(this.folder, { recursive: true });
      writeFileSync(file, text);
      return `The shortest case that still fails is in ${file}. To run it again, add --cases ${file}`;
    } catch (error) {
      return `The shortest case that still fails could not be saved as ${file}: ${causeOf(error)}.`;
    }
  }

  private fileOf({ file }: Exploration): string {
    return path.join(this.folder, path.basename(file));
  }

  private textOf({ title = '' }: Exploration, plan: readonly Step[]): string {
    const text = writeCase(title, this.profile.exchange ? this.possiblePart(plan) : plan, this.features);
    // A price needs its marker only if the profile may move it.
    return this.profile.priceRange ? text : text.replace(/\$\{(\d+\.\d+)\}/g, '$1');
  }

  /** Keeps the steps that can happen on the exchange. A step that cannot is first tried with plainer values. */
  private possiblePart(plan: readonly Step[]): Step[] {
    const kept: Step[] = [];
    const canHappen = (step: Step): boolean =>
      parseCases('case.fix', writeCase('A case', [...kept, step], this.features), this.profile).every(
        (each) => fitted(each, this.profile).impossible === undefined,
      );
    for (const step of plan) {
      const plainer = 'style' in step || step.action !== 'place' ? [] : plainerChoices(step.choices);
      const possible = [step, ...plainer.map((choices) => ({ ...step, choices }))].find(canHappen);
      if (possible) kept.push(possible);
    }
    return kept;
  }

  private async play(exploration: Exploration, text: string): Promise<Result> {
    const [testCase] = parseCases(this.fileOf(exploration), text, this.profile);
    if (!testCase) throw new Error('A generated case is empty');
    const { name, suite, isAdvised } = exploration;
    const result = await this.certifier.run({ ...testCase, name, suite, isAdvised });
    if ('dueAt' in result) throw new Error('A generated case has paused');
    return result;
  }
}

/** Each way to set some of the choices to zero, with the fewest changes first. */
function plainerChoices(choices: readonly number[]): number[][] {
  const zeros = (list: readonly number[]): number => list.filter((each) => each === 0).length;
  return Array.from({ length: 2 ** choices.length }, (_, mask) =>
    choices.map((choice, index) => ((mask >> index) & 1 ? 0 : choice)),
  ).sort((a, b) => zeros(a) - zeros(b));
}
