import type { VNode } from 'preact';
import { useLayoutEffect, useMemo, useRef, useState } from 'preact/hooks';
import { distinguishers } from '../model/paths.ts';
import type { Tab } from '../model/tabs.ts';
import { stepFor, useActors, useSize, useSnapshot } from './hooks.ts';
import { usePathMenu } from './path-menu.tsx';
import { TabButton, TabLabel } from './tab-button.tsx';
import { TabMenu } from './tab-menu.tsx';

export function TabStrip(): VNode {
  const { editor, view } = useActors();
  const { tabs, activePath } = useSnapshot(editor).context;
  const paths = useMemo(() => tabs.map(({ info }) => info.path), [tabs]);
  const hints = useMemo(() => distinguishers(paths), [paths]);
  const strip = useRef<HTMLDivElement>(null);
  const { width } = useSize(strip);
  const [overflows, setOverflows] = useState(false);
  const [menu, openMenu] = usePathMenu();
  const followsWithFocus = useRef(false);

  useLayoutEffect(() => {
    const element = strip.current;
    setOverflows(element !== null && element.scrollWidth > element.clientWidth);
  }, [tabs, width]);

  useLayoutEffect(() => {
    const active = strip.current?.querySelector<HTMLElement>('#active-tab');
    if (!active) return;
    // The active tab is sticky, so that scrolling cannot hide it. To find its own place it must let go.
    active.style.position = 'static';
    active.scrollIntoView({ block: 'nearest', inline: 'nearest' });
    active.style.position = '';
    if (followsWithFocus.current) active.focus();
    followsWithFocus.current = false;
  }, [activePath, overflows]);

  const onKeyDown = (event: KeyboardEvent): void => {
    if (activePath === undefined || event.altKey) return;
    const path = paths[stepFor(event.key, paths.indexOf(activePath), paths.length, 'row') ?? -1];
    if (path === undefined && event.key !== 'Delete') return;
    event.preventDefault();
    followsWithFocus.current = path !== activePath;
    if (path === undefined) editor.send({ type: 'close', paths: [activePath] });
    else editor.send({ type: 'open', path });
  };

  const labelOf = (tab: Tab): VNode => <TabLabel tab={tab} hint={hints.get(tab.info.path)} />;
  return (
    <div class="tab-strip" hidden={tabs.length === 0}>
      <div
        ref={strip}
        class="tabs"
        role="tablist"
        aria-label="Open documents"
        onKeyDown={onKeyDown}
        // The pointer chooses what to read, so the keys stay with the document.
        onMouseDown={(event) => {
          event.preventDefault();
          view.focus();
        }}
        onWheel={(event) => event.currentTarget.scrollBy({ left: event.deltaY })}
      >
        {tabs.map((tab) => (
          <TabButton
            key={tab.info.path}
            tab={tab}
            hint={hints.get(tab.info.path)}
            isActive={tab.info.path === activePath}
            onMenu={openMenu}
          />
        ))}
      </div>
      <TabMenu overflows={overflows} labelOf={labelOf} />
      {menu}
    </div>
  );
}
