import type { VNode } from 'preact';
import type { RefusalShape, SessionShape } from '../../../venue/control/shapes.js';
import { useLive } from '../live.js';
import { Badge, Panel, type ViewProps } from '../parts/layout.js';
import { Table, type Column } from '../parts/table.js';
import { choose, linkTo } from '../place.js';
import { inWords, timeOf } from '../words.js';
import { AddSession, SessionActions, SessionExchange, SessionStyle } from './session-controls.js';

const EXCHANGE_COLUMN: Column<SessionShape> = ['Exchange', ({ exchangeName }) => exchangeName];

export function Sessions({ venue, params }: ViewProps): VNode {
  const sessions = useLive<SessionShape[]>('sessions').value;
  const refusals = useLive<RefusalShape[]>('refusals').value;
  const chosen =
    sessions?.find((each) => each.compId === params.session) ??
    sessions?.find(({ loggedOn }) => loggedOn) ??
    sessions?.[0];
  const compId = chosen?.compId;
  return (
    <div class="split">
      <div class="stack">
        <Panel title="Sessions" fits>
          {sessions?.[0] && !sessions.some(({ loggedOn }) => loggedOn) && (
            <p class="hint">
              Nobody is logged on. Point your FIX engine at{' '}
              <code>
                {venue.host}:{venue.fixPort}
              </code>{' '}
              with <code>SenderCompID={sessions[0].compId}</code>,{' '}
              <code>TargetCompID={sessions[0].targetCompId ?? venue.compId}</code> and{' '}
              {sessions[0].exchangeName ? (
                `the Logon that ${sessions[0].exchangeName} expects`
              ) : (
                <code>ResetSeqNumFlag=Y</code>
              )}
              . With no engine at hand, use the <a href="#workbench">Workbench</a>.
            </p>
          )}
          <Table
            rows={sessions}
            keyOf={({ compId }) => compId}
            chosen={compId}
            onChoose={(session) => choose({ session })}
            empty={
              <>
                There is no session yet. Add one below, or start with <code>--open</code> and log on under any CompID.
              </>
            }
            columns={[
              ['CompID', ({ compId }) => <a href={linkTo('messages', { session: compId })}>{compId}</a>],
              [
                'State',
                ({ loggedOn, killSwitch }) => (
                  <>
                    <Badge state={loggedOn ? 'loggedOn' : 'loggedOut'} /> {killSwitch && <Badge state="killed" />}
                  </>
                ),
              ],
              ['Role', ({ role }) => inWords(role)],
              ['Version', ({ version }) => version],
              ...(sessions?.some(({ exchange }) => exchange) ? [EXCHANGE_COLUMN] : []),
              ['Member', ({ member }) => member],
              ['MPID', ({ mpid }) => mpid],
              ['Next in', ({ nextInbound }) => nextInbound, 'number'],
              ['Next out', ({ nextOutbound }) => nextOutbound, 'number'],
            ]}
          />
        </Panel>
        <AddSession />
        <Panel title="Refused logons">
          <Table
            rows={refusals}
            empty="None. If your OMS cannot log on, the reason and the fix appear here."
            columns={[
              ['Time', ({ at }) => timeOf(at), 'dim'],
              ['CompID', ({ compId }) => compId],
              ['From', ({ peer }) => peer, 'dim'],
              ['Reason', ({ text }) => text, 'prose'],
            ]}
          />
        </Panel>
      </div>
      <div class="stack">
        {chosen?.exchange && <SessionExchange session={chosen} />}
        {chosen && <SessionActions key={compId} session={chosen} />}
        {compId !== undefined && <SessionStyle compId={compId} />}
      </div>
    </div>
  );
}
