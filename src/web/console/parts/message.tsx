import type { VNode } from 'preact';
import type { MessageDetailShape, MessageShape } from '../../../venue/control/shapes.js';
import { url } from '../api.js';
import { useLive } from '../live.js';
import { linkTo } from '../place.js';
import { timeOf } from '../words.js';
import { Fields } from './fields.js';
import { Empty, Id, Panel } from './layout.js';
import type { Column } from './table.js';

export const MESSAGE_COLUMNS: readonly Column<MessageShape>[] = [
  ['Time', ({ at }) => timeOf(at), 'dim'],
  [
    'Session',
    (message) => (
      <>
        {message.session}{' '}
        <span class={message.from} title={`From the ${message.from}`}>
          {message.from === 'client' ? '→' : '←'}
        </span>
      </>
    ),
  ],
  ['Seq', ({ seqNum }) => seqNum, 'number'],
  ['Type', ({ name }) => name],
  ['ClOrdID', (message) => <Id text={message.clOrdId} />, 'id'],
  ['Summary', ({ summary, why, isReject }) => (why && isReject ? <span title={why}>{why}</span> : summary), 'wide'],
];

export function MessageDetail({ id }: { id: string | undefined }): VNode {
  const { value: message, error } = useLive<MessageDetailShape>(id && url`messages/${id}`, 2000);
  if (!message)
    return (
      <Panel title="Message">
        <Empty>{error?.message ?? 'Choose a message to see its fields by name.'}</Empty>
      </Panel>
    );
  const { name, clOrdId, session, fields, text, why } = message;
  const link = clOrdId && <a href={linkTo('orders', { id: clOrdId, session })}>Explain the order</a>;
  return (
    <Panel title="Message" tools={<b>{name}</b>} actions={link}>
      {why && <p class="hint failure">{why}</p>}
      <Fields fields={fields} />
      <pre>{text}</pre>
    </Panel>
  );
}
