import { markup, type Markup } from './markup.js';
import { failureLines, transcriptLine, safeText } from './plain-text.js';
import { tally, type Report, type Result } from './report.js';

const seconds = (results: readonly Result[]): string =>
  (results.reduce((sum, { durationMs }) => sum + durationMs, 0) / 1000).toFixed(3);

/** Renders a report as JUnit XML for CI servers. */
export function junitReport({ title, properties, results }: Report): string {
  const { failed, skipped } = tally(results);
  const totals = markup`name="${safeText(title)}" tests="${results.length}" failures="${failed}" errors="0" skipped="${skipped}" time="${seconds(results)}"`;
  const described = Object.entries(properties).map(
    ([name, value]) => markup`      <property name="${name}" value="${safeText(value)}"/>\n`,
  );
  return markup`<?xml version="1.0" encoding="UTF-8"?>
<testsuites ${totals}>
  <testsuite ${totals}>
    <properties>
${described}    </properties>
${results.map(testCase)}  </testsuite>
</testsuites>
`.text;
}

function testCase(result: Result): Markup {
  const { name, file, status, remark, failure, transcript } = result;
  const failed =
    failure &&
    (status === 'warned'
      ? markup`      <system-err>Warning: ${failureLines(failure).join('\n')}</system-err>\n`
      : markup`      <failure message="${safeText(failure.message)}">${failureLines(failure).join('\n')}</failure>\n`);
  const skipped = status === 'skipped' ? markup`      <skipped message="${safeText(remark ?? '')}"/>\n` : undefined;
  return markup`    <testcase name="${safeText(name)}" classname="${safeText(classNameOf(file))}" file="${safeText(file)}" time="${seconds([result])}">
${failed}${skipped}      <system-out>${transcript.map((entry) => transcriptLine(entry)).join('\n')}</system-out>
    </testcase>
`;
}

/** Jenkins splits a class name at its dots, as in Java. So `scripts/a.b.fix` becomes `scripts.a_b`. */
function classNameOf(file: string): string {
  const parts = file.replace(/\.(fix|def)$/i, '').split(/[\\/]/);
  return parts
    .filter((part) => !/^\.*$/.test(part))
    .map((part) => part.replaceAll('.', '_'))
    .join('.');
}
