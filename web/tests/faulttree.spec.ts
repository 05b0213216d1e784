import { expect, test } from './app';

const model = (gates: string[], events: string[]) =>
  `<opsa-mef><define-fault-tree name="t">${gates.join('\n')}</define-fault-tree><model-data>${events.join('\n')}</model-data></opsa-mef>`;

const event = (name: string, value = '<float value="0.01"/>') =>
  `<define-basic-event name="${name}">${value}</define-basic-event>`;

test('a fault tree is drawn, with its cut sets and importance', async ({ app, page }) => {
  await app.open();
  await app.pick('cooling.xml');
  const tree = page.getByRole('region', { name: 'Fault tree' });
  await expect(tree).toContainText(/no_cooling.*generator/s);
  const sets = page.getByRole('table', { name: 'Minimal cut sets' }).locator('tbody tr');
  await expect(sets).toHaveText([/^power0\.005$/, /0\.0006$/, /0\.0006$/, /0\.0004$/, /^tank0\.0001$/]);
  await expect(page.getByRole('table', { name: 'Importance' }).getByRole('row').nth(1)).toContainText('power');

  await app.show('Configure');
  await app.set('power', 'false');
  await app.set('tank', 'false');
  await app.show('Tree');
  await expect(tree).toContainText('assumed false');
  // Two of three pumps: 0.02 * 0.02 + 2 * 0.02 * 0.98 * 0.03.
  await expect(page.getByRole('status', { name: 'Probability' })).toContainText('0.001576');
  await expect(sets).toHaveCount(3);
  expect(await app.download('Report')).toMatch(/^<!DOCTYPE html>.*Assumed not to occur.*pump_c/s);
  expect(await app.download('Download SVG')).toContain('>no_cooling</text>');

  await app.write('a | b');
  await expect(page.getByRole('tab', { selected: true })).toHaveText('Order');
});

test('a large tree is cut into sheets, and each top gate has its own', async ({ app, page }) => {
  const gates = [
    '<define-gate name="small"><and><basic-event name="e200"/><basic-event name="e201"/></and></define-gate>',
  ];
  const events: string[] = [];
  for (let i = 1; i < 256; i++) {
    const [op, kind, letter] = [
      Math.floor(Math.log2(i)) === 6 ? 'and' : 'or',
      ...(i < 64 ? ['gate', 'g'] : ['basic-event', 'e']),
    ];
    if (i >= 128) events.push(event(`e${i}`));
    else
      gates.push(
        `<define-gate name="g${i}"><${op}><${kind} name="${letter}${2 * i}"/><${kind} name="${letter}${2 * i + 1}"/></${op}></define-gate>`,
      );
  }
  await app.open(model(gates, events), 'tree');
  const tree = page.getByRole('region', { name: 'Fault tree' });
  await expect(tree).toContainText(/small.*e201/s);
  await app.radio(/^g1/).check();
  await expect(app.panel).toContainText('the 10 likeliest of 64');

  const sheet = page.getByRole('combobox', { name: 'Sheet' });
  await tree
    .getByRole('link')
    .filter({ hasText: /see sheet 2$/ })
    .locator('text')
    .first()
    .click();
  await expect(sheet).toHaveValue('sheet-2');
  await expect(app.editor).toContainText('opsa-mef'); // the link has not replaced the address
  await sheet.selectOption('sheet-3');
  await app.button('Back').click();
  await expect(sheet).toHaveValue('sheet-2');
});

test('time and uncertainty are drawn, and labels stay text', async ({ app, page }) => {
  const label = '<label>&lt;script&gt;alert(1)&lt;/script&gt;</label>';
  const rate = '<lognormal-deviate><float value="1e-5"/><float value="3"/><float value="0.95"/></lognormal-deviate>';
  await app.open(
    model(
      [`<define-gate name="top">${label}<or><basic-event name="a"/><basic-event name="b"/></or></define-gate>`],
      [event('a', `${label}<exponential>${rate}<system-mission-time/></exponential>`), event('b')],
    ),
    'tree',
  );
  await expect(page.getByRole('region', { name: 'Curve' }).locator('svg')).toBeVisible();
  await expect(page.getByRole('region', { name: 'Spread' }).locator('svg')).toBeVisible();
  await expect(page.getByRole('region', { name: 'Fault tree' })).toContainText('<script>alert(1)');
  await expect(page.getByRole('table', { name: 'Importance' })).toContainText('<script>alert(1)');
  await expect(page.locator('main script')).toHaveCount(0);
});

test('a model with event trees lists its sequences', async ({ app, page }) => {
  await app.open();
  await app.pick('station.xml');
  await expect(app.problems).toContainText('the top gates alone');
  await expect(page.getByRole('row', { name: /^leak \/ safe/ })).toContainText('0.0019998');
  expect(await app.download('Report')).toMatch(/Sequences.*no_cooling.*no_spray/s);
});
