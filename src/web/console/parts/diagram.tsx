import { h, type VNode } from 'preact';
import { sequenceDiagram } from '../../../testing/report/sequence-diagram.js';
import type { TranscriptShape } from '../../../venue/control/tool-shapes.js';
import { Fields } from './fields.js';

export function Diagram({ transcript }: { transcript: readonly TranscriptShape[] }): VNode {
  const entries = transcript.map((entry) => {
    if (entry.kind === 'note') return entry;
    const heading = (
      <>
        {entry.name} <span class="dim">{entry.summary}</span>
      </>
    );
    return { ...entry, heading, fields: <Fields fields={entry.fields} /> };
  });
  return sequenceDiagram<VNode>((tag, attributes, content) => h(tag, attributes, content), entries);
}
