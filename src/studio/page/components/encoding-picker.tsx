import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { nameOf } from '../../../api/entries.ts';
import { encodingsFor } from '../model/encodings.ts';
import { visible } from '../model/paths.ts';
import { findTab } from '../model/tabs.ts';
import { useActors, useSnapshot } from './hooks.ts';
import { Picker, type Choice } from './picker.tsx';

export function EncodingPicker({ path }: { path: string }): VNode {
  const { studio, editor } = useActors();
  const tab = findTab(useSnapshot(editor).context.tabs, path);
  const [text, setText] = useState('');

  const choice = (name: string, note: string, encoding: string | undefined): Choice => ({
    key: name,
    label: (
      <>
        <span class="name">{name}</span>{' '}
        <span class="note clipped">{encoding === tab?.info.encoding && tab ? `${note}, current` : note}</span>
      </>
    ),
    choose() {
      if (tab) editor.send({ type: 'recode', path, encoding });
      studio.send({ type: 'file.open', request: { path, encoding, focus: true } });
    },
  });

  const choices = encodingsFor(text).map(({ name, note }) => choice(name.toUpperCase(), note, name));
  if (text.trim() === '' && tab?.info.encodingSource === 'requested' && !tab.problem) {
    choices.unshift(choice('Detect', 'Forget the chosen encoding', undefined));
  }
  return (
    <Picker
      label="Reopen with encoding"
      placeholder={`Encoding for ${visible(nameOf(path))}`}
      text={text}
      onInput={setText}
      choices={choices}
      message=""
    />
  );
}
