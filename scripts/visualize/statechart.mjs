// One machine as Graphviz statements. A transition with a target is an arrow; one without is a line in its state.
// For a viewer that lights them up, a state has `data-state` with its id, an arrow `data-from` and `data-to`, and a
// transition `data-transition` with its source's id, its event and its branch from 0, such as `tree commit 1`.
import { COLOURS, bold, cell, italic, marked, plain, table } from './render.mjs';

const RULE = '<hr/>';

const isParallel = (node) => node?.type === 'parallel';
/** In the order of the picture, from the top: the initial state, then the others as they are written. */
const childrenOf = (node) => [
  ...new Set([...(isParallel(node) ? [] : (node.initial?.target ?? [])), ...Object.values(node.states)]),
];
const isCompound = (node) => childrenOf(node).length > 0;
export const nodesOf = (node) => [node, ...childrenOf(node).flatMap(nodesOf)];
const transitionsOf = (node) => [...node.transitions.values(), node.always ?? []].flat();
const nameOf = (named) => named.type ?? named;

function eventLabel({ eventType, delay }) {
  if (delay) return `after ${delay}`;
  const [, how, actor] = /^xstate\.(done|error)\.actor\.(.+)$/.exec(eventType) ?? [];
  if (!how) return eventType || 'always';
  return `${how}: ${actor === '*' ? 'any child' : actor}`;
}

const branchesOf = ({ source, eventType }) =>
  transitionsOf(source).filter((other) => other.eventType === eventType);

/** Graphviz makes a group only of a cell that is a link, and a shape only of one that has a colour. */
function markOf(transition) {
  const { source, eventType } = transition;
  const name = `${source.id} ${eventType || 'always'} ${branchesOf(transition).indexOf(transition)}`;
  return `${marked({ transition: name })} href="#" bgcolor="#ffffff01"`;
}

/** Branches are tried in order, so they are numbered. */
function guardLabel(transition) {
  const branches = branchesOf(transition);
  const number = branches.length > 1 ? `${branches.indexOf(transition) + 1}. ` : '';
  if (transition.guard) return `${number}[${nameOf(transition.guard)}]`;
  return number && `${number}[else]`;
}

function actionLabel(action) {
  const outcome = action.params?.outcome ?? action.params;
  const detail = outcome?.refusal ?? outcome?.kind;
  return detail ? `${nameOf(action)}: ${detail}` : nameOf(action);
}

const actionLines = (actions) => actions.map((action) => plain(`/ ${actionLabel(action)}`, COLOURS.quiet));

const guardLines = (transition) =>
  [guardLabel(transition)].filter(Boolean).map((text) => plain(text, COLOURS.guard));

const linesOf = (transition) => [
  bold(eventLabel(transition)),
  ...guardLines(transition),
  ...actionLines(transition.actions),
];

const wide = (line) => cell([line], 'colspan="3"');

/** The rows inside a state: what it is for, what it runs, and what it handles without leaving. */
function bodyOf(node) {
  const row = (columns, attributes) => columns.map((lines) => cell(lines, attributes)).join('');
  // Not the actions that XState adds to start and cancel a delay.
  const written = (when) => node[when].filter(({ type }) => !type?.startsWith('xstate.'));
  const lifecycle = ['entry', 'exit'].filter((when) => written(when).length > 0);
  const internal = transitionsOf(node).filter(({ target }) => !target);
  return [
    ...(node.description ? [wide(italic(node.description))] : []),
    ...node.invoke.map(({ src }) => wide(bold(`invoke ${src}`, COLOURS.effect))),
    ...lifecycle.map((when) => row([[italic(when)], [], actionLines(written(when))])),
    ...internal.map((transition, index) => {
      if (internal.length === 1) return cell(linesOf(transition), `colspan="3" ${markOf(transition)}`);
      const isRepeat = internal[index - 1]?.eventType === transition.eventType;
      const event = isRepeat ? [] : [bold(eventLabel(transition))];
      return row([event, guardLines(transition), actionLines(transition.actions)], markOf(transition));
    }),
  ];
}

const titleOf = (node) => wide(`<font point-size="${node.parent ? 15 : 20}">${bold(node.key)}</font>`);

/** The regions of a parallel state are dashed, as in Harel's notation. */
const styleOf = (node) => `rounded,filled${isParallel(node.parent) ? ',dashed' : ''}`;

function drawBox(node) {
  const body = bodyOf(node);
  const label = table(
    [titleOf(node), ...(body.length > 0 ? [RULE, ...body] : [])],
    `border="0" color="${COLOURS.border}"`,
  );
  const look = `shape=box style="${styleOf(node)}" margin="0.12,0.07" color="${COLOURS.border}" fillcolor="${COLOURS.head}"`;
  return [
    `"${node.id}" [${marked({ state: node.id })} ${look} peripheries=${node.type === 'final' ? 2 : 1} label=<${label}>]`,
  ];
}

const headingOf = (node) => `label=<${table([titleOf(node), ...bodyOf(node)])}>`;

const dotOf = (node) => `"start of ${node.id}"`;

const drawChildren = (node) =>
  isParallel(node)
    ? childrenOf(node).flatMap(drawState)
    : [
        `${dotOf(node)} [shape=point width=0.14 color="${COLOURS.ink}"]`,
        ...childrenOf(node).flatMap(drawState),
        `${dotOf(node)} -> "${childrenOf(node)[0].id}" [color="${COLOURS.ink}" weight=5]`,
      ];

/** The heading is a node, so that arrows go round it, and arrows to the state have something to aim at. */
function drawFrame(node) {
  const [initial] = childrenOf(node);
  return [
    `subgraph "cluster ${node.id}" {`,
    `${marked({ state: node.id })} label="" style="${styleOf(node)}" margin=10 color="${COLOURS.border}" fillcolor="${COLOURS.nested}"`,
    `"${node.id}" [${headingOf(node)}]`,
    ...drawChildren(node),
    ...childrenOf(node).map(
      ({ id }) =>
        `"${node.id}" -> "${id}" [style=invis weight=${id === initial.id || isParallel(node) ? 3 : 0}]`,
    ),
    ...(isParallel(node) ? [] : [`{ rank=same ${dotOf(node)} "${initial.id}" }`]),
    '}',
  ];
}

const drawState = (node) => (isCompound(node) ? drawFrame(node) : drawBox(node));

const ancestorsOf = (node) => (node.parent ? [node.parent, ...ancestorsOf(node.parent)] : []);

/** Declares `statement` inside the frame of `node`. */
const within = (node, statement) =>
  [node, ...ancestorsOf(node)]
    .slice(0, -1)
    .reduce((inner, { id }) => `subgraph "cluster ${id}" { ${inner} }`, statement);

/** The label is a node in the middle of the arrow: Graphviz would let an edge's own label run into other things. */
function drawArrow(source, target, transitions, pointsUp) {
  const isFromAnyState = ancestorsOf(target).includes(source);
  const rows = transitions.flatMap((transition, index) => [
    ...(index > 0 ? [RULE] : []),
    cell(linesOf(transition), `cellpadding="3" ${markOf(transition)}`),
  ]);
  if (isFromAnyState) rows.unshift(cell([italic('from any state')], 'cellpadding="3"'));
  const label = `"${source.id} to ${target.id}"`;
  const look = `shape=box margin="0.04,0.01" height=0 style="filled${isFromAnyState ? ',dashed' : ''}" fillcolor="${COLOURS.paper}" color="${COLOURS.faint}"`;
  const frame = ancestorsOf(target).find((node) => node === source || ancestorsOf(source).includes(node));

  // Every edge is declared from top to bottom, which keeps the states in their order.
  const [upper, lower] = pointsUp ? [target, source] : [source, target];
  const clip = (end, node) => (isCompound(node) ? `${end}="cluster ${node.id}"` : '');
  const mark = marked({ from: source.id, to: target.id });
  const above = `"${nodesOf(upper).at(-1).id}" -> ${label} [${mark} dir=${pointsUp ? 'back' : 'none'} ${clip('ltail', upper)}]`;
  const below = `${label} -> "${lower.id}" [${mark} dir=${pointsUp ? 'none' : 'forward'} ${clip('lhead', lower)}]`;
  return [
    within(frame, `${label} [${look} label=<${table(rows, `border="0" color="${COLOURS.faint}"`)}>]`),
    ...(isFromAnyState ? [] : [above]),
    below,
    // A label stays above a frame that its arrow enters, and not beside it, which would widen the picture.
    ...(lower.parent === frame ? [] : [`${label} -> "${lower.parent.id}" [style=invis weight=2]`]),
  ];
}

export function drawStatechart({ root }) {
  const nodes = nodesOf(root);
  const arrows = nodes.flatMap((source, from) =>
    nodes.flatMap((target, to) => {
      const transitions = transitionsOf(source).filter((transition) => transition.target?.includes(target));
      return transitions.length > 0 ? drawArrow(source, target, transitions, to < from) : [];
    }),
  );
  const layout = 'nodesep=0.25 ranksep=0.4 newrank=true mclimit=20 labelloc=t labeljust=l';
  return [layout, headingOf(root), ...drawChildren(root), ...arrows];
}
