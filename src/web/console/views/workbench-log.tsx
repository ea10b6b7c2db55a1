import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { LogShape } from '../../../venue/control/tool-shapes.js';
import { useJob, useKept } from '../job.js';
import { ExchangeSelect } from '../parts/exchange-select.js';
import { Fields } from '../parts/fields.js';
import { Form, TextArea } from '../parts/form.js';
import { Empty, Id, Panel } from '../parts/layout.js';
import { Table } from '../parts/table.js';
import { sizeOf } from '../words.js';

const placeOf = ({ line, place }: { line: number; place?: string }): string => place ?? String(line);

export function WorkbenchLog(): VNode {
  const [text, setText] = useKept('log', '');
  const [exchange, setExchange] = useKept('logExchange', '');
  const [{ isBusy, answer: log, error }, read] = useJob<LogShape>('log');
  const [chosen, setChosen] = useState('0');
  const message = log?.messages[Number(chosen)];
  const faulty = new Set(log?.findings.map(placeOf));
  const count =
    log &&
    `${log.messages.length < log.messageCount ? `the first ${sizeOf(log.messages.length)} of ` : ''}${sizeOf(log.messageCount)}`;
  return (
    <div class="split">
      <div class="stack">
        <Panel title="Log" fits>
          <Form
            label="Log"
            onSubmit={() => {
              setChosen('0');
              read({ text, exchange: exchange || undefined });
            }}
          >
            <TextArea
              label="Log text"
              value={text}
              onInput={setText}
              rows={5}
              hint="Paste FIX messages from any log. Fields may be separated by SOH, | or ^A."
            />
            <ExchangeSelect blank="none" value={exchange} onChange={setExchange} />
            <button class="primary" disabled={isBusy || text.trim() === ''}>
              Decode and audit
            </button>
            {error && <span class="failure">{error}</span>}
          </Form>
        </Panel>
        {log && <Findings log={log} />}
        <Panel title="Messages" tools={<span class="dim">{count}</span>}>
          <Table
            rows={log?.messages ?? []}
            chosen={chosen}
            onChoose={setChosen}
            classOf={(row) => (faulty.has(placeOf(row)) ? 'reject' : undefined)}
            empty="Each message of the log appears here."
            columns={[
              ['Line', placeOf, 'number'],
              ['From and to', ({ route }) => route],
              ['Type', ({ name }) => name],
              ['ClOrdID', ({ clOrdId }) => <Id text={clOrdId} />, 'id'],
              ['Summary', ({ summary }) => summary, 'wide'],
            ]}
          />
        </Panel>
      </div>
      <Panel title="Message" tools={<b>{message?.name}</b>}>
        {message ? <Fields fields={message.fields} /> : <Empty>Choose a message to see its fields by name.</Empty>}
      </Panel>
    </div>
  );
}

function Findings({ log: { findings, findingCount, notes } }: { log: LogShape }): VNode {
  return (
    <Panel
      title="Findings"
      tools={
        <span class="dim">
          {findingCount > 0 ? sizeOf(findingCount) : 'The log breaks no rule that the audit checks.'}
        </span>
      }
      fits="short"
    >
      {findingCount > 0 && (
        <Table
          rows={findings}
          empty=""
          columns={[
            ['Line', placeOf, 'number'],
            ['At fault', ({ party }) => party],
            ['What is wrong', ({ text }) => text, 'prose'],
          ]}
        />
      )}
      {notes.map((note) => (
        <p key={note} class="hint">
          {note}
        </p>
      ))}
    </Panel>
  );
}
