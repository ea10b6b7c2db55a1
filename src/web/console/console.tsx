import { render, type VNode } from 'preact';
import type { VenueShape } from '../../venue/control/shapes.js';
import { call, keepToken } from './api.js';
import { KEYS, onKey, restoreTheme, switchTheme } from './keyboard.js';
import { attempt, useLive, useNotice } from './live.js';
import { Button, Form } from './parts/form.js';
import { Badge, Panel, type ViewProps } from './parts/layout.js';
import { usePlace } from './place.js';
import { Auctions } from './views/auctions.js';
import { Books } from './views/books.js';
import { Certification } from './views/certification.js';
import { Controls } from './views/controls.js';
import { Messages } from './views/messages.js';
import { Orders } from './views/orders.js';
import { Sessions } from './views/sessions.js';
import { Workbench } from './views/workbench.js';
import { sizeOf } from './words.js';

const VIEWS: Record<string, (props: ViewProps) => VNode | null> = {
  Sessions,
  Messages,
  Books,
  Orders,
  Auctions,
  Controls,
  Certification,
  Workbench,
};

function Console(): VNode {
  const { view, params } = usePlace();
  const { value: venue, error } = useLive<VenueShape>('venue');
  const notice = useNotice();
  const [current, View] = Object.entries(VIEWS).find(([name]) => name.toLowerCase() === view) ?? ['Sessions', Sessions];
  return (
    <>
      <header class="top">
        <h1>
          <img src="icon.svg" alt="" /> fixvenue
        </h1>
        <nav>
          {Object.keys(VIEWS).map((name) => (
            <a key={name} href={`#${name.toLowerCase()}`} aria-current={name === current && 'page'}>
              {name}
              {name === 'Controls' && venue && venue.alerts > 0 && <Badge state="halted" text={sizeOf(venue.alerts)} />}
            </a>
          ))}
        </nav>
        <span class="spacer" />
        {error?.status === 0 && <Badge state="failed" text="no answer from the venue" />}
        {venue && <VenueState venue={venue} />}
      </header>
      <main>{error?.status === 401 ? <SignIn /> : venue && <View venue={venue} params={params} />}</main>
      <footer>
        <span role="status" class={notice?.isError ? 'failure' : undefined}>
          {notice?.text}
        </span>
        <span class="spacer" />
        {Object.entries(KEYS).map(([key, does]) => (
          <span key={key} class="dim">
            <kbd>{key}</kbd> {does}
          </span>
        ))}
        <Button onClick={switchTheme}>Theme</Button>
      </footer>
    </>
  );
}

function VenueState({
  venue: { compId, exchangeName, host, fixPort, clock, now, open },
}: {
  venue: VenueShape;
}): VNode {
  return (
    <>
      <span class="dim address">
        {exchangeName && `${exchangeName}: `}
        {compId} at {host}:{fixPort}
      </span>
      <Badge state={open ? 'open' : 'closed'} />
      <time title="Market time">
        {now.slice(11, 19)} <span class="dim">UTC{clock === 'manual' && ', manual'}</span>
      </time>
    </>
  );
}

function SignIn(): VNode {
  return (
    <Panel title="This venue needs its token">
      <Form
        label="Token"
        onSubmit={({ token = '' }) => {
          keepToken(token);
          attempt(
            'The token is kept in this tab only.',
            call('GET', 'venue').catch(() => Promise.reject(new Error('The venue refused that token.'))),
          );
        }}
      >
        <label>
          <span>The value of FIXVENUE_TOKEN</span>
          <input type="password" name="token" />
        </label>
        <button class="primary">Go on</button>
      </Form>
    </Panel>
  );
}

restoreTheme();
addEventListener('keydown', onKey);
render(<Console />, document.body);
