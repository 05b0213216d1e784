import { expect, test } from './app';

test('the keyboard alone gets from the editor through the configurator', async ({ app, page }) => {
  await app.open('a');
  const press = async (...keys: string[]) => {
    for (const key of keys) await page.keyboard.press(key);
  };
  await press('Tab', 'Tab', 'Tab', 'Tab', 'Tab');
  await expect(app.editor).toBeFocused();
  await page.keyboard.type('b | ');
  await expect(app.count).toHaveText('3 models');
  await app.settle();
  await press('Tab', 'ArrowLeft', 'ArrowLeft');
  await expect(app.remaining).toHaveText('3 models');
  await app.settle();
  await press('Tab', 'Tab', 'Tab', 'ArrowLeft');
  await expect(app.remaining).toHaveText('1 model after 1 choice');
  await press('ArrowRight', 'ArrowRight');
  await expect(app.remaining).toHaveText('2 models after 1 choice');
});

for (const [width, colorScheme] of [
  [340, 'dark'],
  [1280, 'light'],
] as const) {
  test(`every view fits ${width} pixels and is accessible in ${colorScheme}`, async ({ app, page }) => {
    await page.setViewportSize({ width, height: 800 });
    await page.emulateMedia({ colorScheme });
    await app.open('(a_name_that_is_far_too_long_for_a_phone | b) & (-a_name_that_is_far_too_long_for_a_phone | -b)');
    await app.button('Generate').click();
    const views = { Order: '.arc', Stages: '.node', Run: '.node', Configure: '.bar', Samples: 'td' };
    for (const [view, content] of Object.entries(views)) {
      await app.show(view);
      await expect(app.panel.locator(content).first()).toBeAttached();
      await app.expectUsable(view);
    }

    await app.pick('bike.uvl');
    await app.show('Configure');
    await app.set('road', 'true');
    await app.variable('rack').getByRole('button', { name: 'never' }).click();
    await expect(app.reasons).toContainText('road =>');
    await expect(app.remaining).toContainText('after 1 choice');
    await app.expectUsable('feature tree');

    await app.pick('cooling.xml');
    await app.show('Tree');
    await expect(page.getByRole('table', { name: 'Importance' })).toBeVisible();
    await app.expectUsable('fault tree');
  });
}
