import type { ComponentChildren, VNode } from 'preact';
import type { VenueShape } from '../../../venue/control/shapes.js';
import type { Params } from '../place.js';
import { inWords } from '../words.js';

export interface ViewProps {
  readonly venue: VenueShape;
  readonly params: Params;
}

export interface Children {
  readonly children: ComponentChildren;
}

interface PanelProps extends Children {
  readonly title: string;
  /** The tools follow the title, and the actions are at the right end of the header. */
  readonly tools?: ComponentChildren;
  readonly actions?: ComponentChildren;
  readonly fits?: true | 'short';
}

/** With `fits`, a panel is as tall as its content, up to a limit. The other panels share the remaining height. */
export function Panel({ title, tools, actions, fits, children }: PanelProps): VNode {
  return (
    <section class={['panel', fits && 'fits', fits === 'short' && fits].filter(Boolean).join(' ')} aria-label={title}>
      <header>
        <h2>{title}</h2>
        {tools}
        {actions && <span class="spacer" />}
        {actions}
      </header>
      <div class="content">{children}</div>
    </section>
  );
}

export function Empty({ children }: Children): VNode {
  return <div class="empty">{children}</div>;
}

export function Badge({ state, text = inWords(state) }: { state: string; text?: string }): VNode {
  return <span class={`badge ${state}`}>{text}</span>;
}

export function Facts({ facts }: { facts: Record<string, ComponentChildren> }): VNode {
  return (
    <dl class="facts">
      {Object.entries(facts).map(([name, value]) => (
        <div key={name}>
          <dt>{name}</dt>
          <dd>{value ?? '–'}</dd>
        </div>
      ))}
    </dl>
  );
}

/** An ID that its column may cut short. Pointing at it shows all of it. */
export function Id({ text }: { text: string | null | undefined }): VNode {
  return <span title={text ?? undefined}>{text}</span>;
}
