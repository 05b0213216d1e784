import { expect, test } from './app';

const nested = 'x1 | (x2 & x3 | -x3 & -x1)';

test('arcs show a crossing and its repair', async ({ app, page }) => {
  await app.open('(a | b) & (-a | -b | c)');
  const written = page.getByRole('group', { name: 'as written' });
  await expect(written.locator('.name')).toHaveText(['a', 'b', 'a', 'b', 'c']);
  await expect(written.locator('path.crossing')).toHaveCount(2);
  await expect(page.getByRole('group', { name: 'as repaired' }).locator('path:not(.crossing)')).toHaveCount(2);

  await written.getByRole('button').last().click();
  await expect.poll(() => page.evaluate(() => getSelection()?.toString())).toBe('c');

  await app.button('Use this order').click();
  await expect(app.panel).toContainText('Context-free');
  await expect(app.count).toHaveText('5 models');

  await app.pick('A crossing that cannot');
  await expect(app.panel).toContainText('No commuting of operands repairs it');
});

test('each stage is drawn, unless it is too large to read', async ({ app, page }) => {
  await app.open(nested, 'stages');
  for (const [stage, states] of Object.entries({ Plain: 15, Extended: 13, Pruned: 11, Pushdown: 11 })) {
    await app.radio(stage).check();
    await expect(page.getByRole('img', { name: `${stage} automaton` }).locator('.node')).toHaveCount(states);
  }
  await expect(app.panel.getByRole('img')).toContainText('1, push 1');
  expect(await app.download('Download SVG')).toContain('1, pop 1</text>');
  await app.radio('Grammar').check();
  await expect(page.getByRole('img', { name: 'Grammar' })).toContainText("'-x3'");
  await expect(page.getByLabel('Rules', { exact: true })).toContainText('S -> ');

  await app.write(Array.from({ length: 200 }, (_, i) => `(x${i} | x${i + 1})`).join(' & '));
  await expect(app.panel).toContainText(/Too large to draw.*rules/);
  await app.radio('Pruned').check();
  await expect(app.panel).toContainText(/Too large to draw.*states/);
  expect(await app.download('Download DOT')).toContain('digraph pruned');

  await app.write('false');
  await expect(app.panel).toContainText('no word is accepted');
});

test('a word is stepped through the pushdown automaton', async ({ app, page }) => {
  await app.open('a & (b | -b) & a', 'run');
  const stack = page.getByRole('list', { name: 'Stack' }).getByRole('listitem');
  const step = page.getByRole('status', { name: 'Step' });
  await expect(app.panel.locator('.node.current')).toContainText('q0');
  for (const names of [[/a 1/], [/b/, /a 1/], [/a 1/], []]) {
    await app.button('Step forward').click();
    await expect(stack).toHaveText(names);
  }
  await expect(step).toContainText('Accepted');
  await expect(app.panel.locator('.node.current')).toHaveText('V');
  await expect(app.panel.locator('.edge.passed')).toHaveCount(4);

  await page.getByRole('group', { name: 'Word' }).getByRole('button').last().click();
  await expect(step).toContainText('Rejected a cannot be 0');
  await app.button('Another model').click();
  await expect(step).toContainText('Accepted');
  const told = await app.watch(step);
  await app.button('Play').click();
  await expect
    .poll(told)
    .toEqual(['Next, a', 'Next, b', 'Next, b', 'Next, a', 'Accepted'].map((words) => expect.stringContaining(words)));
});

test('choices change the count, the shares, the samples and the downloads', async ({ app, page }) => {
  await app.open('(a | b) & (b -> c)', 'configure');
  await expect(app.remaining).toHaveText('4 models');
  await expect(app.panel.getByRole('listitem')).toHaveText([/75\.0%/, /50\.0%/, /75\.0%/]);
  await app.set('a', 'false');
  await expect(app.remaining).toHaveText('1 model after 1 choice');
  await expect(app.variable('c')).toContainText('always');
  await app.set('c', 'false');
  await expect(app.panel).toContainText('No model has all of these values');
  await expect(app.reasons.getByRole('definition')).toHaveText(['a', 'c', '(a | b) & (b -> c)']);
  await app.button('Take back a').first().click();
  await expect(app.variable('b')).toContainText('never');
  await app.button('Clear').click();
  await app.set('b', 'true');
  await expect(app.remaining).toHaveText('2 models after 1 choice');

  await app.show('Samples');
  await expect(page.getByRole('row', { name: /^c/ }).getByRole('cell')).toHaveText(Array<string>(10).fill('1'));
  const shown = await page.getByRole('row', { name: /^a/ }).getByRole('cell').allTextContents();
  const samples = (await app.download(/samples\.csv/)).trim().split('\n').slice(1);
  expect(samples).toHaveLength(100);
  expect(samples.slice(0, 10)).toEqual(shown.map((a) => `${a},1,1`));
  expect((await app.download(/models\.csv/)).trim().split('\n').sort()).toEqual(['0,1,1', '1,1,1', 'a,b,c']);
  expect(await app.download(/marginals\.csv/)).toContain('a,1,0.5');
  expect(await app.download(/grammar\.nnf/)).toContain('nnf ');
  await app.drop({ 'grammar.cfg': await app.download(/grammar\.cfg/) });
  await expect(app.count).toHaveText('2 models');

  await app.show('Configure');
  await app.set('a', 'true');
  await app.write('p cnf 130 0'); // the choice is now of no variable
  await expect(app.remaining).toHaveText(/1039 models$/);
  await page.getByRole('searchbox').fill('130');
  await expect(app.panel.getByRole('listitem')).toHaveText([/^130/]);
  await app.show('Samples');
  await app.button(/models\.csv/).click();
  await expect(page.getByRole('alert')).toContainText('too large');
});

test('a name full of markup stays text in every view', async ({ app, page }) => {
  const name = `<img src=x onerror="alert(1)"></text><script>alert('2')</script>&amp;\\N, -a`;
  const quoted = JSON.stringify(name);
  await app.open(`(${quoted} | __proto__) & (-${quoted} | -__proto__ | "\\x01")`);
  const staysText = async (where = app.panel) => {
    await expect(where).toContainText(name);
    await expect(page.locator('main :is(img:not(.cm-widgetBuffer), image, script, a, foreignObject)')).toHaveCount(0);
  };
  await staysText();
  await app.show('Stages');
  await staysText(app.panel.getByRole('img'));
  expect(await app.download('Download SVG')).not.toMatch(/<img|<script/);
  await app.radio('Grammar').check();
  await expect(page.getByRole('img', { name: 'Grammar' })).toContainText('<script>');
  await app.show('Run');
  await staysText(page.getByRole('group', { name: 'Word' }));
  await app.show('Configure');
  await app.set(name, 'true');
  await app.set('__proto__', 'true');
  await expect(app.remaining).toHaveText('1 model after 2 choices');
  await staysText();
  await app.show('Samples');
  await staysText(page.getByRole('table'));
  await app.drop({ [name]: 'a |', 'other.txt': 'b' });
  await staysText(app.problems);
});
