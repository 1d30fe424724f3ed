import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { describe, expect, test } from 'vitest';
import { createMachine } from 'xstate';
import { consumerMachine } from '../../machines/consumer.ts';
import { documentMachine } from '../../machines/document.ts';
import { refreshMachine } from '../../machines/refresh.ts';
import { sessionMachine } from '../../machines/session.ts';
import { treeMachine } from '../../machines/tree.ts';
import { makeFolder } from '../support/project.js';
import { soakTest } from '../support/soak.js';
import { nameOf, nodesOf, transitionsOf } from './support/coverage.js';

const REPOSITORY = fileURLToPath(new URL('../../', import.meta.url));

const picture = (name, root = REPOSITORY) => fs.readFileSync(path.join(root, 'visualizations', name), 'utf8');

describe.each([sessionMachine, consumerMachine, treeMachine, refreshMachine, documentMachine])(
  'the $id machine',
  (machine) => {
    const nodes = nodesOf(machine.root);

    test('is drawn with every state, guard and action', () => {
      const text = picture(`${machine.id}.svg`);
      const transitions = nodes.flatMap(transitionsOf);
      const actions = [
        ...transitions.flatMap(({ actions }) => actions),
        ...nodes.flatMap(({ entry, exit }) => [...entry, ...exit]),
      ];
      const wanted = [
        ...nodes.map(({ key }) => `>${key}<`),
        ...transitions.flatMap(({ guard }) => (guard ? `[${guard.type ?? guard}]` : [])),
        ...actions
          .map((action) => `/ ${action.type ?? action}`)
          .filter((label) => !label.startsWith('/ xstate.')),
      ];
      expect(wanted.filter((label) => !text.includes(label))).toEqual([]);
    });

    test('marks every state and transition for a viewer to light up', () => {
      const marks = (name) =>
        new Set(picture(`${machine.id}.svg`).match(new RegExp(`(?<=data-${name}=")[^"]*`, 'g')));
      const branchesOf = (node) => [...node.transitions, ['always', node.always ?? []]];
      const names = nodes.flatMap((node) =>
        branchesOf(node).flatMap(([event, branches]) => branches.map((_, at) => `${node.id} ${event} ${at}`)),
      );
      expect(marks('state')).toEqual(new Set(nodes.slice(1).map(({ id }) => id)));
      expect(marks('transition')).toEqual(new Set(names));
    });

    test('fixes the width of every label, so that a wider font cannot make two collide', () => {
      const labels = picture(`${machine.id}.svg`).match(/<text.*/g);
      expect(labels.filter((label) => !/textLength="[1-9]/.test(label))).toEqual([]);
    });

    test('has JSON from which XState builds the same statechart', () => {
      const outline = ({ root }) =>
        nodesOf(root).map((node) => [
          node.id,
          node.type,
          transitionsOf(node).map((each) => [nameOf(each), each.target?.map(({ id }) => id)]),
        ]);
      expect(outline(createMachine(JSON.parse(picture(`${machine.id}.json`))))).toEqual(outline(machine));
    });
  },
);

soakTest('--check fails once a machine has a new state, and passes when the pictures are drawn again', () => {
  const copy = makeFolder();
  for (const name of ['machines', 'scripts', 'visualizations']) {
    fs.cpSync(path.join(REPOSITORY, name), path.join(copy, name), { recursive: true });
  }
  fs.symlinkSync(path.join(REPOSITORY, 'node_modules'), path.join(copy, 'node_modules'), 'junction');
  const visualize = (...args) =>
    spawnSync(process.execPath, [path.join(copy, 'scripts/visualize.mjs'), ...args], { encoding: 'utf8' });
  const tree = path.join(copy, 'machines/tree.ts');
  fs.writeFileSync(tree, fs.readFileSync(tree, 'utf8').replace('states: {', 'states: { napping: {},'));

  expect(visualize('--check')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining(': tree.json, tree.svg.'),
  });
  expect(picture('tree.svg', copy)).not.toContain('napping');
  expect(visualize().status).toBe(0);
  expect(picture('tree.svg', copy)).toContain('napping');
  expect(visualize('--check').status).toBe(0);
});
