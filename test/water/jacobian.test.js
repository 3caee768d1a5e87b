import { DURATION, HALF_WIDTH, roughKernel } from '../surface/kernels.js';

const NUDGE = 1e-6;

test.each([
  { lithologies: 1, eliminated: 0, coupling: 'implicit', halfWidth: HALF_WIDTH },
  { lithologies: 2, eliminated: 1, coupling: 'implicit', halfWidth: 0 },
  { lithologies: 3, eliminated: 0, coupling: 'implicit', halfWidth: HALF_WIDTH },
  { lithologies: 4, eliminated: 2, coupling: 'implicit', halfWidth: HALF_WIDTH },
  { lithologies: 9, eliminated: 4, coupling: 'implicit', halfWidth: HALF_WIDTH },
  { lithologies: 1, eliminated: 0, coupling: 'sequential', halfWidth: HALF_WIDTH },
  { lithologies: 3, eliminated: 1, coupling: 'sequential', halfWidth: HALF_WIDTH },
])('the Jacobian with water matches finite differences for %j', async (setting) => {
  const { lithologies, eliminated, coupling, halfWidth } = setting;
  const { kernel, arrays, water, cells } = await roughKernel({
    lithologies,
    coupling,
    seed: lithologies + eliminated,
    solver: { eliminated: `rock${eliminated}` },
  });
  // The Jacobian of a pit that erodes is repaired on purpose, so every cell gets a way out.
  arrays.outlet.forEach((capacity, cell) => (arrays.outlet[cell] = capacity || 300));
  kernel.beginStep(DURATION, halfWidth, 1);
  const { start, column, value } = kernel.linearise();

  // Equations and unknowns both put the eliminated lithology first, and any water last.
  const block = lithologies + (coupling === 'implicit' ? 1 : 0);
  const order = [eliminated, ...[...Array(block).keys()].filter((i) => i !== eliminated)];
  const nudge = (cell, unknown, amount) => {
    if (unknown === 0) (arrays.limited[cell] ? arrays.limiter : arrays.change)[cell] += amount;
    else if (unknown === lithologies) water.head[cell] += amount;
    else {
      arrays.fraction[cell * lithologies + order[unknown]] += amount;
      arrays.fraction[cell * lithologies + eliminated] -= amount;
    }
  };

  const wrong = [];
  let byHead = 0;
  for (let cell = 0; cell < cells; cell++) {
    for (let unknown = 0; unknown < block; unknown++) {
      const [above, below] = [1, -2, 1].map((times) => {
        nudge(cell, unknown, times * NUDGE);
        return kernel.linearise().residual;
      });
      for (let row = 0; row < cells; row++) {
        const entry = column.subarray(0, start[row + 1]).indexOf(cell, start[row]);
        order.forEach((balance, equation) => {
          const index = row * block + balance;
          const expected = (above[index] - below[index]) / (2 * NUDGE);
          const found = entry < 0 ? 0 : value[(entry * block + equation) * block + unknown];
          if (unknown === lithologies && equation < lithologies)
            byHead = Math.max(byHead, Math.abs(expected));
          // Beside the sea the residual is huge, and its rounding shows in the quotient.
          const rounding = (2 * Number.EPSILON * Math.abs(above[index])) / NUDGE;
          if (!(Math.abs(found - expected) < 1e-6 * (1 + Math.abs(expected)) + rounding)) {
            wrong.push({ row, equation, cell, unknown, found, expected });
          }
        });
      }
    }
  }
  expect(wrong.slice(0, 5)).toEqual([]);
  expect(byHead > 0.01).toBe(coupling === 'implicit');
});
