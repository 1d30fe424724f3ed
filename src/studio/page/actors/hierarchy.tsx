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
  const { actors, chosenActor, chosenEvent, isLost } = useSnapshot(watch).context;
  const [filter, setFilter] = useState('');
  const rows = useMemo(() => actorRows(actors, filter), [actors, filter]);
  const current = rows.findIndex(({ key }) => key === (chosenEvent?.to ?? chosenActor)?.key);
  const list = useVirtualRows(rows, current);
  const choose = ({ actor }: Pick<ActorRow, 'actor'>): void => watch.send({ type: 'choose.actor', actor });
  const living = [...actors.values()].filter(({ hasEnded }) => !hasEnded).length;
  return (
    <section class="panel hierarchy" aria-label="Hierarchy">
      <div class="panel-head">
        <h2>Hierarchy</h2>
        <span class={isLost ? 'note warning' : 'note'}>
          {isLost ? 'not connected' : `${formatCount(living)} alive`}
        </span>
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
            <span class="note">
              {actor.hasEnded && actor.setback ? (
                <SetbackNote setback={actor.setback} />
              ) : actor.hasEnded ? (
                'ended'
              ) : (
                actor.standing && describeStates(actor.standing)
              )}
            </span>
          </div>
        )}
      </VirtualList>
    </section>
  );
}
