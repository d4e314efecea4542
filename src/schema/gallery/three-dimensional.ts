export const threeDimensionalProblems = [] as const;
