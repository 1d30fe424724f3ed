// The chosen actor's picture, with its active states lit and its last transitions marked.
import { ZoomOut } from 'lucide-preact';
import type { VNode } from 'preact';
import { useLayoutEffect, useMemo, useRef, useState } from 'preact/hooks';
import { PICTURES } from 'virtual:statecharts';
import type { Standing } from '../../actor-news.ts';
import { IconButton } from '../components/buttons.tsx';
import { ClippedName } from '../components/clipped-name.tsx';
import { useSnapshot } from '../components/hooks.ts';
import type { Watch } from './machine.ts';
import { describeStates } from './model.ts';

function light(picture: Element, { states = [], transitions = [] }: Partial<Standing> = {}): void {
  for (const part of picture.querySelectorAll<SVGElement>('[data-state], [data-transition]')) {
    const { state = '', transition = '' } = part.dataset;
    part.classList.toggle('lit', states.includes(state));
    part.classList.toggle('taken', transitions.includes(transition));
  }
}

/** The picture in words, for those who cannot see it. */
function describe(standing: Standing | undefined, lead: string): string {
  if (!standing) return 'A promise or a callback has no statechart. This is how the actors fit together.';
  if (standing.states.length === 0) return 'Ended.';
  const events = standing.transitions.map((mark) => mark.split(' ').slice(1, -1).join(' '));
  return `${lead} ${describeStates(standing)}${events.length > 0 ? `, after ${[...new Set(events)].join(', ')}` : ''}`;
}

export function Statechart({ watch }: { watch: Watch }): VNode {
  const { chosenActor, chosenEvent, isLost } = useSnapshot(watch).context;
  const { standing } = chosenEvent ?? chosenActor ?? {};
  const actor = chosenEvent?.to ?? chosenActor;
  // An actor without a picture of its own gets that of how all fit together.
  const name = standing?.machine ?? 'actors';
  const picture = useMemo(() => PICTURES[name]?.(), [name]);
  const frame = useRef<HTMLDivElement>(null);
  const [fits, setFitted] = useState<boolean>();
  // At full size, the active states of the session's parallel regions are not in sight together.
  const isFitted = fits ?? name === 'session';
  const lead = chosenEvent ? 'In' : chosenActor?.hasEnded ? 'Ended in' : isLost ? 'Last seen in' : 'In';

  // The pictures are measured in points. One pixel for each makes their labels 12 pixels high.
  useLayoutEffect(() => {
    const svg = frame.current?.querySelector('svg');
    svg?.style.setProperty('width', `${svg.viewBox.baseVal.width}px`);
    if (svg) light(svg, standing);
  });
  // Only on a choice or a change of state: a picture that scrolled with every event could not be read.
  useLayoutEffect(() => {
    for (const selector of ['.lit', chosenEvent ? '.taken' : '.lit:not(.cluster)'])
      for (const part of frame.current?.querySelectorAll(selector) ?? [])
        part.scrollIntoView({ block: 'nearest', inline: 'nearest' });
  }, [actor?.key, chosenEvent, isFitted, standing?.states.join()]);

  return (
    <section class="panel statechart" aria-label="Statechart">
      <div class="panel-head">
        <h2>
          <ClippedName name={actor?.id ?? 'Statechart'} />
        </h2>
        {chosenEvent && (
          <button
            type="button"
            class="button"
            onClick={() => {
              frame.current?.focus();
              watch.send({ type: 'choose.event', logged: undefined });
            }}
          >
            Back to the present
          </button>
        )}
        <IconButton
          icon={ZoomOut}
          label="Fit the whole chart"
          aria-pressed={isFitted}
          onClick={() => setFitted(!isFitted)}
        />
      </div>
      <p id="standing" class="clipped">
        {chosenEvent && `At event ${chosenEvent.number}. `}
        {actor && describe(standing, lead)}
      </p>
      <div
        ref={frame}
        key={name}
        class={isFitted ? 'picture fitted' : 'picture'}
        role="img"
        aria-label={`The ${name} picture`}
        aria-describedby="standing"
        tabIndex={0}
      >
        {actor && picture}
      </div>
    </section>
  );
}
