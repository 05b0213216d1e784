import { useCallback, useLayoutEffect, useRef, useState } from 'preact/hooks';
import { draw } from '../engine/engine';
import type { Control } from '../engine/lane';
import { useWork } from '../engine/useAnswer';
import { Awaited } from './Awaited';
import { Icon } from './Icon';
import { save } from './useDownload';
import { useWidth } from './useWidth';

interface Props {
  dot: string;
  name: string;
  label: string;
  /** The nodes that a run has been through, the current one last. */
  trail?: number[];
}

export function Drawing({ dot, ...props }: Props) {
  const answer = useWork(
    useCallback(
      // XML has no way to write a control character, which a quoted name may hold.
      (control: Control) => draw(dot.replace(/[^\P{Cc}\n]|[\ufffe\uffff]/gu, '\ufffd'), control),
      [dot],
    ),
  );
  return (
    <Awaited answer={answer} doing="Drawing">
      {(svg) => <Canvas svg={svg} {...props} />}
    </Awaited>
  );
}

// Pixels to a point. Below the least, labels cannot be read, so a wide drawing scrolls.
const leastFit = 1;
const mostFit = 1.6;

function Canvas({ svg, name, label, trail }: Omit<Props, 'dot'> & { svg: string }) {
  const frame = useRef<HTMLDivElement>(null);
  const room = useWidth(frame);
  const [zoom, setZoom] = useState(1);

  useLayoutEffect(() => {
    const picture = new DOMParser().parseFromString(svg, 'image/svg+xml').documentElement;
    // Graphviz titles each shape with its id, which would show as a tooltip.
    for (const title of picture.querySelectorAll('title')) {
      title.parentElement?.setAttribute('data-id', title.textContent);
      title.remove();
    }
    picture.removeAttribute('height');
    picture.setAttribute('aria-hidden', 'true'); // the frame has the label
    frame.current?.replaceChildren(picture);
  }, [svg]);

  useLayoutEffect(() => {
    const picture = frame.current?.querySelector('svg');
    const points = picture?.viewBox.baseVal.width ?? 1;
    const fit = Math.min(Math.max((room - 2) / points, leastFit), mostFit);
    picture?.setAttribute('width', String(Math.floor(points * fit * zoom)));
  }, [svg, room, zoom]);

  useLayoutEffect(() => {
    if (frame.current && !trail) keepInView(frame.current, '.node'); // the first is the start
    if (!frame.current || !trail) return;
    const passed = new Set(trail.flatMap((node, i) => [`${node}`, `${trail[i - 1] ?? ''}->${node}`]));
    for (const shape of frame.current.querySelectorAll<SVGElement>('.node, .edge')) {
      shape.classList.toggle('passed', passed.has(shape.dataset.id ?? ''));
      shape.classList.toggle('current', shape.dataset.id === String(trail.at(-1)));
    }
    keepInView(frame.current, '.current');
  }, [svg, trail]);

  return (
    <div class="drawing">
      <div class="frame" ref={frame} role="img" aria-label={label} tabIndex={0} />
      <div class="tools">
        <button aria-label="Zoom out" onClick={() => setZoom(Math.max(zoom / 1.4, 0.1))}>
          <Icon name="dash" />
        </button>
        <button aria-label="Zoom in" onClick={() => setZoom(Math.min(zoom * 1.4, 4))}>
          <Icon name="plus" />
        </button>
        <button aria-label="Download SVG" onClick={() => save(`${name}.svg`, svg)}>
          <Icon name="download" /> SVG
        </button>
      </div>
    </div>
  );
}

/** Centres a child in a scrolling frame. Unlike scrollIntoView, it leaves the page where it is. */
export function keepInView(frame: Element, selector: string): void {
  const child = frame.querySelector(selector)?.getBoundingClientRect();
  if (!child) return;
  const { left, top, width, height } = frame.getBoundingClientRect();
  frame.scrollBy(child.left + child.width / 2 - left - width / 2, child.top + child.height / 2 - top - height / 2);
}
