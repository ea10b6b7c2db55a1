import type { VNode } from 'preact';
import type { SessionShape } from '../../../venue/control/shapes.js';
import { download, query } from '../api.js';
import { attempt, useLive } from '../live.js';
import { useMessages } from '../message-page.js';
import { Button, Search, Select, type Option } from '../parts/form.js';
import { Empty, Panel, type ViewProps } from '../parts/layout.js';
import { MESSAGE_COLUMNS, MessageDetail } from '../parts/message.js';
import { Table } from '../parts/table.js';
import { choose } from '../place.js';
import { sizeOf } from '../words.js';

const PAGE = 200;
const TYPES: readonly Option[] = [
  ['', 'All'],
  ...[
    'D NewOrderSingle',
    'AB NewOrderMultileg',
    'F OrderCancelRequest',
    'G OrderCancelReplaceRequest',
    'AC MultilegOrderCancelReplace',
    '8 ExecutionReport',
    '9 OrderCancelReject',
    'R QuoteRequest',
    'S Quote',
    'i MassQuote',
    'AI QuoteStatusReport',
    'V MarketDataRequest',
    'W MarketDataSnapshot',
    'X MarketDataIncrement',
    'j BusinessMessageReject',
    '3 Reject',
    'A Logon',
    '5 Logout',
    '0 Heartbeat',
    '1 TestRequest',
    '2 ResendRequest',
    '4 SequenceReset',
  ].map((text) => [text.slice(0, text.indexOf(' ')), text] as const),
];

export function Messages({ params }: ViewProps): VNode {
  const { session = '', msgType = '', clOrdId = '', match = '', before, id } = params;
  const filter = query({ session, msgType, clOrdId, match });
  const paged = query({ session, msgType, clOrdId, match, before });
  const { value: page, error } = useMessages(paged, PAGE);
  const sessions = useLive<SessionShape[]>('sessions', 2000).value ?? [];
  const oldest = page?.messages[PAGE - 1];
  const narrow = (name: string) => (value: string) => choose({ [name]: value, before: undefined });
  const tools = (
    <>
      <Select
        label="Session"
        name="session"
        value={session}
        onChange={narrow('session')}
        options={[['', 'All'], ...sessions.map(({ compId }) => compId)]}
      />
      <Select label="Type" name="msgType" value={msgType} onChange={narrow('msgType')} options={TYPES} />
      <Search label="ClOrdID" start={clOrdId} onInput={narrow('clOrdId')} />
      <Search label="Fields" type="text" start={match} onInput={narrow('match')} />
    </>
  );
  return (
    <div class="split">
      <div class="stack">
        <Panel title="Messages" tools={tools}>
          {error && !page && <Empty>{error.message}</Empty>}
          <Table
            rows={page?.messages}
            keyOf={(message) => String(message.id)}
            classOf={({ isReject }) => (isReject ? 'reject' : undefined)}
            chosen={id}
            onChoose={(key) => choose({ id: key })}
            empty={
              filter ? (
                'No message fits. Clear the filter to see them all.'
              ) : (
                <>
                  No message yet. Log on with your OMS or in the <a href="#workbench">Workbench</a>, and each appears
                  here as it passes.
                </>
              )
            }
            columns={MESSAGE_COLUMNS}
          />
        </Panel>
        <div class="pager">
          <span class="dim">
            {page && `${sizeOf(page.messages.length)} shown of ${sizeOf(page.lastId - page.firstId + 1)} kept`}
          </span>
          <span class="spacer" />
          <Button onClick={() => attempt('Downloaded the log.', download(`messages.log?${filter}`))}>
            Download log
          </Button>
          <Button onClick={() => attempt('Downloaded the script.', download(`messages.fix?${filter}`))}>
            Download script
          </Button>{' '}
          <Button
            pressed={before === undefined}
            onClick={() => choose({ before: before === undefined ? String((page?.lastId ?? 0) + 1) : undefined })}
          >
            Follow
          </Button>
          {oldest && <Button onClick={() => choose({ before: String(oldest.id) })}>Older</Button>}
        </div>
      </div>
      <MessageDetail id={id} />
    </div>
  );
}
