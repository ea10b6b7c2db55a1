import { type Case, type CaseStep, directiveOf } from './cases.js';
import type { Exploration } from './explore/exploration.js';

type Runnable = Case | Exploration;

/** With these styles, each open order gets a report at the close or the open. */
const REPORTS_ON_ALL = /(doneForDay|restateGtc): true/;

const stepsOf = (each: Runnable): readonly CaseStep[] => ('steps' in each ? each.steps : []);
const calls = (step: CaseStep, action: string): boolean => step.kind === 'api' && step.path.at(-1) === `/${action}`;

const hasFaults = (each: Runnable): boolean => stepsOf(each).some((step) => calls(step, 'faults'));
const pauses = (each: Runnable): boolean => stepsOf(each).some((step) => directiveOf(step)?.verb === 'later');

/** Whether a case resets a sequence, or cancels or reports on every order, which would spoil a case that is paused. */
function isDisruptive(each: Runnable): boolean {
  const texts =
    'plan' in each ? each.plan.map((step) => ('style' in step ? step.style : '')) : each.steps.map(({ text }) => text);
  if (texts.some((text) => REPORTS_ON_ALL.test(text))) return true;
  let isOnVenue = true;
  return stepsOf(each).some((step) => {
    const directive = directiveOf(step);
    if (directive?.verb === 'on') isOnVenue = directive.session === 'venue';
    const isNewInterval = isOnVenue && directive?.verb === 'connect' && directive.heartBtInt !== undefined;
    return isNewInterval || directive?.verb === 'reset' || calls(step, 'kill-switch');
  });
}

/**
 * Puts the selected cases in the order in which they run. The cases about orders come before the first fault of the
 * line, so that a diagnosis knows what works without one. A case that pauses starts as soon as no disruptive case is left, so
 * that most of the run fills its wait.
 */
export function inRunOrder(cases: readonly Runnable[]): Runnable[] {
  const firstFault = cases.findIndex(hasFaults);
  const hasPauses = cases.some(pauses);
  const phaseOf = (each: Runnable, index: number): number => {
    if (!each.isAdvised) return index < firstFault || each.suite === 'orders' ? 0 : 1;
    return !hasPauses || isDisruptive(each) ? 2 : pauses(each) ? 3 : 4;
  };
  const phases = cases.map((each, index) => ({ each, phase: phaseOf(each, index) }));
  return phases.sort((a, b) => a.phase - b.phase).map(({ each }) => each);
}
