import { useLayoutEffect, useState } from 'preact/hooks';

/** Takes files that are dropped anywhere, and tells whether some hover over the page. */
export function useDrop(onFiles: (files: File[]) => void): boolean {
  const [hovering, setHovering] = useState(false);
  useLayoutEffect(() => {
    const controller = new AbortController();
    const listen = (type: 'dragover' | 'dragleave' | 'drop', handle: (event: DragEvent) => void) =>
      addEventListener(
        type,
        (event) => {
          if (!event.dataTransfer?.types.includes('Files')) return;
          event.preventDefault();
          handle(event);
        },
        { signal: controller.signal },
      );
    listen('dragover', () => setHovering(true));
    listen('dragleave', ({ relatedTarget }) => setHovering(relatedTarget !== null));
    listen('drop', ({ dataTransfer }) => {
      setHovering(false);
      if (dataTransfer?.files.length) onFiles(Array.from(dataTransfer.files));
    });
    return () => controller.abort();
  }, [onFiles]);
  return hovering;
}
