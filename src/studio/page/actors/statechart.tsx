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

/** How the actors fit together, for one that has no picture of its own. */
const OVERVIEW = 'actors';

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
  const name = standing?.machine ?? OVERVIEW;
  const picture = useMemo(() => PICTURES[name]?.(), [name]);
  const frame = useRef<HTMLDivElement>(null);
  const [isFitted, setFitted] = useState(false);
  const lead = chosenEvent ? 'In' : chosenActor?.hasEnded ? 'Ended in' : isLost ? 'Last seen in' : 'In';

  // The pictures are measured in points. One pixel for each makes their labels 12 pixels high.
  useLayoutEffect(() => {
    const svg = frame.current?.querySelector('svg');
    svg?.style.setProperty('width', `${svg.viewBox.baseVal.width}px`);
  });
  useLayoutEffect(() => {
    if (frame.current) light(frame.current, standing);
  }, [standing, name]);
  // Only on a choice: a picture that scrolled with every event could not be read.
  useLayoutEffect(() => {
    const part =
      frame.current?.querySelector('.taken') ?? [...(frame.current?.querySelectorAll('.lit') ?? [])].at(-1);
    part?.scrollIntoView({ block: 'center', inline: 'center' });
  }, [actor?.key, chosenEvent, isFitted]);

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
