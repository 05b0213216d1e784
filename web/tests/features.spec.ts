import { expect, test } from './app';

test('a feature model is configured in its tree', async ({ app, page }) => {
  await app.open();
  await app.pick('bike.uvl');
  await expect(app.remaining).toHaveText('63 models'); // the view follows the input
  const rows = app.panel.getByRole('listitem');
  await expect(rows).toContainText(['bike', 'style', 'exactly one of', 'city', 'road', 'mountain', 'frame']);
  await expect(app.variable('battery')).toHaveAttribute('aria-level', '3');
  await expect(app.variable('battery').getByRole('img')).toHaveAccessibleName('mandatory');
  await expect(app.variable('motor').getByRole('img')).toHaveAccessibleName('optional');

  await app.variable('trailer_hitch').getByRole('button', { name: 'never' }).click();
  await expect(app.reasons).toContainText('trailer_hitch => child_seat & carbon');
  await expect(app.reasons).not.toContainText('Your choice');

  const forces = page.getByRole('region', { name: 'What the last choice forces' });
  await app.set('motor', 'true');
  await expect(forces).toContainText(/requires\s*disc_brakes\s*lights\s*battery\s*rules out\s*rim_brakes$/);
  await app.set('road', 'true');
  await expect(forces.getByRole('button')).toHaveText(['city', 'mountain', 'suspension', 'rack', 'child_seat']);

  await app.button('Children of rack').click();
  await expect(app.variable('child_seat')).toHaveCount(0);
  await forces.getByRole('button', { name: 'child_seat' }).click();
  await expect(app.reasons.getByRole('definition')).toHaveText([
    'road',
    'child_seat is an optional child of rack',
    'road => !suspension & !rack',
  ]);
  await app.reasons.getByRole('button', { name: 'Line' }).last().click();
  await expect
    .poll(() => page.evaluate(() => getSelection()?.anchorNode?.parentElement?.closest('.cm-line')?.textContent))
    .toContain('road =>');

  await app.set('child_seat', 'true');
  await expect(app.reasons).toContainText('No model has all of these values');
  await app.reasons.getByRole('button', { name: 'Take back road' }).click();
  await expect(app.remaining).toContainText('after 2 choices');
  await expect(app.variable('rack')).toContainText('always');
});

test('a tree of 2,500 features opens at its top, and is searched', async ({ app, page }) => {
  const lines = ['features', '\troot', '\t\toptional'];
  for (let part = 0; part < 50; part++) {
    lines.push(`\t\t\tpart${part}`, part % 2 === 0 ? '\t\t\t\tor' : '\t\t\t\t[2..3]');
    for (let kind = 0; kind < 49; kind++) lines.push(`\t\t\t\t\tkind${part}_${kind} {cost ${kind}}`);
  }
  await app.open();
  await app.drop({ 'large.uvl': [...lines, 'constraints', '\tkind49_48 => !part0'].join('\n') });
  const rows = app.panel.getByRole('listitem');
  await expect(app.variable('part49')).toContainText('+49');
  await expect(rows).toHaveCount(51);
  await page.getByRole('searchbox').fill('KIND49_48');
  await expect(rows).toHaveText([/^root/, /^part49/, '2 to 3 of', /^kind49_48cost 48/]);
  await app.set('kind49_48', 'true');
  await expect(app.panel).toContainText('and 38 more features'); // part0 and its 49 kinds are ruled out
  await page.getByRole('searchbox').fill('kind');
  await expect(rows).toHaveCount(120);
  await app.button(/Show more/).click();
  await expect(rows).toHaveCount(240);
});

test('a forced value is explained under weights, and for one output of a circuit', async ({ app }) => {
  await app.open('p cnf 3 2\nc p weight 3 0 0\nc p weight -3 1 0\n1 0\n-1 2 0\n', 'configure');
  await expect(app.variable('3')).toContainText('0%'); // it weighs nothing, but is possible
  await app.variable('2').getByRole('button', { name: 'always' }).click();
  await expect(app.reasons.getByRole('term')).toHaveText(['Line 4', 'Line 5']);

  await app.write('INPUT(a)\nINPUT(b)\nOUTPUT(either)\nOUTPUT(both)\neither = OR(a, b)\nboth = AND(a, b)\n');
  await expect(app.variable('a')).toContainText('66.7%');
  await app.radio(/^both/).check();
  await app.variable('a').getByRole('button', { name: 'always' }).click();
  await expect(app.reasons).toContainText('both');
});
