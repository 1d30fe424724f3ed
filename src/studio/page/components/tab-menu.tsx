// The overflow menu: every open document, whether or not its tab fits.
import { ChevronDown } from 'lucide-preact';
import type { VNode } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { EditorEvent } from '../machines/editor.ts';
import type { Tab } from '../model/tabs.ts';
import { stepFor, useActors, useSnapshot } from './hooks.ts';

export function TabMenu({ overflows, labelOf }: { overflows: boolean; labelOf: (tab: Tab) => VNode }): VNode {
  const { editor } = useActors();
  const { tabs, activePath } = useSnapshot(editor).context;
  const [isOpen, setOpen] = useState(false);
  const button = useRef<HTMLButtonElement>(null);
  const menu = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => menu.current?.querySelector<HTMLElement>('[aria-checked=true]')?.focus(), [isOpen]);

  const dismiss = (): void => {
    setOpen(false);
    button.current?.focus();
  };
  const sending = (event: EditorEvent) => (): void => {
    dismiss();
    editor.send(event);
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.key === 'Escape') event.preventDefault();
    if (event.key === 'Escape' || event.key === 'Tab') dismiss();
    const items = [...(menu.current?.querySelectorAll('button') ?? [])];
    const focused = items.findIndex((item) => item === document.activeElement);
    const next = items[stepFor(event.key, focused, items.length, 'column') ?? -1];
    if (next) event.preventDefault();
    next?.focus();
  };

  const paths = tabs.map(({ info }) => info.path);
  return (
    <div class="tab-menu">
      <button
        ref={button}
        type="button"
        class="icon-button"
        aria-label="All open documents"
        title="All open documents"
        aria-haspopup="menu"
        aria-expanded={isOpen}
        onClick={() => setOpen(!isOpen)}
      >
        {overflows && <span>{tabs.length}</span>}
        <ChevronDown />
      </button>
      {isOpen && <div class="click-catcher" onClick={dismiss} />}
      {isOpen && (
        <div ref={menu} class="menu" role="menu" aria-label="All open documents" onKeyDown={onKeyDown}>
          {tabs.map((tab) => (
            <button
              key={tab.info.path}
              type="button"
              role="menuitemradio"
              aria-checked={tab.info.path === activePath}
              onClick={sending({ type: 'open', path: tab.info.path })}
            >
              {labelOf(tab)}
            </button>
          ))}
          <hr />
          <button
            type="button"
            role="menuitem"
            onClick={sending({ type: 'close', paths: paths.filter((path) => path !== activePath) })}
          >
            Close others
          </button>
          <button type="button" role="menuitem" onClick={sending({ type: 'close', paths })}>
            Close all
          </button>
        </div>
      )}
    </div>
  );
}
