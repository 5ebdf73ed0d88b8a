// The arithmetic of a slice: a node's cuts along one state, with the other states held.
//
// The budgets R (worst path) and B (expected) are at each point what the final feasibility cuts demand there,
// so every iteration bounds the same function. With `fixedBudgets`, the cost sees those of the held point
// everywhere.

const slicePoints = 241;

// The format is set out in futures.cpp. `step` is how far the state is from where it is held.
function cutAlong(text, state) {
  const numbers = text.split(",", 5 + state);
  const [arrival, height, r, b, slope] = [0, 1, 2, 3, 4 + state].map((k) => Number(numbers[k] ?? 0));
  return { arrival, slope, r, b, at: (step, R = 0, B = 0) => height + slope * step + r * R + b * B };
}

function sliceOf(future, node, state, fixedBudgets) {
  const [, held, low, high] = future.states[state];
  const along = (texts) => texts.map((text) => cutAlong(text, state));
  const [induced, worst, expected, cost] = [node.induced, node.worst, node.expected, node.cost].map(along);
  const blocks = node.blocks.map(along);
  const xs = series(slicePoints, (k) => low + ((high - low) * k) / (slicePoints - 1));
  const sign = run.maximize ? -1 : 1;
  const by = (iteration, cuts) => cuts.filter((cut) => cut.arrival <= iteration);

  // A function is its values at xs.
  const valuesOf = (cut, R, B) => xs.map((x, k) => cut.at(x - held, R?.[k], B?.[k]));
  const envelope = (cuts, floor, side, R, B) =>
    xs.map(
      (x, k) =>
        side *
          cuts.reduce((best, cut) => Math.max(best, side * cut.at(x - held, R?.[k], B?.[k])), side * floor) +
        0,
    );
  const worstAt = (iteration) => envelope(by(iteration, worst), 0, 1);
  const R = worstAt(Infinity);
  const blocksAt = (iteration) => blocks.map((cuts) => envelope(by(iteration, cuts), 0, 1));
  const sumOf = (functions) => xs.map((_, k) => total(functions.map((values) => values[k])));
  const expectedAt = (iteration) => {
    const sum = sumOf(blocksAt(iteration));
    return envelope(by(iteration, expected), 0, 1, R).map((value, k) => Math.max(value, sum[k]));
  };
  const B = expectedAt(Infinity);
  const highest = (cuts, budget) => cuts.reduce((best, cut) => Math.max(best, cut.at(0, budget)), 0);
  const heldR = highest(worst);
  const heldB = Math.max(highest(expected, heldR), total(blocks.map((cuts) => highest(cuts))));
  const budgets = fixedBudgets ? [xs.map(() => heldR), xs.map(() => heldB)] : [R, B];
  const moves = (values) => extent(values)[1] - extent(values)[0] > 1e-6 * extent(values)[1];
  const drawn = (cuts, values) => cuts.map((cut) => ({ arrival: cut.arrival, values: () => values(cut) }));

  // A block's cut is drawn on top of the other blocks, and only if its block depends on the state.
  function expectedCuts(iteration) {
    const parts = blocksAt(iteration);
    const sum = sumOf(parts);
    const ofBlocks = blocks.flatMap((cuts, block) =>
      cuts.some((cut) => cut.slope !== 0)
        ? drawn(by(iteration, cuts), (cut) =>
            valuesOf(cut).map((value, k) => value + sum[k] - parts[block][k]),
          )
        : [],
    );
    return [...drawn(by(iteration, expected), (cut) => valuesOf(cut, R)), ...ofBlocks];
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
    budgetMatters:
      (moves(R) && cost.some((cut) => cut.r !== 0)) || (moves(B) && cost.some((cut) => cut.b !== 0)),
    arrivals: [induced, worst, expected, cost, blocks].flat(2).map((cut) => cut.arrival),
    worst: worst.length > 0 && {
      at: worstAt,
      cuts: (iteration) => drawn(by(iteration, worst), (cut) => valuesOf(cut)),
    },
    expected: expected.length + blocks.length > 0 && { at: expectedAt, cuts: expectedCuts },
    cost: {
      at: (iteration) => envelope(by(iteration, cost), future.limit ?? -sign * Infinity, sign, ...budgets),
      cuts: (iteration) => drawn(by(iteration, cost), (cut) => valuesOf(cut, ...budgets)),
    },
  };
}
