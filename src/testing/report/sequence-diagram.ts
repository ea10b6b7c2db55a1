// The reports and the console both draw their diagrams with this file, so it must also run in a browser.

/** Makes an element: as HTML text for a report, or as a Preact node for the console. */
type MakeElement<Node> = (
  tag: string,
  attributes: Readonly<Record<string, string | true | undefined>>,
  content: string | Node[],
) => Node;

/** A message between `session` and the venue, or `peer` if there is one. Its heading opens to show its fields. */
export interface Arrow<Node> {
  readonly kind: 'sent' | 'received';
  readonly session: string;
  readonly peer?: string;
  readonly isMarked: boolean;
  readonly isOpen?: boolean;
  readonly heading: Node;
  readonly fields: Node;
}

/** Draws a lane for each session and one for the venue, and a row for each note or message. */
export function sequenceDiagram<Node>(
  element: MakeElement<Node>,
  entries: readonly (Arrow<Node> | { readonly kind: 'note'; readonly text: string })[],
): Node {
  const arrows = entries.filter((entry) => entry.kind !== 'note');
  // A customer's lane comes before its OMS's.
  const pairedLanes = arrows.flatMap(({ session, peer }) => (peer ? [session, peer] : []));
  const lanes = [...new Set([...pairedLanes, ...arrows.map(({ session }) => session)])];
  const rows = entries.map((entry) => {
    if (entry.kind === 'note') return element('p', { class: 'note' }, entry.text);
    const { kind, session, peer, isMarked, isOpen, heading, fields } = entry;
    const style = `--from: ${lanes.indexOf(session)}; --to: ${peer ? lanes.indexOf(peer) : lanes.length}`;
    const attributes = { class: `message ${kind}${isMarked ? ' marked' : ''}`, style, open: isOpen || undefined };
    return element('details', attributes, [element('summary', {}, [heading]), fields]);
  });
  const names = [...lanes, 'Venue'].map((lane) => element('b', {}, lane));
  const head = element('div', { class: 'lanes' }, names);
  return element('div', { class: 'diagram', style: `--lanes: ${lanes.length + 1}` }, [head, ...rows]);
}
