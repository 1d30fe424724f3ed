// The latest events, each request with its time to its reply, and the chosen event in full.
import { Pause, RefreshCw } from 'lucide-preact';
import type { VNode } from 'preact';
import { useLayoutEffect, useMemo, useState } from 'preact/hooks';
import type { LoggedEvent } from '../../actor-news.ts';
import { COMMANDS } from '../commands.ts';
import { CommandButton, IconButton } from '../components/buttons.tsx';
import { ClippedName } from '../components/clipped-name.tsx';
import { useSnapshot } from '../components/hooks.ts';
import { useVirtualRows, VirtualList } from '../components/virtual-list.tsx';
import { visible } from '../model/paths.ts';
import type { Watch } from './machine.ts';
import { cutOffIn, eventsIn, formatMs, subjectOf, titleOf } from './model.ts';
import { SetbackNote } from './setback-note.tsx';

function EventLabel({ logged }: { logged: LoggedEvent }): VNode {
  const { number, to, request } = logged;
  return (
    <>
      <span class="number">{number}</span> <span class="name clipped">{visible(titleOf(logged))}</span>{' '}
      <ClippedName class="note" name={request ? subjectOf(logged) : `→ ${to.id}`} />{' '}
      {request && (
        <span class="took">
          <SetbackNote setback={request.setback} />
          {request.tookMs === undefined ? 'waiting' : formatMs(request.tookMs)}
        </span>
      )}
    </>
  );
}

const describeEvent = (logged: LoggedEvent): string => `${titleOf(logged)} ${subjectOf(logged)}`;

function Detail({ logged: { from, to, event } }: { logged: LoggedEvent }): VNode {
  return (
    <section class="event-detail" aria-label="Chosen event" tabIndex={0}>
      <p class="faint">{visible(`From ${from?.id ?? 'outside'} to ${to.id}`)}</p>
      <pre>{JSON.stringify(event, null, 2).split('\n').map(visible).join('\n')}</pre>
    </section>
  );
}

export function Events({ watch }: { watch: Watch }): VNode {
  const state = useSnapshot(watch);
  const { events, chosenEvent, scope } = state.context;
  const [requestsOnly, setRequestsOnly] = useState(false);
  const [rows, cutOff] = useMemo(() => {
    const shown = eventsIn(events, scope).filter(({ request }) => request ?? !requestsOnly);
    return [shown.map((logged) => ({ key: `${logged.number}`, logged })), cutOffIn(events, shown)] as const;
  }, [events, scope, requestsOnly]);
  const current = rows.findIndex(({ logged }) => logged.number === chosenEvent?.number);
  const list = useVirtualRows(rows, current);
  const choose = ({ logged }: { logged: LoggedEvent }): void => watch.send({ type: 'choose.event', logged });
  const narrowTo = (logged: LoggedEvent | undefined): void => {
    if (!logged?.request) return;
    setRequestsOnly(false);
    watch.send({ type: 'narrow', scope: { request: logged } });
  };
  const widen = (): void => {
    watch.send({ type: 'narrow', scope: undefined });
    list.ref.current?.focus();
  };
  useLayoutEffect(() => list.scrollTo(Math.max(0, current), 'centre'), [scope]);
  const isPaused = state.matches({ shown: 'paused' });
  return (
    <section class="panel events" aria-label="Recent events">
      <div class="panel-head">
        <h2>Events</h2>
        <label>
          <input type="checkbox" checked={requestsOnly} onChange={() => setRequestsOnly(!requestsOnly)} />
          Requests only
        </label>
        <CommandButton command={COMMANDS.refresh} icon={RefreshCw} />
        <IconButton
          icon={Pause}
          label="Pause"
          aria-pressed={isPaused}
          onClick={() => watch.send({ type: isPaused ? 'resume' : 'pause' })}
        />
      </div>
      {scope && (
        <p class="scope">
          Only <ClippedName name={'actor' in scope ? scope.actor.id : describeEvent(scope.request)} />{' '}
          <button type="button" class="link" onClick={widen}>
            Show all
          </button>
        </p>
      )}
      {cutOff && <p class="scope faint">Steps before event {cutOff} were dropped.</p>}
      {rows.length === 0 && <p class="scope faint">No {requestsOnly ? 'requests' : 'events'} to show.</p>}
      <VirtualList
        list={list}
        role="listbox"
        label="Events"
        // The arrows only pass over a request: narrowing to it would end their way.
        onKeyDown={(event) => (event.key === 'Enter' ? narrowTo(chosenEvent) : list.moveBy(event, choose))}
        onRowClick={(row) => {
          choose(row);
          narrowTo(row.logged);
        }}
      >
        {(row, index) => (
          <div
            class={row.logged.request ? 'row active' : 'row'}
            role="option"
            title={visible(describeEvent(row.logged))}
            aria-posinset={index + 1}
            aria-setsize={rows.length}
          >
            <EventLabel logged={row.logged} />
          </div>
        )}
      </VirtualList>
      {chosenEvent && <Detail logged={chosenEvent} />}
    </section>
  );
}
