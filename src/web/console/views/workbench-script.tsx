import type { VNode } from 'preact';
import type { ScriptResultShape } from '../../../venue/control/tool-shapes.js';
import { type Job, useJob, useKept } from '../job.js';
import { Diagram } from '../parts/diagram.js';
import { ExchangeSelect } from '../parts/exchange-select.js';
import { Button, Form, TextArea } from '../parts/form.js';
import { Badge, Empty, Panel } from '../parts/layout.js';

const EXAMPLE = `# ">" sends a message, and "<" expects one.
logon BROKER1
logon BROKER3

BROKER1 > MsgType=NewOrderSingle|ClOrdID=bid|Symbol=XYZ
  |Side=Buy|OrderQty=100|OrdType=Limit|Price=10.00
BROKER1 < ExecType=New

BROKER3 > MsgType=NewOrderSingle|ClOrdID=hit|Symbol=XYZ
  |Side=Sell|OrderQty=40|OrdType=Market
BROKER3 < ExecType=New
BROKER3 < ExecType=Trade|LastQty=40|LastPx=10.00
BROKER1 < ExecType=Trade|LastQty=40|LeavesQty=60
`;

export function WorkbenchScript(): VNode {
  const [text, setText] = useKept('script', EXAMPLE);
  const [exchange, setExchange] = useKept('scriptExchange', '');
  const [job, run] = useJob<ScriptResultShape[]>('script');
  return (
    <div class="split halves">
      <Panel title="Script">
        <Form label="Script" onSubmit={() => run({ text, exchange: exchange || undefined })}>
          <TextArea label="Script text" value={text} onInput={setText} />
          <ExchangeSelect blank="none" value={exchange} onChange={setExchange} />
          <button class="primary" disabled={job.isBusy}>
            Run
          </button>
          <span class="dim">It runs against a fresh venue with empty books.</span>
        </Form>
      </Panel>
      <Panel title="Result">
        <Results job={job} empty="Run the script to see its messages as a diagram." />
      </Panel>
    </div>
  );
}

export function WorkbenchDemo(): VNode {
  const [job, play] = useJob<ScriptResultShape[]>('demo');
  const tools = (
    <Button isPrimary onClick={() => job.isBusy || play()}>
      Play the demo
    </Button>
  );
  return (
    <Panel title="Demo" tools={tools}>
      <Results
        job={job}
        empty="Three FIX clients log on to a fresh venue. They trade, are stopped from trading with themselves, meet a price collar, and win a better price in an auction."
      />
    </Panel>
  );
}

function Results({ job: { isBusy, answer, error }, empty }: { job: Job<ScriptResultShape[]>; empty: string }): VNode {
  if (isBusy) return <Empty>Running…</Empty>;
  if (error !== undefined) return <pre class="failure">{error}</pre>;
  if (!answer) return <Empty>{empty}</Empty>;
  return (
    <>
      {answer.map(({ name, status, detail, transcript }, index) => (
        <article key={index} class="result">
          <h3>
            <Badge state={status} /> {name}
          </h3>
          {detail.length > 0 && <pre>{detail.join('\n')}</pre>}
          <Diagram transcript={transcript} />
        </article>
      ))}
    </>
  );
}
