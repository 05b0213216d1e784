import { gzipSync } from 'node:zlib';
import { expect, test } from './app';

test('examples are counted, and so is what is typed', async ({ app, page }) => {
  await app.open();
  await expect(app.count).toHaveText('7 models');
  await app.pick('bike.txt');
  await expect(app.count).toHaveText('63 models');
  await app.editor.press('ControlOrMeta+End');
  await page.keyboard.type('motor');
  await expect(app.count).toHaveText('19 models');

  await app.pick('weighted.cnf');
  await expect(app.count).toContainText('0.73 is the weight');
  await app.pick('peirce.p');
  await expect(page.getByRole('region', { name: 'Result' })).toContainText('Theorem');

  await app.pick('adder.bench');
  await app.radio(/^wrong/).check();
  await expect(app.count).toHaveText('2 models');
  await app.show('Configure');
  await expect(app.variable('a0')).toContainText('always');

  await app.write('p cnf 200 0');
  await expect(page.getByLabel('All digits')).toHaveText(String(2n ** 200n));
  await expect(app.count).toContainText(/1\.607\s×\s1060/);
});

test('an error is marked where it is, and goes when it is mended', async ({ app, page }) => {
  await app.open('a | b');
  await app.write('a &\n("𝑥e\u0301" | ) & c');
  await expect(app.problems).toContainText('Line 2, column 9');
  await expect(page.locator('.cm-lintRange-error')).toHaveText(')');
  await expect(app.count).toBeHidden();

  await app.button('Line 2, column 9').click();
  await page.keyboard.insertText('b)');
  await expect(app.count).toHaveText('3 models');
  await expect(app.problems).toBeEmpty();
  await expect(page.locator('.cm-lintRange')).toHaveCount(0);

  await app.write('p cnf 3 2\n1 2 0');
  await expect(page.locator('.cm-lintRange-warning')).toBeVisible();
  await expect(app.count).toHaveText('6 models');
});

test('the editor is at an error before the next key can arrive', async ({ app }) => {
  await app.open('a');
  await app.write('a | ) | b');
  const selected = await app.button('Line 1, column 5').evaluate(async (button: HTMLElement) => {
    button.focus();
    button.click();
    await Promise.resolve(); // the page renders, but no other event has its turn
    return [document.activeElement?.ariaLabel, getSelection()?.toString()];
  });
  expect(selected).toEqual(['Formula', ')']);
});

test('a link is followed even if the address changes again at once', async ({ app, page }) => {
  await app.open('a');
  await page.evaluate(() => {
    const own = location.href;
    location.hash = 'formula=a|b';
    history.replaceState(null, '', own);
  });
  await expect(app.count).toHaveText('3 models');
});

test('files are dropped packed, in any encoding, several at once, or as weights', async ({ app, page }) => {
  await app.open('a');
  await app.drop({ 'f.txt.gz': gzipSync(Buffer.from('\ufeffé | b |\r\nc', 'utf16le')) });
  await expect(app.count).toHaveText('7 models');
  await expect(app.editor).toContainText('é | b |');

  await app.drop({ 'odds.csv': 'name,probability\né,0.5\nb,0.5\nc,0.2\n' });
  await expect(app.count).toContainText('0.8 is the weight');
  await app.button('Remove odds.csv').click();
  await expect(app.count).toHaveText('7 models');

  await app.drop({ 'broken.gz': gzipSync('a | b').subarray(0, 14) });
  await expect(page.getByRole('alert')).toContainText('broken.gz: cannot read');
  await expect(app.editor).toContainText('é | b |');

  await page.locator('input[type=file]').setInputFiles([
    { name: 'one.txt', mimeType: 'text/plain', buffer: Buffer.from('a | b') },
    { name: 'two.txt', mimeType: 'text/plain', buffer: Buffer.from('b -> ') },
  ]);
  await expect(app.problems).toContainText('two.txt:1:');
  await app.button('Remove two.txt').click();
  await expect(app.count).toHaveText('3 models');
});

test('a formula is generated to order', async ({ app, page }) => {
  await app.open('a');
  await app.button('Generate').click();
  await page.getByRole('spinbutton', { name: 'Occurrences' }).fill('17');
  await app.button('New formula').click();
  await expect(page.getByRole('group', { name: 'as written' }).getByRole('button')).toHaveCount(17);
  await expect(app.panel).toContainText('Context-free');
  await page.getByLabel('Crossings').fill('2');
  await app.button('New formula').click();
  await expect(app.panel).toContainText('Crossing');
});

test('a link carries the formula, its weights and the view', async ({ app, page, context }) => {
  await context.grantPermissions(['clipboard-read', 'clipboard-write']);
  await app.open();
  await app.pick('bike.txt with bike-demand.csv');
  await expect(app.count).toContainText('weight');
  const weight = await app.count.innerText();
  await app.show('Configure');
  const labels = await app.watch(app.button('Copy link'));
  await app.button('Copy link').click();
  await expect.poll(labels).toContain('Copied');
  const link = await page.evaluate(() => navigator.clipboard.readText());
  await expect(page).toHaveURL(link);

  await page.goto('about:blank');
  await page.goto(link);
  await expect(app.count).toHaveText(weight, { useInnerText: true });
  await expect(app.variable('city')).toBeVisible();

  await page.goto(link.slice(0, -20));
  await expect(page.getByRole('alert')).toContainText('cut short');
});

test('nesting is not bounded by the browser’s stack', async ({ app, page }) => {
  const depth = 20_000;
  await app.open('a');
  const buffer = Buffer.from(`${'(a & (b | '.repeat(depth)}c${'))'.repeat(depth)}`);
  await page.locator('input[type=file]').setInputFiles({ name: 'deep.txt', mimeType: 'text/plain', buffer });
  await expect(app.count).toHaveText('3 models');
  await expect(app.panel).toContainText('Too large to draw: 40,001 occurrences');
});

test('complex weights give a complex count', async ({ app }) => {
  await app.open('p cnf 1 0\nc t amc-complex\nc p weight 1 0.5-2i 0\nc p weight -1 1+0i 0\n', 'configure');
  await expect(app.count).toContainText('1.5 − 2i');
  await app.set('1', 'false');
  await expect(app.remaining).toContainText('1 + 0i');
});
