// Inputs that are hard on the engine.

/** Far more work than any test waits for. */
export const LONG_COMPUTATION = { input: "gamma(1/7)", digits: 1_500_000 };

export function nested(opening: string, depth: number): string {
  return `${opening.repeat(depth)}x${")".repeat(depth)}`;
}
