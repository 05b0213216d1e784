/** Moves the focus among a row's buttons by the arrow keys, so that the row is one stop for Tab. */
export function rove(event: KeyboardEvent & { currentTarget: HTMLElement }): void {
  const buttons = Array.from(event.currentTarget.querySelectorAll('button'));
  const at = buttons.findIndex((button) => button === document.activeElement);
  const targets: Partial<Record<string, number>> = { ArrowLeft: at - 1, ArrowRight: at + 1, Home: 0, End: -1 };
  const target = targets[event.key];
  if (target === undefined || event.altKey || event.metaKey) return;
  event.preventDefault();
  buttons.at(target % buttons.length)?.focus();
}
