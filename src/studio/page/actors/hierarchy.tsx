// The session's actors by id, each under its parent.
import type { VNode } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import { ClippedName } from '../components/clipped-name.tsx';
import { useSnapshot } from '../components/hooks.ts';
import { useVirtualRows, VirtualList } from '../components/virtual-list.tsx';
import { visible } from '../model/paths.ts';
import { formatCount } from '../model/words.ts';
import type { Watch } from './machine.ts';
import { actorRows, describeStates, type ActorRow } from './model.ts';
import { SetbackNote } from './setback-note.tsx';

export function Hierarchy({ watch }: { watch: Watch }): VNode {
  const state = useSnapshot(watch);
  const { actors, chosenActor, chosenEvent, isLost } = state.context;
  const [filter, setFilter] = useState('');
  const rows = useMemo(() => actorRows(actors, filter), [actors, filter]);
  const current = rows.findIndex(({ key }) => key === (chosenEvent?.to ?? chosenActor)?.key);
  const list = useVirtualRows(rows, current);
  const choose = ({ actor }: Pick<ActorRow, 'actor'>): void => watch.send({ type: 'choose.actor', actor });
  const living = [...actors.values()].filter(({ hasEnded }) => !hasEnded).length;
  const hindrance = state.matches({ shown: 'paused' }) ? 'paused' : isLost ? 'not connected' : undefined;
  return (
    <section class="panel hierarchy" aria-label="Hierarchy">
      <div class="panel-head">
        <h2>Hierarchy</h2>
        <span class={hindrance ? 'note warning' : 'note'}>{hindrance ?? `${formatCount(living)} alive`}</span>
      </div>
      <div class="field">
        <input
          aria-label="Filter by id"
          placeholder="Filter by id"
          spellcheck={false}
          value={filter}
          onInput={(event) => setFilter(event.currentTarget.value)}
        />
      </div>
      {actors.size > 0 && rows.length === 0 && <p class="scope faint">No actor has such an id.</p>}
      <VirtualList
        list={list}
        role="tree"
        label="Actors"
        onRowClick={choose}
        onKeyDown={(event) => list.moveBy(event, choose)}
      >
        {({ actor, level, position, siblings }) => (
          <div
            class={actor.hasEnded || isLost ? 'row ended' : 'row'}
            style={{ '--level': level - 1 }}
            title={visible(actor.id)}
            role="treeitem"
            aria-level={level}
            aria-posinset={position}
            aria-setsize={siblings}
          >
            <span class={actor.standing ? 'dot machine' : 'dot'} />
            <ClippedName name={actor.id} />{' '}
            <span class="note clipped">
              {!actor.hasEnded && actor.standing && describeStates(actor.standing)}
              {actor.hasEnded && (actor.setback ? <SetbackNote setback={actor.setback} /> : 'ended')}
            </span>
          </div>
        )}
      </VirtualList>
    </section>
  );
}
