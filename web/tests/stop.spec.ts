import { expect, test } from './app';

/** Random clauses, with too many models to list and too tangled to count. */
function hopeless(): string {
  let state = 1;
  const random = (n: number) => (state = (state * 48271) % 2147483647) % n;
  const literal = () => (random(2) ? 1 : -1) * (1 + random(400));
  return `p cnf 400 900\n${Array.from({ length: 900 }, () => `${literal()} ${literal()} ${literal()} 0\n`).join('')}`;
}

test('a long count is stopped by the button, by Escape and by an edit', async ({ app, page }) => {
  const result = page.getByRole('region', { name: 'Result' });
  const countEnds = async (action: () => Promise<void>) => {
    await expect(result).toContainText('Counting');
    await expect(app.count).toBeHidden();
    await expect.poll(() => page.workers().length).toBe(2);
    const ended = Promise.race(page.workers().map((worker) => new Promise((resolve) => worker.once('close', resolve))));
    await action();
    await ended;
  };

  await app.open('a | b');
  await expect(app.count).toHaveText('3 models');
  await app.drop({ 'hard.cnf': hopeless() });
  await expect(app.panel).toContainText('2,700 occurrences'); // the views do not wait for the count
  await countEnds(() => app.button('Stop').click());
  await expect(result).toContainText('Stopped');
  await expect(app.count).toBeHidden();
  expect(page.workers()).toHaveLength(1);

  await app.button('Run again').press('Enter');
  await countEnds(() => page.keyboard.press('Escape'));
  await app.button('Run again').click();
  await countEnds(() => app.write('a | b | c'));
  await expect(app.count).toHaveText('7 models');
});

test('a long compilation is stopped too, and the next one works', async ({ app }) => {
  await app.open(hopeless(), 'configure');
  await app.panel.locator('.busy', { hasText: 'Counting' }).getByRole('button', { name: 'Stop' }).click();
  await expect(app.panel).toContainText('Stopped');
  await app.write('a ^ b');
  await expect(app.remaining).toHaveText('2 models');
});
