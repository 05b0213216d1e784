import { useLayoutEffect, useRef } from 'preact/hooks';

interface Props {
  svg: string;
  label: string;
  /** Is told where a link in the picture leads. The address itself holds the input, so it must not change. */
  onFollow?: (id: string) => void;
}

/** An SVG of the engine's own making, which scrolls if it is too wide. */
export function Picture({ svg, label, onFollow }: Props) {
  const frame = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    const element = frame.current;
    element?.replaceChildren(new DOMParser().parseFromString(svg, 'image/svg+xml').documentElement);
    element?.scrollTo((element.scrollWidth - element.clientWidth) / 2, 0); // a tree's top is in its middle
  }, [svg]);

  function follow(event: MouseEvent) {
    const target = event.target instanceof Element ? event.target.closest('a')?.getAttribute('href') : undefined;
    if (!target) return;
    event.preventDefault();
    onFollow?.(target.slice(1));
    frame.current?.focus(); // the link is about to go
  }

  return <div class="picture" ref={frame} role="region" aria-label={label} tabIndex={0} onClick={follow} />;
}
