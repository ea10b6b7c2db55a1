import type { VNode } from 'preact';
import type { MessageShape, SessionShape } from '../../../venue/control/shapes.js';
import { query } from '../api.js';
import { useMessages } from '../message-page.js';
import { Id, Panel } from '../parts/layout.js';
import { Table } from '../parts/table.js';
import { linkTo } from '../place.js';

const SHOWN_REJECTS = 100;
/** An ExecutionReport and an OrderCancelReject, which a drop copy only ever gets as copies. */
const COPIED = ['8', '9'];

/** The newest rejects of one session, or of all of them if `session` is empty. */
export function Rejects({ session, sessions }: { session: string; sessions: readonly SessionShape[] }): VNode | null {
  const dropCopies = sessions.flatMap(({ compId, role }) => (role === 'dropCopy' && compId !== session ? compId : []));
  const rejects = useMessages(query({ session, onlyRejects: 'true' }), SHOWN_REJECTS).value?.messages.filter(
    (each) => !(dropCopies.includes(each.session) && COPIED.includes(each.msgType)),
  );
  if (!rejects?.length || sessions.length === 0) return null;
  const link = ({ id, session: owner, clOrdId, name }: MessageShape): VNode => (
    <a href={linkTo('messages', { session: owner, before: String(id + 1), id: String(id) })}>
      <Id text={clOrdId ?? name} />
    </a>
  );
  return (
    <Panel title="Rejects">
      <Table
        rows={rejects}
        empty=""
        columns={[
          ['Session', (reject) => <Id text={reject.session} />, 'id'],
          ['Message', link, 'id'],
          ['Why', ({ summary, why }) => <span class="failure">{why ?? summary}</span>, 'prose'],
        ]}
      />
    </Panel>
  );
}
