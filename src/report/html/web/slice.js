// The arithmetic of a slice: a node's cuts along one state, with the other states held.
//
// Each tier has two budgets: for its worst path, and for its mean. At each point they are what the final
// feasibility cuts demand there, so every iteration bounds the same function. With `fixedBudgets`, the cost
// sees those of the held point everywhere.

const slicePoints = 241;

// The format is set out in futures.cpp. `step` is how far the state is from where it is held.
function cutAlong(text, state) {
  const budgets = 2 * run.tiers.length;
  const numbers = text.split(",", 3 + budgets + state);
  const number = (k) => Number(numbers[k] ?? 0);
  const [arrival, height, slope] = [0, 1, 2 + budgets + state].map(number);
  const onBudgets = series(budgets, (k) => number(2 + k));
  const at = (step, amounts = []) =>
    amounts.reduce((sum, amount, k) => sum + onBudgets[k] * amount, height + slope * step);
  return { arrival, slope, onBudgets, at };
}

function sliceOf(future, node, state, fixedBudgets) {
  const [, held, low, high] = future.states[state];
  const along = (texts) => texts.map((text) => cutAlong(text, state));
  const [induced, cost] = [node.induced, node.cost].map(along);
  const violations = node.violations.map(along);
  const blocks = node.blocks.map(along);
  const xs = series(slicePoints, (k) => low + ((high - low) * k) / (slicePoints - 1));
  const sign = run.maximize ? -1 : 1;
  const by = (iteration, cuts) => cuts.filter((cut) => cut.arrival <= iteration);

  // A function is its values at xs. `budgets` has a list of amounts for each of them.
  const valuesOf = (cut, budgets) => xs.map((x, k) => cut.at(x - held, budgets?.[k]));
  const envelope = (cuts, floor, side, budgets) =>
    xs.map(
      (x, k) =>
        side * cuts.reduce((best, cut) => Math.max(best, side * cut.at(x - held, budgets?.[k])), side * floor) + 0,
    );
  const blocksAt = (iteration) => blocks.map((cuts) => envelope(by(iteration, cuts), 0, 1));
  const sumOf = (functions) => xs.map((_, k) => total(functions.map((values) => values[k])));
  const highest = (cuts, amounts) => cuts.reduce((best, cut) => Math.max(best, cut.at(0, amounts)), 0);

  // The blocks belong to the first tier's mean. A cut has no slope on its own budget, or on a later one.
  const levelOfBlocks = 1;
  const demanded = xs.map(() => []);
  const heldBudgets = [];
  const violationAt = (level, iteration) => {
    const sum = sumOf(level === levelOfBlocks ? blocksAt(iteration) : []);
    return envelope(by(iteration, violations[level]), 0, 1, demanded).map((value, k) => Math.max(value, sum[k]));
  };
  violations.forEach((cuts, level) => {
    violationAt(level, Infinity).forEach((value, k) => demanded[k].push(value));
    const ofBlocks = level === levelOfBlocks ? total(blocks.map((own) => highest(own))) : 0;
    heldBudgets.push(Math.max(highest(cuts, heldBudgets), ofBlocks));
  });
  const budgets = fixedBudgets ? xs.map(() => heldBudgets) : demanded;
  const moves = (values) => extent(values)[1] - extent(values)[0] > 1e-6 * extent(values)[1];
  const drawn = (cuts, values) => cuts.map((cut) => ({ arrival: cut.arrival, values: () => values(cut) }));

  // A block's cut is drawn on top of the other blocks, and only if its block depends on the state.
  function blockCuts(iteration) {
    const parts = blocksAt(iteration);
    const sum = sumOf(parts);
    return blocks.flatMap((cuts, block) =>
      cuts.some((cut) => cut.slope !== 0)
        ? drawn(by(iteration, cuts), (cut) =>
            valuesOf(cut).map((value, k) => value + sum[k] - parts[block][k]),
          )
        : [],
    );
  }

  // The [least, greatest] state that the induced constraints allow. If none is, the first exceeds the second.
  function allowedAt(iteration) {
    let [least, greatest] = [low, high];
    const tolerance = 1e-6 * (high - low);
    for (const cut of by(iteration, induced)) {
      const edge = held - cut.at(0) / cut.slope;
      if (Math.abs(cut.slope) * (high - low) < 1e-9) {
        if (cut.at(0) > 1e-6) return [Infinity, -Infinity];
      } else if (cut.slope > 0) greatest = Math.min(greatest, edge);
      else least = Math.max(least, edge);
    }
    return least > greatest && least - greatest < tolerance ? [greatest, greatest] : [least, greatest];
  }

  return {
    xs,
    allowedAt,
    fixedBudgets,
    budgetMatters: violations.some(
      (_, level) =>
        moves(demanded.map((amounts) => amounts[level])) && cost.some((cut) => cut.onBudgets[level] !== 0),
    ),
    arrivals: [induced, violations, cost, blocks].flat(2).map((cut) => cut.arrival),
    // For each budget, false if it has no cut.
    violations: violations.map(
      (cuts, level) =>
        cuts.length + (level === levelOfBlocks ? blocks.length : 0) > 0 && {
          at: (iteration) => violationAt(level, iteration),
          cuts: (iteration) => [
            ...drawn(by(iteration, cuts), (cut) => valuesOf(cut, demanded)),
            ...(level === levelOfBlocks ? blockCuts(iteration) : []),
          ],
        },
    ),
    cost: {
      at: (iteration) => envelope(by(iteration, cost), future.limit ?? -sign * Infinity, sign, budgets),
      cuts: (iteration) => drawn(by(iteration, cost), (cut) => valuesOf(cut, budgets)),
    },
  };
}
