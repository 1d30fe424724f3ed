// The first half of a double click may raise a dialog or close the drawer. The second is not meant for what is there now.
const LAYERS = 'dialog, [role=menu], .sidebar, .documents';

export function dropStrayClicks(): void {
  let firstLayer: Element | null = null;
  const check = (event: MouseEvent): void => {
    const layer = event.target instanceof Element ? event.target.closest(LAYERS) : null;
    if (event.detail <= 1) firstLayer = layer;
    if (layer === firstLayer) return;
    event.preventDefault();
    event.stopPropagation();
  };
  addEventListener('mousedown', check, { capture: true });
  addEventListener('click', check, { capture: true });
}
