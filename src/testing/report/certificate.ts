import { valueOf } from '../../fix/codec/pairs.js';
import { Tag } from '../../fix/tags.js';
import { abridgeTranscript, sizeOfTranscript } from './abridge.js';
import { diagram } from './diagram.js';
import { type Markup, markup } from './markup.js';
import { page } from './page.js';
import { safeText, summaryLine } from './plain-text.js';
import { groupByCause, type Report, type Result, tally, type TranscriptEntry } from './report.js';
import { rankOfSuite, titleOfSuite } from './suite-titles.js';

const NEVER_COVERED =
  'fixvenue never tests speed, failover, market data or allocations. Nor does it test a message that the OMS sends but no case asks for.';
const ADVISED =
  'A case is required unless it is marked as advised. A failure in an advised case is only a warning, unless the level is strict.';
/** A diagram of a failure shows this many entries before the message that went wrong, and this many after it. */
const SHOWN = { before: 24, after: 8 };
/** The cases' diagrams show about this many characters of messages in all. */
const MAX_DRAWN_SIZE = 6_000_000;

const STYLE = `
body { max-width: 60rem; } h1 { font-size: 1rem; font-weight: 500; color: var(--soft); }
h2 { font-size: 1.2rem; margin: 2rem 0 .5rem; } h3 { font-size: 1rem; margin: 1.4rem 0 .3rem; } h2, h3 { break-after: avoid; }
.verdict { font-size: 2.4rem; font-weight: 700; line-height: 1.2; margin: .2rem 0 .6rem; }
header { border-bottom: 2px solid var(--line); padding-bottom: 1rem; } header dd:first-of-type { font-weight: 600; }
table { border-collapse: collapse; width: 100%; } th, td { padding: .25rem .5rem .25rem 0; border-bottom: 1px solid var(--line); text-align: right; }
th { color: var(--soft); font-weight: 500; } th:first-child, td:first-child { text-align: left; } td a { color: inherit; text-decoration: none; }
.test { padding: .2rem 0; break-inside: avoid; } .test > summary { list-style: none; padding-left: 4.5rem; text-indent: -4.5rem; }
.test > summary b { width: 4.5rem; text-indent: 0; } .lanes { position: static; } .settings { font: 11px/1.4 ui-monospace, monospace; }
.marked dl { grid-template-columns: max-content 1fr max-content 1fr; margin-inline: -24%; position: relative; } .message, pre, li { break-inside: avoid; }
@page { margin: 16mm; }
@media print { :root { color-scheme: light; print-color-adjust: exact; } body { font-size: 10pt; margin: 0; max-width: none; padding: 0; } }
`;

/** Renders a certification as a page that can be printed, or sent to someone who did not run it. */
export function htmlCertificate({ title, properties, results }: Report): string {
  const {
    verdict = '',
    OMS = '',
    started = '',
    level = '',
    method = '',
    settings = '',
    leftOut,
    ...others
  } = properties;
  const { exchange, specification = '', ...rest } = others;
  const names = [...new Set(results.map(({ suite = '' }) => suite))].sort((a, b) => rankOfSuite(a) - rankOfSuite(b));
  const suites = names.map((name) => ({
    name,
    heading: titleOfSuite(name),
    own: results.filter(({ suite = '' }) => suite === name).sort((a, b) => fileOf(a).localeCompare(fileOf(b), 'en')),
  }));
  const facts = {
    OMS,
    ...(exchange !== undefined && { Exchange: exchange, Specification: specification }),
    Date: `${started.slice(0, 10)} ${started.slice(11, 16)} UTC`,
    Cases: summaryLine(results),
    ...(leftOut !== undefined && { Scope: 'partial: the run left out built-in cases, as described below' }),
    Level: level,
    Method: method,
  };
  const maxSize = maxDiagramSize(results);
  const causes = groupByCause(results);
  const body = markup`<header><h1>FIX certificate</h1>
<p class="verdict ${verdict === 'passed' ? 'passed' : 'failed'}">${verdict.charAt(0).toUpperCase()}${verdict.slice(1)}${verdict === 'passed' && causes.length > 0 ? ', with warnings' : ''}</p>
${list(facts)}</header>
<h2>Summary</h2>
<table><tr><th>Suite<th>Passed<th>Failed<th>Warned<th>Skipped
${suites.map(({ heading, own }, index) => summaryRow(heading, index, own))}</table>
${causes.length > 0 ? markup`<h2>What went wrong</h2>\n${causes.map(cause)}` : undefined}
<h2>Not covered</h2>
${leftOut && markup`<p>This run left out ${shown(leftOut)}.</p>\n`}${skipped(results)}<p>${NEVER_COVERED}</p>
<h2>Cases</h2>
${results.some((each) => each.level === 'advised') ? markup`<p>${ADVISED}</p>` : undefined}
${suites.map(({ heading, own }, index) => markup`<h3 id="suite-${index}">${shown(heading)}</h3>\n${own.map((result) => caseRow(result, maxSize))}`)}
<h2>Settings</h2>
${list(rest)}<p class="settings">${shown(settings).replaceAll(',"', ', "')}</p>
`;
  return page(`${title}: ${shown(OMS)}`, body, STYLE);
}

/** A certificate leaves the machine that made it, so each path in it is cut down to its file name. */
function shown(text: string): string {
  return safeText(text).replace(
    /(?<![\w.)])(?:file:\/\/|[A-Za-z]:|~|\.{1,2})?(?!\/api\/)(?:[\\/]+[\w.@+~-]+(?: [\w.-]+(?=[\\/]))*)+[\\/]+(?=[\w.@+-])/g,
    '',
  );
}

/** The name of a case, without the row of its table. */
function fileOf({ name }: Result): string {
  return name.replace(/ \[.*/, '');
}

function list(facts: Readonly<Record<string, string>>): Markup {
  return markup`<dl>${Object.entries(facts).map(([name, value]) => markup`<dt>${name.charAt(0).toUpperCase()}${name.slice(1)}<dd>${shown(value)}`)}</dl>\n`;
}

function summaryRow(heading: string, index: number, results: readonly Result[]): Markup {
  const counts = tally(results);
  const cells = (['passed', 'failed', 'warned', 'skipped'] as const).map((status) =>
    counts[status] ? markup`<td class="${status}">${counts[status]}` : markup`<td>–`,
  );
  return markup`<tr><td><a href="#suite-${index}">${shown(heading)}</a>${cells}\n`;
}

function cause([first, ...others]: readonly Result[], index: number): Markup | undefined {
  if (!first?.failure) return undefined;
  const { message, details, markedAt } = first.failure;
  const at = markedAt ?? first.transcript.length;
  const marked = first.transcript[at];
  const before = withoutChecks(first.transcript.slice(0, at)).slice(-SHOWN.before);
  const after = withoutChecks(first.transcript.slice(at + 1)).slice(0, SHOWN.after);
  const also = others.map((each) => shown(each.title ?? each.name)).join('; ');
  return markup`<h3><span class="${first.status}">${index + 1}.</span> ${shown(message)}</h3>
<p>First seen in “${shown(first.title ?? first.name)}” <small>${shown(first.name)}, ${first.level ?? ''}</small></p>
<pre>${details.map(shown).join('\n') || shown(first.failure.statement)}</pre>
${diagram([...before, ...(marked ? [marked] : []), ...after], marked)}${also && markup`<p>The same cause shows in ${others.length} more: ${also}.</p>`}
`;
}

/** Leaves out the TestRequests with which the certifier checks that the OMS has caught up, and their answers. */
function withoutChecks(transcript: readonly TranscriptEntry[]): TranscriptEntry[] {
  return transcript.filter(
    (entry) => entry.kind === 'note' || !valueOf(entry.pairs, Tag.TestReqID)?.startsWith('CHECK-'),
  );
}

function skipped(results: readonly Result[]): Markup {
  const counts = new Map<string, number>();
  for (const { status, remark = '' } of results)
    if (status === 'skipped') counts.set(remark, (counts.get(remark) ?? 0) + 1);
  if (counts.size === 0) return markup`<p>None of the selected cases was skipped.</p>\n`;
  return markup`<ul>${[...counts].map(([reason, count]) => markup`<li>${count} ${count === 1 ? 'case' : 'cases'} skipped: ${shown(reason)}`)}</ul>\n`;
}

function drawnOf({ name, failure, transcript }: Result): TranscriptEntry[] {
  // A generated case that passed has hundreds of messages, and its seed reproduces them.
  if (name.startsWith('explore/') && !failure) return [];
  return transcript.filter((entry, index) => index === failure?.markedAt || withoutChecks([entry]).length > 0);
}

/** How large each case's diagram may be, so that only the largest are cut and all fit in MAX_DRAWN_SIZE. */
function maxDiagramSize(results: readonly Result[]): number {
  const sizes = results.map((result) => sizeOfTranscript(drawnOf(result))).sort((a, b) => a - b);
  let room = MAX_DRAWN_SIZE;
  for (const [index, size] of sizes.entries()) {
    const share = room / (sizes.length - index);
    if (size > share) return share;
    room -= size;
  }
  return Infinity;
}

function caseRow(result: Result, maxSize: number): Markup {
  const { name, title, level, status, remark, failure, transcript } = result;
  const notes = [title && fileOf(result), level === 'advised' && level, remark ?? failure?.message]
    .filter(Boolean)
    .join(' · ');
  const marked = transcript[failure?.markedAt ?? -1];
  const entries = abridgeTranscript(drawnOf(result), marked, maxSize);
  return markup`<details class="test"><summary><b class="${status}">${status}</b>${shown(title ?? name)} <small>${shown(notes)}</small></summary>
${failure && markup`<pre>${[failure.message, ...failure.details].map(shown).join('\n')}</pre>`}${entries.length > 0 ? diagram(entries, marked) : undefined}</details>
`;
}
