import type { VNode } from 'preact';
import type { SessionShape, StyleOptionShape } from '../../../venue/control/shapes.js';
import { url } from '../api.js';
import { act, useLive } from '../live.js';
import { ActionForm, type ActionField, type Actions } from '../parts/action-form.js';
import { ExchangeSelect } from '../parts/exchange-select.js';
import { Button, Form, Input, Select } from '../parts/form.js';
import { Facts, Panel } from '../parts/layout.js';

const TEXT: ActionField = ['text', 'Text', 'Any words for the client'];

const ACTIONS: Actions = {
  logout: ['send a Logout', TEXT],
  'kill-switch': ['set the kill switch', ['on', 'On', ['true', 'false']]],
  'sequence-reset': ['send a SequenceReset in Reset mode', ['newSeqNo', 'NewSeqNo']],
  'resend-request': ['send a ResendRequest', ['begin', 'Begin', '1'], ['end', 'End']],
  news: [
    'send News',
    ['headline', 'Headline', 'Early close today'],
    TEXT,
    ['urgency', 'Urgency', ['normal', 'flash', 'background']],
  ],
  'trading-session-status': [
    'send a TradingSessionStatus',
    ['status', 'Status', ['open', 'closed', 'halted', 'preOpen', 'preClose']],
    TEXT,
  ],
  'security-status': [
    'send a SecurityStatus',
    ['symbol', 'Symbol', 'XYZ'],
    ['status', 'Status', ['ready', 'halted', 'resumed', 'notAvailable', 'openingDelay', 'preOpen']],
  ],
  send: ['send any message', ['message', 'Message', '35=B|148=Hello|33=1|58=From the venue']],
};

export function AddSession(): VNode {
  return (
    <Panel title="Add a session" fits>
      <Form
        label="Add a session"
        onSubmit={(values) => act(`Added ${values.compId ?? ''}.`, 'POST', 'sessions', values)}
      >
        <Input label="CompID" name="compId" size={10} />
        <Select label="Role" name="role" options={['broker', ['marketMaker', 'market maker']]} />
        <Select label="Version" name="version" options={[['', 'default'], 'FIX.4.4', 'FIX.4.2', 'FIX.5.0SP2']} />
        <ExchangeSelect blank="default" others={['none']} />
        <button>Add</button>
      </Form>
    </Panel>
  );
}

export function SessionExchange({ session }: { session: SessionShape }): VNode {
  const { compId, exchangeName, targetCompId, defaults } = session;
  return (
    <Panel title="Exchange" tools={<b>{compId}</b>} fits>
      <Facts facts={{ Name: exchangeName, TargetCompID: targetCompId, ...defaults }} />
    </Panel>
  );
}

export function SessionActions({ session }: { session: SessionShape }): VNode {
  const { compId, loggedOn, nextInbound, nextOutbound } = session;
  const path = url`sessions/${compId}`;
  const disconnect = (): void => act(`Disconnected ${compId}.`, 'POST', `${path}/disconnect`);
  const actions = loggedOn && <Button onClick={disconnect}>Disconnect</Button>;
  return (
    <Panel title="As the venue" tools={<b>{compId}</b>} actions={actions} fits>
      <Form
        label="Sequence numbers"
        onSubmit={(values) => act(`Set the sequence numbers of ${compId}.`, 'POST', `${path}/sequence`, values)}
      >
        <Input label="Next in" name="nextInbound" hint={String(nextInbound)} size={4} />
        <Input label="Next out" name="nextOutbound" hint={String(nextOutbound)} size={4} />
        <button>Set</button>
      </Form>
      <ActionForm label="Session action" actions={ACTIONS} path={path} />
    </Panel>
  );
}

export function SessionStyle({ compId }: { compId: string }): VNode {
  const path = url`sessions/${compId}/style`;
  const options = useLive<StyleOptionShape[]>('styles', 60_000).value;
  const style = useLive<Record<string, string | boolean>>(path).value;
  const restore = (): void => act(`${compId} has the style of the settings again.`, 'DELETE', path);
  const choice = ({ key, values }: StyleOptionShape): VNode => (
    <Select
      label={key}
      name={key}
      value={String(style?.[key])}
      options={values.map(String)}
      onChange={(value) => act(`Set ${key} to ${value} for ${compId}.`, 'PUT', path, { [key]: value })}
    />
  );
  return (
    <Panel title="Style" tools={<b>{compId}</b>} actions={<Button onClick={restore}>Restore</Button>}>
      {style &&
        options?.map((option) => (
          <div key={option.key} class="choice">
            {choice(option)}
            <p class="dim">{option.text}</p>
          </div>
        ))}
    </Panel>
  );
}
